//! TOML as people save, paste and type it.

use std::io::{self, Read};
use std::path::Path;

use toml::Value;

use crate::phrases::{excerpt, is_invisible};

/// Far above any real recipe, and low enough that a height map given by mistake is refused unread.
const MAX_BYTES: u64 = 4 << 20;
/// The characters shown before the place of a syntax error.
const CONTEXT_CHARACTERS: usize = 40;

/// Each of TOML's quotes, and what word processors put in its place.
const DOUBLE_QUOTES: &[char] = &['"', '“', '”', '„', '‟', '«', '»', '″'];
const SINGLE_QUOTES: &[char] = &['\'', '‘', '’', '‚', '‛', '′'];
const DASHES: &[char] = &['−', '–', '‐', '‑', '‒'];

/// UTF-8, or UTF-16 as Windows tools save it.
pub fn read(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(io::Error::other("it is over 4 MiB, so it is not a recipe"));
    }
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>()).ok()
    };
    let text = match &bytes[..] {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..128, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0, 1..128, ..] => utf16(&bytes, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => String::from_utf8(rest.to_vec()).ok(),
    };
    text.filter(|text| !text.contains('\0'))
        .ok_or_else(|| io::Error::other("it is not UTF-8 text; save the recipe as UTF-8"))
}

/// The same TOML with plain line endings, spaces, quotes and minus signs. Strings and comments keep their characters,
/// and TOML allows the odd ones nowhere else, so this never changes what valid TOML means.
pub fn normalised(text: &str) -> String {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let (mut plain, mut rest) = (String::with_capacity(text.len()), &*text);
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        match first {
            '#' | '"' | '\'' => {
                length = verbatim_length(rest);
                plain += &rest[..length];
            }
            '\n' | '\t' => plain.push(first),
            _ if first.is_whitespace() => plain.push(' '),
            _ if is_invisible(first) && !first.is_control() => {}
            _ if DASHES.contains(&first) => plain.push('-'),
            _ => match [DOUBLE_QUOTES, SINGLE_QUOTES].into_iter().find(|quotes| quotes.contains(&first)) {
                Some(quotes) => {
                    let inside = &rest[length..];
                    let end = inside.find(|next| next == '\n' || quotes.contains(&next)).unwrap_or(inside.len());
                    let closing = inside[end..].chars().next().filter(|next| *next != '\n');
                    plain.extend(
                        [quotes[0]].into_iter().chain(inside[..end].chars()).chain(closing.and(Some(quotes[0]))),
                    );
                    length += end + closing.map_or(0, char::len_utf8);
                }
                None => plain.push(first),
            },
        }
        rest = &rest[length..];
    }
    plain
}

/// The bytes of the comment or string that `text` starts with.
fn verbatim_length(text: &str) -> usize {
    let (bytes, quote) = (text.as_bytes(), text.as_bytes()[0]);
    let multiline = quote != b'#' && bytes.starts_with(&[quote; 3]);
    let mut at = if multiline { 3 } else { 1 };
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\n' if !multiline => return at,
            b'\\' if quote == b'"' => at += 1,
            _ if byte != quote || quote == b'#' => {}
            _ if !multiline => return at + 1,
            _ if bytes[at..].starts_with(&[quote; 3]) => {
                return at + bytes[at..].iter().take_while(|next| **next == quote).count();
            }
            _ => {}
        }
        at += 1;
    }
    text.len()
}

/// Without the spaces and invisible characters at its ends.
pub fn trimmed(text: &str) -> &str {
    text.trim_matches(|end: char| end == ' ' || is_invisible(end))
}

/// A value as `--set` gives it: TOML, a number, or else a bare word.
pub fn value(text: &str) -> Value {
    let plain = normalised(trimmed(text));
    plain.parse().ok().or(plain.parse().ok().map(Value::Float)).unwrap_or_else(|| trimmed(text).into())
}

/// A value as TOML, cut short enough for a message.
pub fn shortened(value: &Value) -> String {
    excerpt(&value.to_string())
}

/// A syntax error at byte `at` of `text`, with the part of its line around it.
pub fn syntax_error(text: &str, at: usize, message: &str) -> String {
    let (before, after) = text.split_at(text.floor_char_boundary(at));
    let (before, after) = (before.rsplit('\n').next().unwrap_or(before), after.split('\n').next().unwrap_or(after));
    let start = before.char_indices().nth_back(CONTEXT_CHARACTERS).map_or(0, |(start, _)| start);
    let (before, after) = (excerpt(&before[start..].replace('\t', " ")), excerpt(&after.replace('\t', " ")));
    let (shown, marker) = (format!("{before}{after}"), before.chars().count() + 1);
    let hint = match shown.chars().find(|odd| !odd.is_ascii() && !odd.is_alphabetic()) {
        Some(odd) => format!(". This line has `{odd}` (U+{:04X}), which TOML takes only inside quotes", odd as u32),
        None if shown.contains('\\') => ". Write a path with / or in 'single quotes'".into(),
        None => String::new(),
    };
    format!("{}{hint}\n  {shown}\n  {:>marker$}", excerpt(message), "^")
}
