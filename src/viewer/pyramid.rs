//! One layer at every level of detail. It fills from the north, and gives tiles while it does.

use std::io::{Read, Seek, SeekFrom, Write};
use std::sync::{Condvar, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use tempfile::SpooledTempFile;

use super::halve;
use super::lock;
use super::sketch::Sketch;
use crate::error::{Error, Result, refuse};
use crate::folder::block;
use crate::folder::reader::Raster;
use crate::layer::{AnyLayer, Samples};

/// The side of a tile, in cells of its level.
pub const TILE: u32 = 256;
/// Cells that a tile carries of each neighbour, so that slopes and filtering agree across the join.
pub const BORDER: u32 = 2;
const SIDE: u32 = TILE + 2 * BORDER;
/// A larger level goes to a temporary file, which has no name and so goes with the process.
const MAX_LEVEL_BYTES_IN_MEMORY: usize = 16 << 20;
/// A layer of up to this many cells is read in a moment.
const MAX_CELLS_OF_SMALL: u64 = 4096 * 4096;
/// How long a request waits for rows that are not read yet before it takes what there is: of a small layer, and a large.
const PATIENCE: [Duration; 2] = [Duration::from_secs(3), Duration::from_millis(40)];

/// Level 0 is the layer itself, and each next is half as wide. Samples are `f32`, or `u8` for an 8-bit layer.
pub struct Pyramid {
    layer: AnyLayer,
    size: [u32; 2],
    wraps: bool,
    levels: Mutex<Vec<Level>>,
    grew: Condvar,
    /// Level 0, if its file can be read in any order. It is then not stored again.
    pub finest: Option<Raster>,
    /// Stands in for rows that are not read yet.
    pub sketch: Option<Sketch>,
    failure: OnceLock<String>,
}

struct Level {
    store: SpooledTempFile,
    rows: u32,
}

/// The level at which the whole of a world is one tile.
pub fn top_level([columns, rows]: [u32; 2]) -> u32 {
    columns.max(rows).div_ceil(TILE).next_power_of_two().ilog2()
}

/// Whether a whole layer of this size is read in a moment.
pub fn is_small([columns, rows]: [u32; 2]) -> bool {
    u64::from(columns) * u64::from(rows) <= MAX_CELLS_OF_SMALL
}

impl Pyramid {
    /// With no rows yet. If it `wraps`, east joins west.
    pub fn new(layer: AnyLayer, size: [u32; 2], wraps: bool) -> Self {
        let level = |_| Level { store: SpooledTempFile::new(MAX_LEVEL_BYTES_IN_MEMORY), rows: 0 };
        let levels = Mutex::new((0..=top_level(size)).map(level).collect());
        Self { layer, size, wraps, levels, grew: Condvar::new(), finest: None, sketch: None, failure: OnceLock::new() }
    }

    /// Whether the samples of `layer` are held as `f32`.
    pub fn holds_floats(layer: AnyLayer) -> bool {
        layer.sample_bytes() > 1
    }

    fn cell_bytes(&self) -> usize {
        self.layer.channels() * if Self::holds_floats(self.layer) { 4 } else { 1 }
    }

    fn size_at(&self, level: u32) -> [u32; 2] {
        self.size.map(|side| side.div_ceil(1 << level))
    }

    /// Takes in bands of whole rows until there are no more. `range` is what a 16-bit layer's ends stand for.
    pub fn fill(&self, range: [f64; 2], mut next_band: impl FnMut() -> Result<Option<Samples>>) {
        let mut unpaired = vec![None; top_level(self.size) as usize];
        let mut fill = || {
            while let Some(mut band) = next_band()? {
                if let Samples::U16(words) = &band {
                    let value = |word: &u16| (range[0] + f64::from(*word) * (range[1] - range[0]) / 65535.0) as f32;
                    band = Samples::F32(words.iter().map(value).collect());
                }
                let mut rows = block::bytes(&band).chunks(self.size[0] as usize * self.cell_bytes());
                rows.try_for_each(|row| self.push(0, row, &mut unpaired))?;
                self.grew.notify_all();
            }
            Ok::<_, Error>(())
        };
        if let Err(cause) = fill() {
            self.failure.get_or_init(|| cause.to_string());
        }
    }

    /// Adds a row to a level. `unpaired` holds, for this level and each coarser, a row that waits for the one below it.
    fn push(&self, level: u32, row: &[u8], unpaired: &mut [Option<Vec<u8>>]) -> Result<()> {
        let last = {
            let Level { store, rows } = &mut lock(&self.levels)[level as usize];
            if level > 0 || self.finest.is_none() {
                let written = store.seek(SeekFrom::End(0)).and_then(|_| store.write_all(row));
                written.map_err(Error::writing(&std::env::temp_dir()))?;
            }
            *rows += 1;
            *rows == self.size_at(level)[1]
        };
        let Some((waiting, coarser)) = unpaired.split_first_mut() else { return Ok(()) };
        let halve = halve::rule(self.layer, Self::holds_floats(self.layer));
        match waiting.take() {
            Some(upper) => self.push(level + 1, &halve(&upper, row), coarser),
            None if last => self.push(level + 1, &halve(row, row), coarser),
            None => {
                *waiting = Some(row.to_vec());
                Ok(())
            }
        }
    }

    /// How many rows of `level` can be read, after a short wait for the first `wanted`.
    fn rows_ready(&self, level: u32, wanted: u32) -> Result<u32> {
        if level == 0 && self.finest.is_some() {
            return Ok(self.size[1]);
        }
        let behind = |levels: &mut Vec<Level>| levels[level as usize].rows < wanted;
        let patience = PATIENCE[usize::from(!is_small(self.size))];
        let waited = self.grew.wait_timeout_while(lock(&self.levels), patience, behind);
        let rows = waited.unwrap_or_else(PoisonError::into_inner).0[level as usize].rows;
        self.failure.get().filter(|_| rows < wanted).map_or(Ok(rows), |cause| Err(Error::Damaged(cause.clone())))
    }

    fn region(&self, level: u32, origin: [u32; 2], size: [u32; 2]) -> Result<Vec<u8>> {
        if let Some(finest) = self.finest.as_ref().filter(|_| level == 0) {
            return Ok(block::bytes(&finest.region(origin, size)?).to_vec());
        }
        let (cell, width) = (self.cell_bytes(), u64::from(self.size_at(level)[0]));
        let mut bytes = vec![0; cell * size[0] as usize * size[1] as usize];
        let store = &mut lock(&self.levels)[level as usize].store;
        for (y, row) in (u64::from(origin[1])..).zip(bytes.chunks_mut(cell * size[0] as usize)) {
            let start = SeekFrom::Start((y * width + u64::from(origin[0])) * cell as u64);
            store.seek(start).and_then(|_| store.read_exact(row)).map_err(Error::writing(&std::env::temp_dir()))?;
        }
        Ok(bytes)
    }

    /// The samples of one cell of the layer itself, or None if its row is not read yet.
    pub fn cell(&self, cell: [u32; 2]) -> Result<Option<Vec<f32>>> {
        if self.rows_ready(0, cell[1] + 1)? <= cell[1] {
            return Ok(None);
        }
        let bytes = self.region(0, cell, [1, 1])?;
        Ok(Some(match Self::holds_floats(self.layer) {
            true => bytemuck::pod_collect_to_vec(&bytes),
            false => bytes.into_iter().map(f32::from).collect(),
        }))
    }

    /// The number of a tile's rows that are final, as a `u32`, and then its samples with their border.
    /// Empty if the caller `has` as many rows already.
    pub fn tile(&self, level: u32, tile: [u32; 2], has: Option<u32>) -> Result<Vec<u8>> {
        if level > top_level(self.size) || (0..2).any(|axis| tile[axis] >= self.size_at(level)[axis].div_ceil(TILE)) {
            refuse!("this world has no tile {tile:?} at level {level}");
        }
        let [columns, rows] = [0, 1].map(|axis| {
            let (first, side) =
                (i64::from(tile[axis] * TILE) - i64::from(BORDER), i64::from(self.size_at(level)[axis]));
            let inside = |at: i64| if axis == 0 && self.wraps { at.rem_euclid(side) } else { at.clamp(0, side - 1) };
            (first..first + i64::from(SIDE)).map(|at| inside(at) as u32).collect::<Vec<_>>()
        });
        let ready = self.rows_ready(level, rows[SIDE as usize - 1] + 1)?;
        let (known, unknown) = rows.split_at(rows.partition_point(|row| *row < ready));
        if has == Some(known.len() as u32) {
            return Ok(Vec::new());
        }
        let mut bytes = (known.len() as u32).to_ne_bytes().to_vec();
        bytes.extend(self.gather(level, &columns, known)?);
        if let Some(sketch) = &self.sketch {
            let middle = |at: u32| (at as f32 + 0.5) * (1 << level) as f32;
            let cells = unknown.iter().flat_map(|y| columns.iter().map(|x| [middle(*x), middle(*y)]));
            bytes.extend(cells.flat_map(|cell| sketch.at(cell).to_ne_bytes()));
        }
        bytes.resize(4 + (SIDE * SIDE) as usize * self.cell_bytes(), 0);
        Ok(bytes)
    }

    /// The cells at `columns` of each of `rows`. Columns jump back only at the seam, so they are read in a few runs.
    fn gather(&self, level: u32, columns: &[u32], rows: &[u32]) -> Result<Vec<u8>> {
        let (Some(north), Some(south), cell) = (rows.first(), rows.last(), self.cell_bytes()) else {
            return Ok(Vec::new());
        };
        let read = |run: &[u32]| {
            let width = run[run.len() - 1] - run[0] + 1;
            Ok((width as usize, self.region(level, [run[0], *north], [width, south - north + 1])?))
        };
        let runs = || columns.chunk_by(|west, east| west <= east);
        let regions: Vec<_> = runs().map(read).collect::<Result<_>>()?;
        let mut bytes = Vec::with_capacity(cell * columns.len() * rows.len());
        for y in rows {
            for (run, (width, region)) in runs().zip(&regions) {
                let row = &region[(y - north) as usize * width * cell..];
                run.iter().for_each(|x| bytes.extend_from_slice(&row[(x - run[0]) as usize * cell..][..cell]));
            }
        }
        Ok(bytes)
    }
}
