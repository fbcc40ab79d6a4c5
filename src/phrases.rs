//! Pieces of error messages.

/// The most characters of the user's own text that a message repeats.
const MAX_QUOTED: usize = 100;
/// The most in a name or a line of text in a recipe.
pub const MAX_CHARACTERS: usize = 64;

/// Whether a character shows as nothing, or as a space that it is not.
pub fn is_invisible(character: char) -> bool {
    let formats = matches!(
        character,
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}'
    );
    formats || character.is_control() || (character.is_whitespace() && character != ' ')
}

/// The user's text, cut short enough for a message, with each invisible character spelled out, as `<U+00A0>`.
pub fn excerpt(text: &str) -> String {
    let spelled = |next| if is_invisible(next) { format!("<U+{:04X}>", next as u32) } else { String::from(next) };
    let start: String = text.chars().take(MAX_QUOTED).map(spelled).collect();
    if text.chars().nth(MAX_QUOTED).is_some() { start + "..." } else { start }
}

/// Ends a sentence about an unknown word, with the nearest known one if any is near.
pub fn suggest<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> String {
    let word = word.chars().take(MAX_QUOTED).collect::<String>().to_lowercase();
    let closeness = |name: &str| {
        let without_table = name.rsplit('.').next().unwrap_or(name);
        let prefix = if word.len() > 2 && name.starts_with(&word) { 0.8 + 0.01 / name.len() as f64 } else { 0.0 };
        let similarity = strsim::normalized_damerau_levenshtein;
        similarity(&word, name).max(0.95 * similarity(&word, without_table)).max(prefix)
    };
    match known.map(|name| (closeness(name), name)).max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((score, name)) if score >= 0.5 => format!(". Did you mean `{name}`?"),
        _ => ".".into(),
    }
}

/// Whether this can name an entry, and so a file.
pub fn is_plain_name(name: &str) -> bool {
    (1..=MAX_CHARACTERS).contains(&name.chars().count())
        && name.chars().all(|letter| letter.is_alphanumeric() || "-_ ".contains(letter))
}

/// Such as `1.5 GiB`.
pub fn in_units(bytes: u64) -> String {
    let power = (bytes.max(1).ilog2() / 10).clamp(1, 4);
    format!("{:.1} {}iB", bytes as f64 / (1u64 << (10 * power)) as f64, ["K", "M", "G", "T"][power as usize - 1])
}
