//! Repeats the test of each `for` and `while` at the end of its round.
//!
//! lavapipe looks whether any lane is left only there. So after a test at the start has stopped them all, it runs the
//! whole body once more for nothing. That test must stay all the same: out of a loop that has only the one at its end,
//! Mesa 22 can give wrong values to a lane that left early.

/// The same lines, with that test in each loop whose head and closing brace have a line each, and that never `continue`s.
pub fn tested_twice(text: &str) -> String {
    let mut lines: Vec<_> = text.lines().map(str::to_owned).collect();
    for first in 0..lines.len() {
        let Some([start, test, step]) = head(&lines[first]) else { continue };
        let Some(last) = closing(&lines[first..]).map(|length| first + length) else { continue };
        if lines[last] == "}" && !lines[first..last].iter().any(|line| line.contains("continue")) {
            lines[first] = format!("{{ {start}; loop {{ if !({test}) {{ break; }} {{");
            lines[last] = format!("}} {step}; if !({test}) {{ break; }} }} }}");
        }
    }
    lines.join("\n")
}

/// What a loop does first, tests before each round and does after it.
fn head(line: &str) -> Option<[String; 3]> {
    let line = line.strip_suffix(" {")?;
    let parts = match line.strip_prefix("while ") {
        Some(test) => vec!["", test, ""],
        None => line.strip_prefix("for (")?.strip_suffix(')')?.split("; ").collect(),
    };
    Some(<[&str; 3]>::try_from(parts).ok()?.map(str::to_owned))
}

/// The line that closes the block that the first opens.
pub fn closing(lines: &[impl AsRef<str>]) -> Option<usize> {
    let mut depth = 0;
    lines.iter().map(AsRef::as_ref).position(|line| {
        depth += line.matches('{').count() as isize - line.matches('}').count() as isize;
        depth == 0
    })
}
