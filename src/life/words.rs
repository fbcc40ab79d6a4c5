//! Made-up words, in several styles.

use crate::random::Key;

/// The sounds of one tongue. A word is an opening, a vowel, a consonant or two, and an ending.
#[derive(Clone, Copy)]
pub struct Style {
    pub name: &'static str,
    openings: &'static str,
    vowels: &'static str,
    middles: &'static str,
    /// Those that begin with a consonant follow a middle of one letter only.
    endings: &'static str,
    /// The endings of a state's name.
    realms: &'static str,
}

pub const STYLES: [Style; 6] = [
    Style {
        name: "meadow",
        openings: "b br c cl d f g h k l m n r s st th w wh",
        vowels: "a e i o ea a e o",
        middles: "l n r l n r m d ck nd ll rr sh",
        endings: "ford ton wick by mere field stow worth dale ham ing ow ey combe",
        realms: "land mark and ia land ia ey",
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

impl Style {
    /// The same, for the names of states.
    pub fn of_realms(&self) -> Self {
        Self { endings: self.realms, ..*self }
    }

    /// Decent words that can be said, with a capital letter, without end.
    pub fn words(&self, key: Key) -> impl Iterator<Item = String> {
        let words = (0..).map(move |attempt| word(self, key, attempt));
        let decent = words.filter(|word| !SHUNNED.split_whitespace().any(|part| word.contains(part)));
        decent.filter(|word| !trips(word)).map(|word| word[..1].to_uppercase() + &word[1..])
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
