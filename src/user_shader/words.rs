//! Work on the text of a user's shader.

use naga::Span;

/// Brackets and signs may nest this deep, and a statement may hold this many words, as compilers recurse through both.
const MAX_DEPTH: usize = 48;
const MAX_STATEMENT_WORDS: usize = 400;

/// `text` with a space for each comment and odd blank, and `\n` at the end of each line.
pub fn without_comments(text: &str) -> String {
    let is_line_end = |letter: char| matches!(letter, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}');
    let (text, mut plain) = (text.replace("\r\n", "\n"), String::new());
    let (mut letters, mut blocks, mut in_line) = (text.chars().peekable(), 0, false);
    while let Some(letter) = letters.next() {
        match (letter, letters.peek()) {
            _ if is_line_end(letter) => in_line = false,
            _ if in_line => continue,
            ('/', Some('/')) if blocks == 0 => in_line = true,
            ('/', Some('*')) => blocks += letters.next().map_or(0, |_| 1),
            ('*', Some('/')) if blocks > 0 => blocks -= letters.next().map_or(0, |_| 1),
            _ if blocks == 0 => {
                plain.push(letter);
                continue;
            }
            _ => continue,
        }
        plain.push(if is_line_end(letter) { '\n' } else { ' ' });
    }
    plain
}

/// Each word or sign, with where it starts.
fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_letter = |letter: char| letter.is_alphanumeric() || letter == '_' || !letter.is_ascii();
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = &text[at..];
        let length = rest.find(|letter| !is_letter(letter)).unwrap_or(rest.len()).max(rest.chars().next()?.len_utf8());
        at += length;
        Some((at - length, &rest[..length]))
    })
}

/// Refuses what can be told from the words alone.
pub fn check(text: &str) -> Result<(), (Span, String)> {
    let (mut depth, mut words, mut last) = (0usize, 0, "");
    for (at, token) in tokens(text).filter(|token| !token.1.trim().is_empty()) {
        depth = (depth + usize::from("({[".contains(token))).saturating_sub(usize::from(")}]".contains(token)));
        words = if token == ";" { 0 } else { words + 1 };
        let is_number = |word: &str| word.starts_with(|first: char| first.is_ascii_digit());
        let has_exponent = is_number(token)
            && token.contains(if token.starts_with("0x") { &['p', 'P'][..] } else { &['e', 'E', 'f', 'h'] });
        let cause = match token {
            _ if has_exponent || token == "." && is_number(last) || last == "." && is_number(token) => {
                super::rules::NO_FLOATS
            }
            "atomic" => "atomics are not allowed, as their order differs from run to run",
            "@" | "enable" | "requires" | "diagnostic" | "override" => {
                "attributes, directives and overrides are not allowed"
            }
            "var" if depth == 0 => "a `var` outside a function is not allowed, as each cell stands alone; use `const`",
            "while" | "loop" => super::rules::UNBOUNDED,
            _ if depth > MAX_DEPTH || words > MAX_STATEMENT_WORDS => {
                "this is nested too deeply or too long; split it up"
            }
            _ => "",
        };
        if !cause.is_empty() {
            return Err((Span::new(at as u32, (at + token.len()) as u32), cause.into()));
        }
        last = token;
    }
    Ok(())
}

/// `text`, with `prefix` before each use of a name that it declares outside its functions, but for the `spared`.
pub fn prefixed(text: &str, prefix: &str, spared: &[&str]) -> String {
    let (mut depth, mut last, mut own) = (0, "", Vec::new());
    for (_, token) in tokens(text).filter(|token| !token.1.trim().is_empty()) {
        depth += i32::from(token == "{") - i32::from(token == "}");
        // A name that may be a swizzle too is left, and is none of ours.
        let is_swizzle =
            ["xyzw", "rgba"].iter().any(|parts| token.len() <= 4 && token.chars().all(|part| parts.contains(part)));
        if depth == 0 && ["fn", "const", "struct", "alias"].contains(&last) && !is_swizzle && !spared.contains(&token) {
            own.push(token);
        }
        last = token;
    }
    tokens(text).flat_map(|(_, token)| [if own.contains(&token) { prefix } else { "" }, token]).collect()
}
