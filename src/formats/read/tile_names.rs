//! Tiles with no georeference, placed by names such as `height_x1_y0.png`, as terrain editors and `export` write them.

use tempfile::SpooledTempFile;

use super::tile::Tile;
use super::{Outcome, fault};

/// The name without its numbers, and the column and row that they give.
fn numbered(tile: &Tile) -> Option<(String, [u32; 2])> {
    let name = tile.name().to_string().to_lowercase();
    let number = |text: &str| {
        let digits = text.find(|letter: char| !letter.is_ascii_digit())?;
        Some((text[..digits].parse::<u16>().ok()?, text[digits..].to_owned()))
    };
    name.rmatch_indices('x').find_map(|(at, _)| {
        let (column, rest) = number(&name[at + 1..])?;
        let (row, rest) = number(rest.trim_start_matches(['_', '-', ' ']).strip_prefix('y')?)?;
        Some((format!("{}{rest}", &name[..at]), [column, row].map(u32::from)))
    })
}

/// Whether all the tiles have such names.
pub fn are_numbered(tiles: &[Tile]) -> bool {
    tiles.iter().all(|tile| numbered(tile).is_some())
}

/// The sum of the steps from the last column or row of each tile to the first of the tile `step` along `axis`.
fn seams(tiles: &[Tile], places: &[[u32; 2]], file: &mut SpooledTempFile, axis: usize, step: i32) -> Outcome<f64> {
    let mut sum = 0.0;
    for (tile, mut next) in tiles.iter().zip(places.iter().copied()) {
        next[axis] = next[axis].wrapping_add_signed(step);
        let Some(other) = places.iter().position(|place| *place == next).map(|index| &tiles[index]) else { continue };
        let (mut last, mut line) = ([0, 0], [0, 1].map(|axis| tile.size[axis].min(other.size[axis])));
        (last[axis], line[axis]) = (tile.size[axis] - 1, 1);
        let pairs = tile.read(file, last, line)?.into_iter().zip(other.read(file, [0, 0], line)?);
        sum += pairs.map(|(a, b)| f64::from((a - b).abs())).filter(|step| !step.is_nan()).sum::<f64>();
    }
    Ok(sum)
}

/// Gives each tile its origin, and says what was assumed. `unplaced` is the name of one that has no georeference.
pub fn arrange(tiles: &mut [Tile], file: &mut SpooledTempFile, unplaced: &str) -> Outcome<String> {
    let Some(names) = tiles.iter().map(numbered).collect::<Option<Vec<_>>>() else {
        fault!(
            "nothing says where {unplaced} lies among its other files. \
             Give one file, or tiles that have georeferences, world files or names such as height_x0_y1.png"
        );
    };
    if let Some(other) = names.iter().position(|name| name.0 != names[0].0) {
        fault!("{} and {} are tiles of different maps; give a folder of one", tiles[0].name(), tiles[other].name());
    }
    let mut places: Vec<_> = names.into_iter().map(|name| name.1).collect();
    let from_south = seams(tiles, &places, file, 1, -1)? < seams(tiles, &places, file, 1, 1)?;
    if from_south {
        places.iter_mut().for_each(|place| place[1] = u32::from(u16::MAX) - place[1]);
    }
    let shared = seams(tiles, &places, file, 0, 1)? + seams(tiles, &places, file, 1, 1)? == 0.0;
    // Engines that share edges take tiles of an odd size. Tiles of an even size may only have flat sea at theirs.
    let overlap = u32::from(shared && tiles[0].size.iter().any(|side| side % 2 == 1 && *side > 1));
    for axis in 0..2 {
        let mut sides = std::collections::BTreeMap::new();
        for (tile, place) in tiles.iter().zip(&places) {
            if *sides.entry(place[axis]).or_insert(tile.size[axis]) != tile.size[axis] {
                fault!("{} is not the size of the tiles beside it", tile.name());
            }
        }
        if sides.keys().zip(sides.keys().skip(1)).any(|(before, after)| after - before > 1) {
            fault!("a whole {} of its tiles is missing", ["column", "row"][axis]);
        }
        for (tile, place) in tiles.iter_mut().zip(&places) {
            tile.origin[axis] = sides.range(..place[axis]).map(|(_, side)| side - overlap).sum();
        }
    }
    Ok(format!(
        "has tiles that are placed by their names, with y counted from the {} and {} edges shared, as their seams suggest",
        if from_south { "south" } else { "north" },
        if overlap == 1 { "their" } else { "no" }
    ))
}
