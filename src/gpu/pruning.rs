//! Blanks what a kernel cannot reach, and keeps its lines in place. naga would parse all of it, and lavapipe would inline
//! every call in a dead branch before it found it dead.

use std::collections::HashMap;

use super::loops::closing;

/// `text` without the branches that its `constants` rule out, and without the functions that nothing then calls.
pub fn pruned(text: &str, constants: &[(&str, i32)]) -> String {
    let mut lines: Vec<_> = text.lines().collect();
    drop_dead_branches(&mut lines, constants);
    drop_unused_functions(&mut lines);
    lines.join("\n")
}

/// Those are each `if NAME != 0` with no `else`, whose constant is 0.
fn drop_dead_branches(lines: &mut [&str], constants: &[(&str, i32)]) {
    for first in 0..lines.len() {
        let name = lines[first].strip_prefix("if ").and_then(|test| test.strip_suffix(" != 0 {"));
        let length = name.filter(|name| constants.contains(&(name, 0))).and_then(|_| closing(&lines[first..]));
        let Some(branch) = length.map(|length| &mut lines[first..=first + length]) else { continue };
        if !branch.iter().any(|line| line.contains("else")) {
            branch.fill("");
        }
    }
}

fn drop_unused_functions(lines: &mut [&str]) {
    let mut uses = HashMap::<&str, u32>::from([("main", 1)]);
    lines.iter().flat_map(|line| called(line)).for_each(|name| *uses.entry(name).or_default() += 1);
    // From the last, as most functions call earlier ones.
    for first in (0..lines.len()).rev() {
        let name =
            lines[first].strip_prefix("fn ").filter(|rest| rest.ends_with('{')).and_then(|rest| called(rest).next());
        let length = name.filter(|name| uses[name] == 1).and_then(|_| closing(&lines[first..]));
        let Some(function) = length.map(|length| &mut lines[first..=first + length]) else { continue };
        for name in function.iter_mut().flat_map(|line| called(std::mem::take(line))) {
            uses.entry(name).and_modify(|count| *count -= 1);
        }
    }
}

/// Each word that stands before an opening bracket.
fn called(line: &str) -> impl Iterator<Item = &str> {
    let is_sign = |letter: char| !letter.is_alphanumeric() && letter != '_';
    line.split_inclusive('(').filter_map(move |part| part.strip_suffix('(')?.rsplit(is_sign).next())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dead_branch_goes_with_all_that_only_it_called_and_every_line_keeps_its_number() {
        let text = "fn inner() {\n}\nfn outer() {\ninner();\n}\nfn shared() {\n}\nfn main() {\n\
                    if OFF != 0 {\nouter();\nshared();\n}\nif ON != 0 {\nshared();\n}\nif OFF != 0 {\n} else {\n}\n}";
        let kept: Vec<_> = pruned(text, &[("OFF", 0), ("ON", 1)]).lines().map(|line| !line.is_empty()).collect();
        assert_eq!(kept, Vec::from_iter((0..19).map(|line| !matches!(line, 0..5 | 8..12))));
    }
}
