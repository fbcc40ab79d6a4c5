//! The finished blocks of a job, on disk. They outlive an interruption, and the files are made from them.
//!
//! Blocks may first be [held](super::held) in memory, and then need never reach the disk twice.
//!
//! Once a band is in the world's files, receipts stand for its blocks, and a later band is written over its file. So while
//! the writer keeps up, the spool holds little more than a row of tiles, and the system need not find new memory for each.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, OpenOptions};
use std::io::{self, IoSlice, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::band::{self, Band, Layout, Record};
use super::block::{Block, Placed, is_tiled};
use super::held::Held;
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
/// The last bands keep their files: they are a row of tiles, so no later one could use those.
const KEPT_BANDS: u32 = 8;

/// A folder of band files that one thread fills while another reads.
pub struct Spool {
    /// The world's size and mark.
    pub layout: Layout,
    /// The folder of the blocks, and [`WRITTEN`] in it.
    folder: PathBuf,
    written: PathBuf,
    state: Mutex<State>,
    /// Locked while held blocks leave, for their band's file or for receipts.
    leaving: Mutex<()>,
    grown: Condvar,
}

#[derive(Default)]
struct State {
    /// For each layer, whether each of its blocks is still to come, row by row.
    lacking: BTreeMap<AnyLayer, Vec<bool>>,
    /// Where the records end in the file of each band that has one.
    ends: BTreeMap<u32, u64>,
    /// The files of retired bands.
    spares: Vec<PathBuf>,
    held: Held,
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
        let (state, folder) = (Mutex::new(State { lacking, ..State::default() }), folder.to_owned());
        Ok(Self { layout, folder, written, state, leaving: Mutex::default(), grown: Condvar::new() })
    }

    /// Lets up to so many `bytes` of blocks wait in memory. A job that then fails must [`spill`](Self::spill) them.
    pub fn hold(&self, bytes: usize) {
        self.state().held.room = bytes;
    }

    /// Whether `folder` holds any blocks or receipts.
    pub fn is_begun(folder: &Path) -> bool {
        let is_of_blocks = |entry: fs::DirEntry| entry.file_name() != IDENTITY && entry.file_name() != WRITTEN;
        let is_of_receipts = |entry: fs::DirEntry| entry.file_name().to_string_lossy().ends_with(band::EXTENSION);
        fs::read_dir(folder).is_ok_and(|entries| entries.flatten().any(is_of_blocks))
            || fs::read_dir(folder.join(WRITTEN)).is_ok_and(|entries| entries.flatten().any(is_of_receipts))
    }

    /// The folder in which the world's files are to grow.
    pub fn written(&self) -> &Path {
        &self.written
    }

    fn blocks_of(&self, band: u32) -> PathBuf {
        self.folder.join(band::file_name(band))
    }

    /// What the disk holds of a band. Its blocks stand before any receipts.
    fn stored(&self, band: u32) -> Result<Band> {
        self.layout.band(band, &[self.written.clone(), self.folder.clone()])
    }

    /// Takes up the sound blocks of an earlier run, and cuts off any torn record so that new ones can follow.
    pub fn recover(&self, cancel: &Cancel) -> Result<()> {
        let [columns, bands] = self.layout.blocks();
        for band in 0..bands {
            let path = self.blocks_of(band);
            if exists(&path) {
                let file = OpenOptions::new().write(true).open(&path).map_err(Error::writing(&path))?;
                let records = self.layout.scan(band, &path).map_err(Error::writing(&path))?;
                let end = records.last().map_or(0, Record::end);
                file.set_len(end).map_err(Error::writing(&path))?;
                self.state().ends.insert(band, end);
            }
            workers::map(self.stored(band)?.records(), |record| {
                if record.read().is_ok() {
                    let own = if record.column == ALL_COLUMNS { 0..columns } else { record.column..record.column + 1 };
                    own.for_each(|column| self.tick_off(record.tag, [column, band]));
                }
                cancel.check()
            })?;
        }
        Ok(())
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn tick_off(&self, tag: u32, at: [u32; 2]) {
        let at = index(&self.layout, at.map(|blocks| blocks * BLOCK));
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

    /// Those blocks of `region` that `layer` lacks. The region starts at a block's corner. `block` is
    /// given the cell of the region at which each starts, and its size.
    pub fn records(
        &self,
        layer: AnyLayer,
        region: Region,
        cancel: &Cancel,
        block: impl Fn([u32; 2], [u32; 2]) -> Block + Sync,
    ) -> Result<Vec<Placed>> {
        let lacks = |cell| if layer == AnyLayer::Levels { self.lacks_samples(cell) } else { self.lacks(layer, cell) };
        workers::map(region.squares(BLOCK).filter(|square| lacks(square.origin)), |square| {
            cancel.check()?;
            let corner = [0, 1].map(|axis| square.origin[axis] - region.origin[axis]);
            let at = square.origin.map(|cells| cells / BLOCK);
            Ok(Placed { tag: band::tag(layer), at, block: block(corner, square.size) })
        })
    }

    /// Keeps the whole file of a layer that is not a raster.
    pub fn put_document(&self, layer: AnyLayer, bytes: Vec<u8>) -> Result<()> {
        self.put(&[Placed { tag: band::tag(layer), at: [0, 0], block: Block::document(bytes) }])
    }

    /// Keeps `blocks`, which run from north to south.
    pub fn put(&self, blocks: &[Placed]) -> Result<()> {
        workers::map(blocks.chunk_by(|a, b| a.at[1] == b.at[1]), |blocks| {
            let band = blocks[0].at[1];
            if !self.state().held.offer(band, blocks, Instant::now()) {
                self.append(band, blocks).map_err(Error::writing(&self.blocks_of(band)))?;
            }
            blocks.iter().for_each(|own| self.tick_off(own.tag, own.at));
            self.grown.notify_all();
            Result::Ok(())
        })?;
        self.spill_where(|is_overdue| is_overdue)
    }

    /// Writes all held blocks to the disk.
    pub fn spill(&self) -> Result<()> {
        self.spill_where(|_| true)
    }

    fn spill_where(&self, chosen: impl Fn(bool) -> bool) -> Result<()> {
        let _leaving = self.leaving.lock().unwrap_or_else(PoisonError::into_inner);
        let bands = self.state().held.bands(Instant::now());
        for (band, _) in bands.into_iter().filter(|(_, is_overdue)| chosen(*is_overdue)) {
            let blocks = self.state().held.of(band);
            self.append(band, &blocks).map_err(Error::writing(&self.blocks_of(band)))?;
            self.state().held.release(band);
        }
        Ok(())
    }

    fn append(&self, band: u32, blocks: &[Placed]) -> io::Result<()> {
        let headers: Vec<_> = blocks.iter().map(|own| self.layout.header(own.tag, own.at, &own.block)).collect();
        // One large write costs the system far less than many small ones.
        let parts = headers.iter().zip(blocks).flat_map(|(header, own)| [&header[..], &own.block.packed]);
        let (path, end) = (self.blocks_of(band), self.state().ends.get(&band).copied());
        // What a spare still holds bears another band's seal, so the records are seen to end where that starts.
        if let Some(spare) = end.is_none().then(|| self.state().spares.pop()).flatten() {
            renaming::rename(spare, &path)?;
        }
        let mut file = OpenOptions::new().create(true).write(true).truncate(false).open(&path)?;
        file.seek(SeekFrom::Start(end.unwrap_or(0)))?;
        write_all(&mut file, &mut Vec::from_iter(parts.map(IoSlice::new)))?;
        let end = file.stream_position()?;
        self.state().ends.insert(band, end);
        Ok(())
    }

    /// Keeps `receipts` in place of the blocks that they stand for, and frees the band's room. They stay if some raster has
    /// no file of its own, as the heights behind `height16` may not.
    pub fn retire(&self, band: &Band, receipts: &[Receipt]) -> Result<()> {
        let tags: BTreeSet<_> = receipts.iter().map(|receipt| receipt.tag).collect();
        let is_written =
            self.state().lacking.keys().all(|layer| !is_tiled(*layer) || tags.contains(&band::tag(*layer)));
        let _leaving = self.leaving.lock().unwrap_or_else(PoisonError::into_inner);
        let is_held = !self.state().held.of(band.index).is_empty();
        let has_file = self.state().ends.contains_key(&band.index);
        let frees_room = is_held || has_file && band.index + KEPT_BANDS < self.layout.blocks()[1];
        if !(is_written && frees_room) {
            return Ok(());
        }
        let mut kept: Vec<_> = receipts.iter().flat_map(|receipt| self.layout.receipt(band.index, receipt)).collect();
        // Levels with no receipt were given up.
        for record in band.records().filter(|own| !tags.contains(&own.tag) && own.tag != band::tag(AnyLayer::Levels)) {
            let block = record.read()?;
            kept.extend(self.layout.header(record.tag, [record.column, band.index], &block));
            kept.extend_from_slice(&block.packed);
        }
        let (path, blocks) = (self.written().join(band::file_name(band.index)), self.blocks_of(band.index));
        fs::write(&path, kept).map_err(Error::writing(&path))?;
        self.state().held.release(band.index);
        if has_file {
            let spare = blocks.with_extension("spare");
            renaming::rename(blocks, &spare).map_err(Error::writing(&path))?;
            self.state().spares.push(spare);
        }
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
        // In this order, as a block leaves memory only once it is on the disk.
        let held = self.state().held.of(index);
        Ok(self.stored(index)?.with(held))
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
