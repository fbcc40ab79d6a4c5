//! The revision, which rises whenever a recipe that is pinned gives other samples.

use std::sync::LazyLock;

/// A line for each revision: its number, then each `MODEL:LAYER` that it changed.
const HISTORY: &str = include_str!("../assets/revisions.txt");

/// That of this build.
pub static REVISION: LazyLock<u32> = LazyLock::new(|| lines(HISTORY).count() as u32);

/// A release at a revision, as messages name it.
pub fn name(version: &str, revision: u32) -> String {
    format!("{version} (revision {revision})")
}

/// The [`name`] of this build. Work of two builds may be joined only if theirs are the same.
pub fn maker() -> String {
    name(env!("CARGO_PKG_VERSION"), *REVISION)
}

fn lines(history: &str) -> impl Iterator<Item = &str> {
    history.lines().filter(|line| line.starts_with(|first: char| first.is_ascii_digit()))
}

/// What to tell someone who bakes again the `layers` of a `model` that were baked at revision `then`.
pub fn warning<'a>(then: u32, model: &str, layers: impl Iterator<Item = &'a str>) -> Option<String> {
    warning_in(HISTORY, then, model, layers)
}

fn warning_in<'a>(history: &str, then: u32, model: &str, layers: impl Iterator<Item = &'a str>) -> Option<String> {
    let now = lines(history).count();
    let start = format!("this world was baked at revision {then} and this is revision {now}, so");
    if then as usize > now {
        return Some(format!("{start} its samples may differ; upgrade Landkiln"));
    }
    let since: Vec<_> = lines(history).skip(then as usize).flat_map(str::split_whitespace).collect();
    let changed: Vec<_> = layers.filter(|layer| since.contains(&format!("{model}:{layer}").as_str())).collect();
    (!changed.is_empty()).then(|| format!("{start} these layers will differ: {}", changed.join(", ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_layers_that_changed_since_are_named() {
        let history = "# A comment\n1 landscape:height\n2 planet:map landscape:map\n";
        let warning = |then, model| warning_in(history, then, model, ["height", "land", "map"].into_iter());
        assert!(warning(0, "landscape").unwrap().ends_with("differ: height, map"));
        assert!(warning(1, "landscape").unwrap().ends_with("differ: map"));
        assert_eq!([warning(2, "landscape"), warning(0, "dungeon")], [None, None]);
        assert!(warning(3, "dungeon").unwrap().contains("upgrade"));
    }
}
