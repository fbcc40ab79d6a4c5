//! `--report`.

use std::fs::File;
use std::io::{BufReader, Read, Write};
use std::path::{Path, PathBuf};

use landkiln::disk::{MANIFESTS, Output, PARTIAL_SUFFIX, check_creatable, is_same_file, resolved};
use landkiln::{Layer, Report};

use crate::failure::{Failure, Outcome};

/// Far above any report.
const MAX_BYTES: u64 = 1 << 20;
/// The members by which an earlier report is known.
const MEMBERS: [&str; 3] = ["adapter", "passes", "peak_gpu_bytes"];
/// The endings of frames, contact sheets, atlas pages and the files of shards.
const OUTPUT_ENDINGS: [&str; 4] = [".png", ".ktx2", ".tsj", ".blocks"];

/// All that a command reads and writes, besides its report.
#[derive(Default)]
pub struct Footprint {
    pub inputs: Vec<PathBuf>,
    pub files: Vec<PathBuf>,
    /// A report may lie in one of these, under a name that Landkiln gives to nothing else.
    pub folders: Vec<PathBuf>,
}

impl Footprint {
    /// Whether an output needs the name `report`, which is a resolved path.
    fn takes(&self, report: &Path) -> bool {
        let in_file = |file: PathBuf| file.starts_with(report) || report.starts_with(file);
        let in_folder = |folder: PathBuf| match report.strip_prefix(&folder).map(|rest| rest.iter().next()) {
            Ok(Some(name)) => is_output_name(&name.to_string_lossy().to_lowercase()),
            _ => folder.starts_with(report),
        };
        report.iter().any(|name| name.to_string_lossy().ends_with(PARTIAL_SUFFIX))
            || self.files.iter().map(|file| resolved(file)).any(in_file)
            || self.folders.iter().map(|folder| resolved(folder)).any(in_folder)
    }
}

fn is_output_name(name: &str) -> bool {
    let page = name.strip_prefix("atlas").and_then(|rest| rest.strip_suffix(".json"));
    page.is_some_and(|page| page.is_empty() || page.parse::<i32>().is_ok())
        || MANIFESTS.contains(&name)
        || Layer::ALL.iter().any(|layer| layer.file() == name)
        || OUTPUT_ENDINGS.iter().any(|ending| name.ends_with(ending))
}

/// Whether `path` is a pipe, a device or an empty file, as `/dev/stdout` and `mktemp` give. Those are written in place.
fn is_sink(path: &Path) -> bool {
    path.metadata().is_ok_and(|found| !found.is_dir() && (!found.is_file() || found.len() == 0))
}

/// Whether a file at `path` would be lost: it is there, and is not an earlier report.
fn is_occupied(path: &Path) -> bool {
    let read = |file: File| serde_json::from_reader::<_, serde_json::Value>(BufReader::new(file.take(MAX_BYTES))).ok();
    let is_report = |found: serde_json::Value| MEMBERS.iter().all(|member| found.get(member).is_some());
    path.exists() && !File::open(path).ok().and_then(read).is_some_and(is_report)
}

const OCCUPIED: &str = "it exists and is not an earlier report; choose another name";

/// Refuses, before any work, a place where the report cannot go or would destroy something else.
pub fn check(path: &Path, footprint: &Footprint) -> Outcome {
    let refuse = |cause: &str| Err(Failure::input(format!("--report {}: {cause}", path.display())));
    let real = resolved(path);
    if real.is_dir() || path.file_name().is_none() || path.to_string_lossy().ends_with(std::path::is_separator) {
        return refuse("it is a folder; give a file");
    }
    if footprint.takes(&real) {
        return refuse("that name belongs to the output; choose another");
    }
    if footprint.inputs.iter().any(|input| is_same_file(input, path)) {
        return refuse("it is an input, and not an earlier report; choose another name");
    }
    let writable = match is_sink(path) {
        true if path.is_file() => File::options().write(true).open(path).map(drop),
        true => Ok(()),
        false if is_occupied(&real) => return refuse(OCCUPIED),
        false => check_creatable(&real),
    };
    writable.or_else(|cause| refuse(&cause.to_string()))
}

pub fn write(path: &Path, report: &Report) -> Outcome {
    let failed = |cause| Failure::writing(path, cause);
    let (real, json) =
        (resolved(path), serde_json::to_string_pretty(report).map_err(|cause| failed(cause.into()))? + "\n");
    if is_sink(path) {
        return std::fs::write(path, json).map_err(failed);
    }
    // The bake took time, and some disks take two spellings for one name.
    if is_occupied(&real) {
        return Err(Failure::writing(path, OCCUPIED));
    }
    real.parent().map_or(Ok(()), std::fs::create_dir_all).map_err(failed)?;
    let mut output = Output::create(&real)?;
    output.write_all(json.as_bytes()).map_err(failed)?;
    Ok(output.finish(true)?)
}
