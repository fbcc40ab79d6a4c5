//! ESRI world files, such as `.tfw` and `.pgw`: six numbers that place a picture.

use std::path::{Path, PathBuf};

use super::transform::Transform;
use super::{Outcome, extension, fault, side_file};

const MAX_BYTES: u64 = 4096;

/// The world file of `path`, under any of its three names.
pub fn beside(path: &Path) -> Option<PathBuf> {
    let own = extension(path);
    let short: String = own.chars().take(1).chain(own.chars().last()).collect();
    [format!("{short}w"), format!("{own}w"), "wld".into()].iter().find_map(|name| side_file::replaced(path, name))
}

pub fn read(file: &Path) -> Outcome<Transform> {
    let text = side_file::text(file, MAX_BYTES)?;
    let numbers: Vec<_> = text.split_whitespace().map_while(side_file::number).collect();
    let [width, turn_y, turn_x, height, x, y, ..] = numbers[..] else {
        fault!("there are not the six numbers of a world file; mend or remove it");
    };
    // It places the middle of the first cell.
    Transform::from_affine([x - width / 2.0, width, turn_x, y - height / 2.0, turn_y, height])
}
