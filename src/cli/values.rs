//! Parsers for the values of flags.

use std::hash::BuildHasher;
use std::ops::RangeInclusive;

/// TOML's integers end here.
const MAX_SEED: u64 = i64::MAX as u64;
/// The most seeds on one contact sheet.
const MAX_SEEDS: u64 = 1024;

/// What `--seed` asks for.
#[derive(Debug, Clone)]
pub enum Seeds {
    One(u64),
    /// One that was just drawn, which the user must be told.
    Random(u64),
    Range(RangeInclusive<u64>),
}

impl Seeds {
    pub fn first(&self) -> u64 {
        match self {
            Self::One(seed) | Self::Random(seed) => *seed,
            Self::Range(seeds) => *seeds.start(),
        }
    }
}

fn pair<T: std::str::FromStr>(text: &str, between: &[char]) -> Option<[T; 2]> {
    let (first, second) = text.split_once(between)?;
    Some([first.trim().parse().ok()?, second.trim().parse().ok()?])
}

pub fn seeds(text: &str) -> Result<Seeds, String> {
    let seed = |text: &str| {
        let seed = text.trim().parse().ok().filter(|&seed| seed <= MAX_SEED);
        seed.ok_or_else(|| format!("give a whole number from 0 to {MAX_SEED}, `random`, or a range such as 1..24"))
    };
    if text.eq_ignore_ascii_case("random") {
        // Short enough to type again.
        return Ok(Seeds::Random(std::hash::RandomState::new().hash_one(()) % 1_000_000_000));
    }
    let Some((first, last)) = text.split_once("..") else { return seed(text).map(Seeds::One) };
    let (first, last) = (seed(first)?, seed(last.strip_prefix('=').unwrap_or(last))?);
    match last.checked_sub(first) {
        Some(..MAX_SEEDS) => Ok(Seeds::Range(first..=last)),
        _ => Err(format!("a range runs upward and holds from 1 to {MAX_SEEDS} seeds")),
    }
}

pub fn setting(text: &str) -> Result<(String, String), &'static str> {
    // A shell leaves curly quotes on an argument that was pasted with them.
    let text = text.strip_prefix(['“', '‘']).and_then(|rest| rest.strip_suffix(['”', '’'])).unwrap_or(text);
    let (key, value) = text.split_once('=').ok_or("give KEY=VALUE, such as droplets.per_cell=2")?;
    Ok((key.trim().into(), value.into()))
}

pub fn shard(text: &str) -> Result<[u32; 2], &'static str> {
    pair(text, &['/']).ok_or("give I/N, such as 2/8 for the second share of eight")
}

fn four<T: std::str::FromStr>(text: &str) -> Option<[T; 4]> {
    text.split(',').map(|part| part.trim().parse().ok()).collect::<Option<Vec<_>>>()?.try_into().ok()
}

pub fn window(text: &str) -> Result<[u32; 4], &'static str> {
    four(text).ok_or("give X,Y,W,H in whole cells from the north-west, none negative, such as 512,256,300,200")
}

pub fn region(text: &str) -> Result<[f64; 4], &'static str> {
    four(text).ok_or("give E,N,W,H in metres from the south-west corner, such as 29000,29000,2000,2000")
}

pub fn range(text: &str) -> Result<[f64; 2], &'static str> {
    pair(text, &[':']).ok_or("give MIN:MAX in metres, such as -50:900")
}

pub fn sides(text: &str) -> Result<[u32; 2], &'static str> {
    pair(text, &['x', 'X', '×']).ok_or("give columns and rows, such as 1024x512")
}

pub fn degrees(text: &str) -> Result<[f64; 2], &'static str> {
    pair(text, &[',']).ok_or("expected a longitude and a latitude, such as 8.5,46.6")
}

pub fn bytes(text: &str) -> Result<u64, &'static str> {
    text.parse().map(|size: bytesize::ByteSize| size.0).map_err(|_| "give a number and a unit, such as 512MiB or 4G")
}

/// The name of a layer. Whether a recipe has a mask or a material is known only later.
pub fn layer(text: &str) -> Result<String, landkiln::Error> {
    let name = text.trim();
    let is_of_recipe = ["mask", "material"]
        .iter()
        .filter_map(|list| name.strip_prefix(list))
        .any(|rest| rest == "s" || rest.starts_with('-'));
    if is_of_recipe { Ok(name.into()) } else { name.parse().map(|layer: landkiln::Layer| layer.name().into()) }
}
