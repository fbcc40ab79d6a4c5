//! Imports run one way.

use std::fs;
use std::path::{Path, PathBuf};

/// Each module may use those before it.
const ORDER: &str = "phrases error grid units line random workers layer progress revision params gpu formats folder draw kernels \
    terrain life pipeline stages recipe fantasy pass world atlas export viewer internals";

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
