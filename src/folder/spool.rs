//! The finished blocks of a job, on disk. They outlive an interruption, and the files are made from them.

use std::collections::BTreeMap;
use std::fs::{self, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::band::{self, Band, Layout};
use super::block::{Block, is_tiled};
use crate::error::{Error, Result};
use crate::formats::BLOCK;
use crate::grid::Region;
use crate::layer::{AnyLayer, Samples};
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

    /// Compresses and keeps those blocks of `region`, which starts at a block's corner, that are lacking.
    pub fn put(&self, region: Region, layers: &[AnyLayer], samples: &[Samples], cancel: &Cancel) -> Result<()> {
        for y in (0..region.size[1]).step_by(BLOCK as usize) {
            let cell = |x: u32| [region.origin[0] + x, region.origin[1] + y];
            let columns = || (0..region.size[0]).step_by(BLOCK as usize);
            let blocks =
                layers.iter().zip(samples).flat_map(|(&layer, samples)| columns().map(move |x| (layer, samples, x)));
            let blocks =
                workers::map(blocks.filter(|&(layer, _, x)| self.lacks(layer, cell(x))), |(layer, samples, x)| {
                    cancel.check()?;
                    Result::Ok((layer, cell(x), Block::cut(layer, samples, region.size, [x, y])))
                })?;
            self.append(cell(0)[1] / BLOCK, &blocks)?;
        }
        Ok(())
    }

    /// Keeps the whole file of a layer that is not a raster.
    pub fn put_document(&self, layer: AnyLayer, bytes: Vec<u8>) -> Result<()> {
        self.append(0, &[(layer, [0, 0], Block::document(bytes))])
    }

    fn append(&self, band: u32, blocks: &[(AnyLayer, [u32; 2], Block)]) -> Result<()> {
        let path = self.folder.join(band::file_name(band));
        let mut file = OpenOptions::new().create(true).append(true).open(&path).map_err(Error::writing(&path))?;
        for (layer, cell, block) in blocks {
            file.write_all(&self.layout.record(band::tag(*layer), [cell[0] / BLOCK, band], block))
                .map_err(Error::writing(&path))?;
            self.tick_off(band::tag(*layer), *cell);
        }
        self.grown.notify_all();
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
        self.layout.band(index, std::slice::from_ref(&self.folder))
    }
}

fn index(layout: &Layout, cell: [u32; 2]) -> usize {
    (cell[1] / BLOCK) as usize * layout.blocks()[0] as usize + (cell[0] / BLOCK) as usize
}
