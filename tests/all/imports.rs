//! Imports run one way.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use pathfinding::directed::bfs::bfs_reach;

/// Each module may use those before it.
const ORDER: &str = "phrases intern error grid units line random workers layer progress revision params gpu formats folder draw kernels \
    terrain life pipeline user_shader stages recipe fantasy pass world atlas export viewer internals";

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) if path.is_file() => vec![path],
        Err(_) => vec![path.with_extension("rs")],
    }
}

#[test]
fn no_module_uses_a_later_one() {
    let (root, order) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::from_iter(ORDER.split(' ')));
    // Besides these there are only `lib.rs` and the command.
    assert_eq!(fs::read_dir(&root).unwrap().count(), order.len() + 2);
    for (index, module) in order.iter().enumerate() {
        for file in sources(root.join(module)) {
            let text = fs::read_to_string(&file).unwrap();
            let used = |later: &&&str| text.contains(&format!("crate::{later}::"));
            assert_eq!(order[index + 1..].iter().find(used), None, "{}", file.display());
        }
    }
}

/// A file's words and signs, less its comments, strings and unit tests.
fn tokens(text: &str) -> Vec<&str> {
    let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
    let code = lines.flat_map(|line| line.split("//").next().unwrap().split('"').step_by(2));
    let is_sign = |letter: char| !letter.is_alphanumeric() && letter != '_';
    let pieces = code.flat_map(|code| code.split_inclusive(is_sign));
    let parted = pieces.flat_map(|piece| <[_; 2]>::from(piece.split_at(piece.trim_end_matches(is_sign).len())));
    parted.filter(|token| !token.trim().is_empty()).collect()
}

/// The paths that begin at the first token: one, or more where braces branch.
fn paths<'a>(tokens: &mut &[&'a str], mut path: Vec<&'a str>) -> Vec<Vec<&'a str>> {
    path.extend(tokens.split_off_first());
    let Some(rest) = tokens.strip_prefix(&[":", ":"]) else { return vec![path] };
    *tokens = rest;
    if tokens[0] != "{" {
        return paths(tokens, path);
    }
    let mut found = Vec::new();
    while tokens.split_off_first() != Some(&"}") {
        if tokens[0] != "}" {
            found.extend(paths(tokens, path.clone()));
        }
    }
    found
}

/// Each path in the file of `module`, from the crate's root, and whether it is only re-exported.
fn uses<'a>(module: &[&'a str], text: &'a str) -> Vec<(Vec<&'a str>, bool)> {
    let (tokens, mut found) = (tokens(text), Vec::new());
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        let passed_on = matches!(tokens[..tokens.len() - rest.len()], [.., "pub" | ")", "use"]);
        for path in paths(&mut rest, Vec::new()).iter().filter(|path| path.len() > 1) {
            let up = path.iter().take_while(|word| **word == "super").count();
            let whole = match path[0] {
                "crate" if module[0] == "cli" => [&["cli"], &path[1..]].concat(),
                "crate" => path[1..].to_vec(),
                _ => [&module[..module.len() - up], &path[up..]].concat(),
            };
            found.push((whole, passed_on));
        }
    }
    found
}

/// The imports that lie on a circle among the files and folders of one folder. Each file comes with its module's path.
/// What is taken through `mod.rs` counts as taken from its own file.
fn circles(files: &BTreeMap<Vec<&str>, &str>) -> BTreeSet<String> {
    let files = BTreeMap::from_iter(files.iter().map(|(module, text)| (&module[..], uses(module, text))));
    let mut imports = BTreeSet::new();
    for (module, used) in &files {
        for (path, _) in used.iter().filter(|used| !used.1) {
            let depth = module.iter().zip(path).take_while(|(own, other)| own == other).count();
            let (folder, Some(&name)) = (&module[..depth], path.get(depth)) else { continue };
            let is_child = |name: &&str| files.contains_key(&[folder, &[name]].concat()[..]);
            let source = || {
                let taken = files.get(folder)?.iter().map(|used| &used.0);
                let mut taken = taken.filter(|path| path.starts_with(folder) && path.last() == Some(&name));
                taken.find_map(|path| path.get(depth).copied().filter(is_child))
            };
            let to = Some(name).filter(is_child).or_else(source).unwrap_or("mod");
            let from = module.get(depth).copied().unwrap_or("mod");
            imports.extend((from != to).then(|| (folder, from, to, path[path.len() - 1])));
        }
    }
    let leads_back = |(folder, from, to, _): &&(&[&str], &str, &str, &str)| {
        let onward =
            |at: &&str| Vec::from_iter(imports.iter().filter(|it| it.0 == *folder && it.1 == *at).map(|it| it.2));
        bfs_reach(*to, onward).any(|reached| reached == *from)
    };
    imports
        .iter()
        .filter(leads_back)
        .map(|(folder, from, to, item)| format!("{}/{from} takes {item} from {to}", folder.join("/")))
        .collect()
}

#[test]
fn no_sibling_files_import_in_a_circle() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let read =
        |file: PathBuf| (file.strip_prefix(&root).unwrap().with_extension(""), fs::read_to_string(&file).unwrap());
    let texts: Vec<_> = sources(root.clone()).into_iter().map(read).collect();
    let files = texts.iter().map(|(file, text)| {
        let words = file.iter().map(|word| word.to_str().unwrap());
        (Vec::from_iter(words.filter(|word| !["mod", "main"].contains(word))), text.as_str())
    });
    let found = circles(&files.filter(|(module, _)| !module.iter().any(|word| word.ends_with("tests"))).collect());
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn a_circle_is_found_through_a_re_export_and_a_folder() {
    let with = |last| {
        circles(&BTreeMap::from([
            (vec!["top"], "mod a; mod b; mod c; pub use a::{Other, Thing};"),
            (vec!["top", "a"], "use crate::top::{b::{self, One}, Plain};"),
            (vec!["top", "b"], "mod inner;"),
            (vec!["top", "b", "inner"], "fn work() { super::super::c::work() }"),
            (vec!["top", "c"], last),
        ]))
    };
    assert!(with("use super::Thing;").contains("top/c takes Thing from a"));
    assert_eq!(with("use super::Plain; // Not super::Thing."), BTreeSet::new());
}
