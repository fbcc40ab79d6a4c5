//! The finished blocks of a job, on disk. They outlive an interruption, and the files are made from them.
//!
//! Once a band is in the world's files, receipts stand for its blocks, and a later band is written over its file. So while
//! the writer keeps up, the spool holds little more than a row of tiles, and the system need not find new memory for each.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, OpenOptions};
use std::io::{self, IoSlice, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::band::{self, Band, Layout};
use super::block::{Block, is_tiled};
use super::paths::exists;
use super::receipt::{ALL_COLUMNS, Receipt};
use crate::error::{Error, Result};
use crate::formats::{BLOCK, renaming};
use crate::grid::Region;
use crate::layer::AnyLayer;
use crate::progress::Cancel;
use crate::workers;

/// Says whose blocks the folder holds.
const IDENTITY: &str = "job";
/// The folder of the world's growing files, and of the receipts for what they hold.
pub const WRITTEN: &str = "written";
/// The last bands keep their blocks: they are a row of tiles, so no later one could use their files.
const KEPT_BANDS: u32 = 8;

/// A folder of band files that one thread fills while another reads.
pub struct Spool {
    /// The world's size and mark.
    pub layout: Layout,
    /// [`WRITTEN`], and the folder of the blocks, which stand before any receipts.
    folders: [PathBuf; 2],
    state: Mutex<State>,
    grown: Condvar,
}

/// A block as it will lie in the file of its band.
pub struct Sealed {
    tag: u32,
    cell: [u32; 2],
    header: Vec<u8>,
    block: Block,
}

struct State {
    /// For each layer, whether each of its blocks is still to come, row by row.
    lacking: BTreeMap<AnyLayer, Vec<bool>>,
    /// Where the records end in the file of each band that has one.
    ends: BTreeMap<u32, u64>,
    /// The files of retired bands.
    spares: Vec<PathBuf>,
    closed: bool,
}

impl Spool {
    /// A spool that is to hold `layers` over `share`. What `folder` holds for another `identity` is deleted.
    pub fn open(folder: &Path, size: [u32; 2], identity: &str, layers: &[AnyLayer], share: &[Region]) -> Result<Self> {
        if fs::read(folder.join(IDENTITY)).ok().as_deref() != Some(identity.as_bytes()) {
            let cleared = if folder.exists() { fs::remove_dir_all(folder) } else { Ok(()) };
            let started = cleared.and_then(|()| fs::create_dir(folder));
            started.and_then(|()| fs::write(folder.join(IDENTITY), identity)).map_err(Error::writing(folder))?;
        }
        let (layout, written) = (Layout::new(size, identity), folder.join(WRITTEN));
        fs::create_dir_all(&written).map_err(Error::writing(folder))?;
        let [columns, bands] = layout.blocks();
        let mut lacking: BTreeMap<_, _> =
            layers.iter().map(|layer| (*layer, vec![false; columns as usize * bands as usize])).collect();
        for block in share.iter().flat_map(|region| region.squares(BLOCK)) {
            for (layer, blocks) in &mut lacking {
                // A document goes with the first block.
                blocks[index(&layout, block.origin)] = is_tiled(*layer) || block.origin == [0, 0];
            }
        }
        let state = Mutex::new(State { lacking, ends: BTreeMap::new(), spares: Vec::new(), closed: false });
        Ok(Self { layout, folders: [written, folder.to_owned()], state, grown: Condvar::new() })
    }

    /// Whether `folder` holds any blocks.
    pub fn is_begun(folder: &Path) -> bool {
        let is_of_blocks = |entry: fs::DirEntry| entry.file_name() != IDENTITY && entry.file_name() != WRITTEN;
        fs::read_dir(folder).is_ok_and(|entries| entries.flatten().any(is_of_blocks))
    }

    /// The folder in which the world's files are to grow.
    pub fn written(&self) -> &Path {
        &self.folders[0]
    }

    fn blocks_of(&self, band: u32) -> PathBuf {
        self.folders[1].join(band::file_name(band))
    }

    /// Takes up the sound blocks of an earlier run, and cuts off any torn record so that new ones can follow.
    pub fn recover(&self, cancel: &Cancel) -> Result<()> {
        let [columns, bands] = self.layout.blocks();
        for band in 0..bands {
            let path = self.blocks_of(band);
            if exists(&path) {
                let file = OpenOptions::new().write(true).open(&path).map_err(Error::writing(&path))?;
                let records = self.layout.scan(band, &path).map_err(Error::writing(&path))?;
                let end = records.last().map_or(0, |record| record.end);
                file.set_len(end).map_err(Error::writing(&path))?;
                self.state().ends.insert(band, end);
            }
            workers::map(self.layout.band(band, &self.folders)?.records(), |record| {
                if record.read().is_ok() {
                    let own = if record.column == ALL_COLUMNS { 0..columns } else { record.column..record.column + 1 };
                    own.for_each(|column| self.tick_off(record.tag, [column * BLOCK, band * BLOCK]));
                }
                cancel.check()
            })?;
        }
        Ok(())
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn tick_off(&self, tag: u32, cell: [u32; 2]) {
        let at = index(&self.layout, cell);
        if let Some(lacks) =
            self.state().lacking.iter_mut().find(|own| band::tag(*own.0) == tag).and_then(|own| own.1.get_mut(at))
        {
            *lacks = false;
        }
    }

    /// Whether `layer` is still to come in the block that holds `cell`.
    pub fn lacks(&self, layer: AnyLayer, cell: [u32; 2]) -> bool {
        self.state().lacking.get(&layer).is_some_and(|blocks| blocks[index(&self.layout, cell)])
    }

    /// Whether any raster is still to come in the block that holds `cell`.
    pub fn lacks_samples(&self, cell: [u32; 2]) -> bool {
        self.state().lacking.iter().any(|(layer, blocks)| is_tiled(*layer) && blocks[index(&self.layout, cell)])
    }

    /// The records of those blocks of `region` that `layer` lacks. The region starts at a block's corner. `block` is
    /// given the cell of the region at which each starts, and its size.
    pub fn records(
        &self,
        layer: AnyLayer,
        region: Region,
        cancel: &Cancel,
        block: impl Fn([u32; 2], [u32; 2]) -> Block + Sync,
    ) -> Result<Vec<Sealed>> {
        workers::map(region.squares(BLOCK).filter(|square| self.lacks(layer, square.origin)), |square| {
            cancel.check()?;
            let corner = [0, 1].map(|axis| square.origin[axis] - region.origin[axis]);
            Ok(self.sealed(layer, square.origin, block(corner, square.size)))
        })
    }

    fn sealed(&self, layer: AnyLayer, cell: [u32; 2], block: Block) -> Sealed {
        let tag = band::tag(layer);
        Sealed { tag, cell, header: self.layout.header(tag, cell.map(|at| at / BLOCK), &block), block }
    }

    /// Keeps the whole file of a layer that is not a raster.
    pub fn put_document(&self, layer: AnyLayer, bytes: Vec<u8>) -> Result<()> {
        self.put(&[self.sealed(layer, [0, 0], Block::document(bytes))])
    }

    /// Keeps `records`, which run from north to south.
    pub fn put(&self, records: &[Sealed]) -> Result<()> {
        workers::map(records.chunk_by(|a, b| a.cell[1] == b.cell[1]), |records| {
            let band = records[0].cell[1] / BLOCK;
            // One large write costs the system far less than many small ones.
            let parts = records.iter().flat_map(|record| [&record.header, &record.block.packed]);
            let mut parts: Vec<_> = parts.map(|bytes| IoSlice::new(bytes)).collect();
            self.append(band, &mut parts).map_err(Error::writing(&self.blocks_of(band)))?;
            records.iter().for_each(|record| self.tick_off(record.tag, record.cell));
            self.grown.notify_all();
            Ok(())
        })
        .map(drop)
    }

    fn append(&self, band: u32, parts: &mut [IoSlice]) -> io::Result<()> {
        let (path, end) = (self.blocks_of(band), self.state().ends.get(&band).copied());
        // What a spare still holds bears another band's seal, so the records are seen to end where that starts.
        if let Some(spare) = end.is_none().then(|| self.state().spares.pop()).flatten() {
            renaming::rename(spare, &path)?;
        }
        let mut file = OpenOptions::new().create(true).write(true).truncate(false).open(&path)?;
        file.seek(SeekFrom::Start(end.unwrap_or(0)))?;
        write_all(&mut file, parts)?;
        let end = file.stream_position()?;
        self.state().ends.insert(band, end);
        Ok(())
    }

    /// Keeps `receipts` in place of the blocks that they stand for, and frees the band's file. It stays if some raster has
    /// no file of its own, as the heights behind `height16` may not.
    pub fn retire(&self, band: &Band, receipts: &[Receipt]) -> Result<()> {
        let tags: BTreeSet<_> = receipts.iter().map(|receipt| receipt.tag).collect();
        let is_written =
            self.state().lacking.keys().all(|layer| !is_tiled(*layer) || tags.contains(&band::tag(*layer)));
        let is_late = band.index + KEPT_BANDS >= self.layout.blocks()[1];
        if is_late || !is_written || !self.state().ends.contains_key(&band.index) {
            return Ok(());
        }
        let mut kept: Vec<_> = receipts.iter().flat_map(|receipt| self.layout.receipt(band.index, receipt)).collect();
        for record in band.records().filter(|record| !tags.contains(&record.tag)) {
            let block = record.read()?;
            kept.extend([self.layout.header(record.tag, [record.column, band.index], &block), block.packed].concat());
        }
        let (path, blocks) = (self.written().join(band::file_name(band.index)), self.blocks_of(band.index));
        let spare = blocks.with_extension("spare");
        fs::write(&path, kept).and_then(|()| renaming::rename(blocks, &spare)).map_err(Error::writing(&path))?;
        self.state().spares.push(spare);
        Ok(())
    }

    /// Says that no more blocks will come, which releases a reader that waits for them.
    pub fn close(&self) {
        self.state().closed = true;
        self.grown.notify_all();
    }

    /// One band, as soon as it is whole. [`Error::Cancelled`] if it never will be.
    pub fn band(&self, index: u32) -> Result<Band> {
        let columns = self.layout.blocks()[0] as usize;
        let whole = |state: &State| {
            state.lacking.values().all(|blocks| !blocks[index as usize * columns..][..columns].contains(&true))
        };
        let state = self.grown.wait_while(self.state(), |state| !state.closed && !whole(state));
        if !whole(&state.unwrap_or_else(PoisonError::into_inner)) {
            return Err(Error::Cancelled);
        }
        self.layout.band(index, &self.folders)
    }
}

fn write_all(file: &mut fs::File, mut parts: &mut [IoSlice]) -> io::Result<()> {
    while !parts.is_empty() {
        match file.write_vectored(parts) {
            Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
            Ok(written) => IoSlice::advance_slices(&mut parts, written),
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(cause) => return Err(cause),
        }
    }
    Ok(())
}

fn index(layout: &Layout, cell: [u32; 2]) -> usize {
    (cell[1] / BLOCK) as usize * layout.blocks()[0] as usize + (cell[0] / BLOCK) as usize
}
