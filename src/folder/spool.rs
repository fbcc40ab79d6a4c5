//! The finished blocks of a job, on disk. They outlive an interruption, and the files are made from them.

use std::collections::BTreeMap;
use std::fs::{self, OpenOptions};
use std::io::{self, IoSlice, Write};
use std::path::{Path, PathBuf};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::band::{self, Band, Layout};
use super::block::{Block, is_tiled};
use crate::error::{Error, Result};
use crate::formats::BLOCK;
use crate::grid::Region;
use crate::layer::AnyLayer;
use crate::progress::Cancel;
use crate::workers;

/// Says whose blocks the folder holds.
const IDENTITY: &str = "job";

/// A folder of band files that one thread fills while another reads.
pub struct Spool {
    /// The world's size and mark.
    pub layout: Layout,
    folder: PathBuf,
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
        let layout = Layout::new(size, identity);
        let [columns, bands] = layout.blocks();
        let mut lacking: BTreeMap<_, _> =
            layers.iter().map(|layer| (*layer, vec![false; columns as usize * bands as usize])).collect();
        for block in share.iter().flat_map(|region| region.squares(BLOCK)) {
            for (layer, blocks) in &mut lacking {
                // A document goes with the first block.
                blocks[index(&layout, block.origin)] = is_tiled(*layer) || block.origin == [0, 0];
            }
        }
        let state = Mutex::new(State { lacking, closed: false });
        Ok(Self { layout, folder: folder.to_owned(), state, grown: Condvar::new() })
    }

    /// Whether `folder` holds any blocks.
    pub fn is_begun(folder: &Path) -> bool {
        fs::read_dir(folder).is_ok_and(|entries| entries.flatten().any(|entry| entry.file_name() != IDENTITY))
    }

    /// Takes up the sound blocks of an earlier run, and cuts off any torn record so that new ones can follow.
    pub fn recover(&self, cancel: &Cancel) -> Result<()> {
        for band in 0..self.layout.blocks()[1] {
            let path = self.folder.join(band::file_name(band));
            let Ok(file) = OpenOptions::new().write(true).open(&path) else { continue };
            let records = self.layout.scan(band, &path).map_err(Error::writing(&path))?;
            file.set_len(records.last().map_or(0, |record| record.end)).map_err(Error::writing(&path))?;
            let band = self.layout.band(band, std::slice::from_ref(&self.folder))?;
            workers::map(band.records(), |record| {
                if record.read().is_ok() {
                    self.tick_off(record.tag, [record.column * BLOCK, band.index * BLOCK]);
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
            let path = self.folder.join(band::file_name(records[0].cell[1] / BLOCK));
            let mut file = OpenOptions::new().create(true).append(true).open(&path).map_err(Error::writing(&path))?;
            // One large write costs the system far less than many small ones.
            let parts = records.iter().flat_map(|record| [&record.header, &record.block.packed]);
            let mut parts: Vec<_> = parts.map(|bytes| IoSlice::new(bytes)).collect();
            write_all(&mut file, &mut parts).map_err(Error::writing(&path))?;
            records.iter().for_each(|record| self.tick_off(record.tag, record.cell));
            self.grown.notify_all();
            Ok(())
        })
        .map(drop)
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
        self.layout.band(index, std::slice::from_ref(&self.folder))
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
