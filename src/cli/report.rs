//! `--report`.

use std::io::Read;
use std::path::Path;

use landkiln::{Layer, Report};

use crate::failure::{Failure, Outcome};
use crate::sheet;

/// Refuses, before any work, a place where the report cannot go or would destroy something else.
pub fn check(path: &Path, output: &Path) -> Outcome {
    let refuse = |cause: &str| Err(Failure::input(format!("--report {}: {cause}", path.display())));
    if path.is_dir() || path.file_name().is_none() {
        return refuse("it is a folder; give a file");
    }
    if path.ancestors().skip(1).any(Path::is_file) {
        return refuse("a file stands where its folder should be");
    }
    let [report, output] = [path, output].map(|path| std::path::absolute(path).ok());
    let inside = output.iter().flat_map(|output| {
        let names = Layer::ALL.iter().map(|layer| layer.file()).chain(["", "world.json", "shard.json", sheet::FILE]);
        names.flat_map(|name| [output.join(name), output.with_extension(name)])
    });
    if inside.map(Some).any(|file| file == report) {
        return refuse("that name belongs to the output; choose another");
    }
    let mut start = Vec::new();
    if path.is_file() {
        let _ = std::fs::File::open(path).and_then(|file| file.take(32).read_to_end(&mut start));
    }
    if !start.is_empty() && !start.starts_with(b"{\n  \"adapter\"") {
        return refuse("it exists and is not an earlier report; choose another name");
    }
    Ok(())
}

pub fn write(path: &Path, report: &Report) -> Outcome {
    let write = || {
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        std::fs::write(path, serde_json::to_string_pretty(report)? + "\n")
    };
    write().map_err(|cause| Failure::writing(path, cause))
}
