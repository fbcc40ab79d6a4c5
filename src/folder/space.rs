//! How much disk a world takes. Compression depends on the land, so these are estimates.

use std::path::Path;

use super::manifest::WorldSpec;
use crate::error::{Result, refuse};
use crate::layer::{AnyLayer, Layer};
use crate::phrases::in_units;

/// Bytes a cell in the layer's file and in the spool.
fn bytes_a_cell(layer: AnyLayer) -> [f64; 2] {
    let Some(layer) = layer.fixed() else { return [0.2, 0.6].map(|bytes| bytes * layer.channels() as f64) };
    match layer {
        _ if layer.channels() == 0 => [0.0, 0.0],
        Layer::Land | Layer::Biome | Layer::Koppen | Layer::Zones | Layer::States => [0.05, 0.3],
        Layer::Height16 => [1.0, 0.0],
        Layer::Pattern => [1.0, 2.0],
        Layer::Map | Layer::Normal | Layer::Splat | Layer::Fantasy => [1.2, 2.5],
        _ => [2.0 * layer.channels() as f64; 2],
    }
}

fn total(layers: Vec<AnyLayer>, cells: u64, kind: usize) -> u64 {
    (layers.into_iter().map(|layer| bytes_a_cell(layer)[kind]).sum::<f64>() * cells as f64) as u64
}

/// The bytes of a world's files.
pub fn files(spec: &WorldSpec) -> u64 {
    let [columns, rows] = spec.manifest.size.map(u64::from);
    total(spec.layers(), columns * rows, 0)
}

/// The bytes of the blocks of `cells` cells.
pub fn blocks(spec: &WorldSpec, cells: u64) -> u64 {
    total(spec.stored(), cells, 1)
}

/// Refuses to write `needed` bytes to `output` if the disk that holds the folder `on` lacks them.
pub fn check(output: &Path, on: &Path, needed: u64) -> Result<()> {
    match fs4::available_space(on) {
        Ok(free) if free < needed => refuse!(
            "not enough disk space for {}: it needs about {} while it is written, and {} is free. \
             Free some space, or choose fewer layers or a smaller size",
            output.display(),
            in_units(needed),
            in_units(free)
        ),
        _ => Ok(()),
    }
}

/// The bytes in the files under `folder`.
pub fn used(folder: &Path) -> u64 {
    let size = |entry: std::fs::DirEntry| match entry.metadata() {
        Ok(found) if found.is_dir() => used(&entry.path()),
        found => found.map_or(0, |found| found.len()),
    };
    std::fs::read_dir(folder).map_or(0, |entries| entries.flatten().map(size).sum())
}
