//! One machine's share of a world: which cells it is, and the folder that holds it.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::assemble::BandFeed;
use super::band::{self, Layout};
use super::files::sha256;
use super::manifest::{self, FORMAT, SHARD_FILE, WorldSpec};
use crate::error::{Error, Result, refuse};
use crate::formats::{BLOCK, Output, hex};
use crate::grid::{Edges, Grid, Region};

/// Share `index` of `count`, from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    /// Which share.
    pub index: u32,
    /// How many there are.
    pub count: u32,
}

impl std::fmt::Display for Shard {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{}/{}", self.index, self.count)
    }
}

impl Shard {
    /// Refuses a share that does not exist.
    pub fn check(self) -> Result<()> {
        if !(1..=self.count).contains(&self.index) {
            refuse!("the shard is {self}, but must be I/N with I from 1 to N");
        }
        Ok(())
    }

    /// Its cells: a run of squares, which are as large as still shares the work out evenly. Only the grid's size
    /// decides them, so machines agree with no contact.
    pub fn regions(self, grid: Grid) -> Vec<Region> {
        let (cells, count) = (grid.cells() as u64, u64::from(self.count));
        let even = |side: &u32| {
            let exact =
                grid.size.iter().all(|length| length % side == 0) && cells % (u64::from(*side).pow(2) * count) == 0;
            exact || cells >= 4 * count * u64::from(*side).pow(2)
        };
        let side = [8 * BLOCK, 4 * BLOCK, 2 * BLOCK].into_iter().find(even).unwrap_or(BLOCK);
        let mut before = 0;
        let mine = |square: &Region| {
            let middle = u128::from(before + square.cells() as u64 / 2);
            before += square.cells() as u64;
            middle * u128::from(count) / u128::from(cells) + 1 == u128::from(self.index)
        };
        grid.whole().squares(side).filter(mine).collect()
    }

    /// The columns of its blocks in each band.
    fn blocks(self, size: [u32; 2]) -> BTreeMap<u32, BTreeSet<u32>> {
        let mut bands = BTreeMap::<_, BTreeSet<_>>::new();
        for block in self.regions(Grid::new(size, Edges::Clamp)).into_iter().flat_map(|region| region.squares(BLOCK)) {
            bands.entry(block.origin[1] / BLOCK).or_default().insert(block.origin[0] / BLOCK);
        }
        bands
    }

    /// The names of the files in its folder.
    pub fn files(self, size: [u32; 2]) -> Vec<String> {
        self.blocks(size).into_keys().map(band::file_name).chain([SHARD_FILE.into()]).collect()
    }
}

/// `shard.json`.
#[derive(Debug, Serialize, Deserialize)]
pub struct ShardManifest {
    /// See [`FORMAT`].
    pub format: u64,
    /// Which share the folder holds.
    pub shard: Shard,
    /// The SHA-256 of each file, by name.
    pub files: BTreeMap<String, String>,
    /// The world that it is a share of.
    pub world: WorldSpec,
    /// The SHA-256 of all the above, as nothing else would show damage to them.
    pub sha256: String,
}

impl ShardManifest {
    /// What `sha256` should be.
    pub fn digest(&self) -> String {
        use sha2::Digest;
        let text = serde_json::to_string(&(self.format, self.shard, &self.files, &self.world)).unwrap_or_default();
        hex(&sha2::Sha256::digest(text))
    }
}

/// Writes a shard into the empty `folder`. Its blocks go in a fixed order, so its files do not depend on the tiling.
pub fn write(spec: &WorldSpec, shard: Shard, source: &BandFeed, folder: &Path) -> Result<()> {
    let layout = Layout::new(spec.manifest.size, &spec.identity());
    let (mut files, blocks) = (BTreeMap::new(), shard.blocks(layout.size));
    for (done, (&index, columns)) in blocks.iter().enumerate() {
        let (band, name) = ((source.band)(index)?, band::file_name(index));
        let path = folder.join(&name);
        let mut output = Output::create(&path)?;
        for record in band.records().filter(|record| columns.contains(&record.column)) {
            source.cancel.check()?;
            let block = record.read()?;
            let header = layout.header(record.tag, [record.column, index], &block);
            output.write_all(&header).and_then(|()| output.write_all(&block.packed)).map_err(Error::writing(&path))?;
        }
        output.finish(true)?;
        files.insert(name, sha256(&path, source.cancel).map_err(Error::writing(&path))?);
        (source.progress)((done + 1) as f64 / blocks.len() as f64);
    }
    let listing = ShardManifest { format: FORMAT, shard, files, world: spec.clone(), sha256: String::new() };
    manifest::write(&folder.join(SHARD_FILE), &ShardManifest { sha256: listing.digest(), ..listing })
}
