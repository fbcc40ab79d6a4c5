//! Names: the user's own first, then made-up ones in the style of the region.

use std::collections::BTreeSet;

use glam::DVec2;

use super::land::Land;
use super::places::{Area, AreaKind};
use super::states::State;
use super::towns::Town;
use crate::params;
use crate::random::Key;

/// The sounds of one tongue. A word is an opening, a vowel, a consonant or two, and an ending.
#[derive(Clone, Copy)]
struct Style {
    name: &'static str,
    openings: &'static str,
    vowels: &'static str,
    middles: &'static str,
    /// Those that begin with a consonant follow a middle of one letter only.
    endings: &'static str,
    /// The endings of a state's name.
    realms: &'static str,
}

const STYLES: [Style; 6] = [
    Style {
        name: "meadow",
        openings: "b br c cl d f g h k l m n r s st th w wh",
        vowels: "a e i o ea a e o",
        middles: "l n r l n r m d ck nd ll rr sh",
        endings: "ford ton wick by mere field stow worth dale ham ing ow ey combe",
        realms: "land mark shire ia land ia ey",
    },
    Style {
        name: "fjord",
        openings: "b d f g gr h j k l n r s sk st sv t tr v",
        vowels: "a e o u y a e ei",
        middles: "l n r l n r m g ld nd rn st lm",
        endings: "vik heim stad holm nes gard dal berg sund ar en und a",
        realms: "mark land gard rike land ia",
    },
    Style {
        name: "olive",
        openings: "b c c f l m p pr s t v z br",
        vowels: "a e i o a e o",
        middles: "l n r s v ll nt rr nd lv rc st",
        endings: "ara ena ino ona ia ella ento ana esa ora ento ica",
        realms: "ia onia aria esia ia ania",
    },
    Style {
        name: "dune",
        openings: "b d h j k kh m n q r s sh t z",
        vowels: "a a i u a",
        middles: "b d h l m r z sh rz hr sr lm",
        endings: "an ir un abad ar im ah at esh ad ira and",
        realms: "istan ar ia abar istan ara",
    },
    Style {
        name: "reef",
        openings: "h k l m n p r t w v",
        vowels: "a a e i o u ai",
        middles: "h k l m n p r t w ng",
        endings: "ani oa ea ua iki ana olo ai aru ele ahi onu",
        realms: "oa anui iki aroa esia",
    },
    Style {
        name: "mist",
        openings: "c br d g gl l m n p s t th v",
        vowels: "a e i ae y e a",
        middles: "l n r l n r th nd ll rv",
        endings: "wen dor mor wyn iel ith ion oth an wyr is lin",
        realms: "or iath ador eth ia and",
    },
];
/// On a sphere, a sea that reaches this many thousandths of the map is an ocean.
const OCEAN: f64 = 42.0;
/// No made-up word holds one of these.
const SHUNNED: &str = "anal anus arse bitch clit cock coon crap cum cunt dick dyke fag fuck fuk gook hell homo jew \
                       kike moron nazi neg nig nud paki pedo penis pis poo porn puta rape semen sex shit slut spic tit \
                       turd twat wank whor";

/// A made-up word. Later `attempts` are longer, so that names never run out.
fn word(style: &Style, key: Key, attempt: u64) -> String {
    let key = key.at(attempt);
    let pick = |parts: &'static str, index: u64| {
        parts.split(' ').nth(key.at(index).bits() as usize % parts.split(' ').count()).unwrap_or_default()
    };
    let mut word = pick(style.openings, 0).to_owned();
    for syllable in 0..1 + attempt / 12 {
        word.extend([pick(style.vowels, 2 + 2 * syllable), pick(style.middles, 3 + 2 * syllable)]);
    }
    let (ending, is_vowel) = (pick(style.endings, 1), |letter: char| "aeiouy".contains(letter));
    if !ending.starts_with(is_vowel) {
        word.truncate(word.trim_end_matches(|letter| !is_vowel(letter)).len());
        word.push_str(pick("l n r", 99));
    }
    word + ending
}

/// Whether the same l or r stands on both sides of a vowel, as in "bror", which trips the tongue.
fn trips(word: &str) -> bool {
    word.as_bytes().windows(3).any(|three| b"lr".contains(&three[0]) && three[0] == three[2])
}

/// What everything is called.
#[derive(Debug, Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Names {
    /// The whole land.
    pub title: String,
    /// Each town, and its style.
    pub towns: Vec<(String, String)>,
    /// Each sea and range.
    pub areas: Vec<String>,
    /// Each river.
    pub rivers: Vec<String>,
    /// Each lake.
    pub lakes: Vec<String>,
    /// Each state.
    pub states: Vec<String>,
}

struct Namer<'a> {
    land: &'a Land,
    /// The middle of each region, and its style.
    regions: Vec<(DVec2, &'static Style)>,
    own: std::slice::Iter<'a, String>,
    /// Whole names that were given, and the words in those that were made up.
    taken: BTreeSet<String>,
    reserved: BTreeSet<&'a str>,
    /// That of the last name that was made in turn.
    key: Key,
    root: Key,
    /// Whether the next is made from its place instead.
    by_place: bool,
}

impl Namer<'_> {
    fn style(&self, at: DVec2) -> &'static Style {
        let away = |region: &&(DVec2, _)| self.land.chord(&self.land.spot(region.0), &self.land.spot(at));
        self.regions.iter().min_by(|a, b| away(a).total_cmp(&away(b))).map_or(&STYLES[0], |region| region.1)
    }

    /// A new word in one of `forms`, where `*` stands for it.
    fn make(&mut self, at: DVec2, forms: &[&str]) -> String {
        self.make_in(self.style(at), at, forms)
    }

    fn make_in(&mut self, style: &Style, at: DVec2, forms: &[&str]) -> String {
        self.key = if self.by_place { self.key } else { self.key.at(0) };
        let key = if self.by_place { self.root.named(forms[0]).at(at.x as u64).at(at.y as u64) } else { self.key };
        let form = forms[key.bits() as usize % forms.len()];
        let words = (0..).map(|attempt| word(style, key, attempt));
        let decent = words.filter(|word| !SHUNNED.split_whitespace().any(|part| word.contains(part)));
        let mut proper = decent.filter(|word| !trips(word)).map(|word| word[..1].to_uppercase() + &word[1..]);
        let fresh = |word: &String| {
            !self.reserved.contains(form.replace('*', word).as_str()) && self.taken.insert(word.clone())
        };
        form.replace('*', &proper.find(fresh).unwrap_or_default())
    }

    fn name(&mut self, at: DVec2, forms: &[&str]) -> String {
        let own = self.own.find(|name| self.taken.insert((*name).clone())).cloned();
        own.unwrap_or_else(|| self.make(at, forms))
    }
}

/// The middles of `count` regions: the first towns, which are far apart. On a sphere, each is the furthest from the rest.
fn middles(land: &Land, towns: &[Town], count: usize) -> Vec<DVec2> {
    let mut middles = vec![towns.first().map_or(DVec2::ZERO, |town| town.at)];
    for next in towns.iter().take(count).skip(1) {
        let away = |town: &Town| {
            middles.iter().map(|&at| land.chord(&land.spot(at), &land.spot(town.at))).fold(f64::MAX, f64::min)
        };
        let great = towns[..count.max(towns.len() / 3).min(towns.len())].iter().filter(|_| land.is_sphere());
        middles.push(great.max_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(next).at);
    }
    middles
}

impl Names {
    /// The user's names go to towns, seas, ranges, rivers and lakes in turn.
    pub fn give(
        land: &Land,
        towns: &[Town],
        areas: &[Area],
        states: &[State],
        params: &params::Names,
        by_place: bool,
        key: Key,
    ) -> Self {
        let mut styles: Vec<_> = (STYLES.iter().zip(0..)).map(|(style, index)| (key.at(index).bits(), style)).collect();
        styles.sort_by_key(|style| style.0);
        let middles = middles(land, towns, params.regions as usize);
        let regions = middles.into_iter().zip(styles).map(|(at, style)| (at, style.1)).collect();
        let reserved = params
            .list
            .iter()
            .chain(&params.states)
            .chain(towns.iter().flat_map(|town| &town.label))
            .map(String::as_str)
            .collect();
        let mut namer = Namer {
            land,
            regions,
            own: params.list.iter(),
            taken: BTreeSet::new(),
            reserved,
            key,
            root: key,
            by_place,
        };
        let town_name = |town: &Town| {
            namer.by_place |= town.label.is_some();
            let name = match &town.label {
                None => namer.name(town.at, &["*"]),
                Some(label) if label.is_empty() => namer.make(town.at, &["*"]),
                Some(label) => label.clone(),
            };
            namer.by_place = by_place;
            (name, namer.style(town.at).name.into())
        };
        let mut names = Self {
            towns: towns.iter().map(town_name).collect(),
            rivers: vec![String::new(); land.rivers.len()],
            ..Self::default()
        };
        for area in areas {
            names.areas.push(match area.kind {
                AreaKind::Sea if land.is_sphere() && area.reach > OCEAN * land.unit() => {
                    namer.name(area.at, &["* Ocean"])
                }
                AreaKind::Sea => namer.name(area.at, &["* Sea", "Sea of *", "* Sea", "* Deep"]),
                AreaKind::Range => namer.name(area.at, &["* Mountains", "* Range", "* Peaks", "* Heights"]),
            });
        }
        let mut longest: Vec<_> = land.rivers.iter().enumerate().collect();
        longest.sort_by_key(|(_, river)| std::cmp::Reverse(river.points.len()));
        for (number, river) in longest {
            names.rivers[number] = namer.name(river.points[river.points.len() / 2].at, &["River *"]);
        }
        names.lakes = land.lakes.iter().map(|lake| namer.name(land.centre(lake.cells[0]), &["Lake *"])).collect();
        let capital = towns.first().map_or(DVec2::ZERO, |town| town.at);
        names.title = if params.title.is_empty() { namer.make(capital, &["*"]) } else { params.title.clone() };
        for (number, at) in states.iter().map(|state| towns[state.capital].at).enumerate() {
            let style = Style { endings: namer.style(at).realms, ..*namer.style(at) };
            names.states.push(params.states.get(number).cloned().unwrap_or_else(|| namer.make_in(&style, at, &["*"])));
        }
        names
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_can_be_said() {
        for (style, index) in STYLES.iter().flat_map(|style| (0..2000).map(move |index| (style, index))) {
            let word = word(style, Key::new(index), index % 30);
            let sounds =
                ["th", "sh", "kh", "wh", "ck", "ng"].iter().fold(word.clone(), |word, pair| word.replace(pair, "x"));
            let longest =
                |vowels: bool| sounds.split(|letter| "aeiouy".contains(letter) != vowels).map(str::len).max().unwrap();
            assert!((4..=20).contains(&word.len()) && longest(true) <= 2 && longest(false) <= 3, "{word}");
        }
    }
}
