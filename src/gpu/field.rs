//! Fields and buffers, and the pool that turns "read one, write a new one" into ping-pong.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::error::{Error, Result};
use crate::grid::Region;

/// Textures kept for reuse. A pass that loops needs one spare per field it writes.
const SPARES: usize = 4;
/// Where memory is not short, enough for one tile to leave the next all that it needs: a new texture must be cleared.
const AMPLE_SPARES: usize = 48;
const AMPLE_SPARE_BYTES: u64 = 320 << 20;

/// One job's GPU memory.
#[derive(Default)]
pub struct Pool {
    pub spare: RefCell<Vec<Rc<Storage>>>,
    ledger: Rc<Ledger>,
    pub peak: Cell<u64>,
    pub budget: Cell<Option<u64>>,
    /// Whether memory is short, so that none is spent on speed.
    pub is_thrifty: Cell<bool>,
}

#[derive(Default)]
struct Ledger {
    used: Cell<u64>,
    /// Bytes let go during this batch and the one before. The GPU holds them until those have run.
    retired: Cell<[u64; 2]>,
}

/// Bytes counted against the pool until this is dropped.
pub struct Lease(u64, Rc<Ledger>);

impl Drop for Lease {
    fn drop(&mut self) {
        self.1.used.update(|used| used - self.0);
        self.1.retired.update(|[now, before]| [now + self.0, before]);
    }
}

impl Pool {
    /// Whether what is leased fits the budget only once the GPU has caught up.
    pub fn is_crowded(&self) -> bool {
        let [now, before] = self.ledger.retired.get();
        self.budget.get().is_some_and(|budget| self.ledger.used.get() + now + before > budget)
    }

    /// Says that every batch but the last has run, or else `all` have.
    pub fn on_run(&self, all: bool) {
        self.ledger.retired.update(|[now, _]| [0, if all { 0 } else { now }]);
    }

    fn keep(&self, storage: Rc<Storage>) {
        let spare = &mut *self.spare.borrow_mut();
        spare.push(storage);
        let has_room = |spare: &[Rc<Storage>]| {
            let bytes: u64 = spare.iter().map(|storage| storage.lease.0).sum();
            !self.is_thrifty.get() && spare.len() <= AMPLE_SPARES && bytes <= AMPLE_SPARE_BYTES
        };
        while spare.len() > SPARES && !has_room(spare) {
            spare.remove(0);
        }
    }

    pub fn lease(&self, bytes: u64) -> Result<Lease> {
        if let Some(budget) = self.budget.get().filter(|budget| self.ledger.used.get() + bytes > *budget) {
            self.spare.borrow_mut().clear();
            if self.ledger.used.get() + bytes > budget {
                let wanted = (self.ledger.used.get() + bytes).div_ceil(1 << 20);
                return Err(Error::OutOfMemory(format!("{wanted} MiB or more needed, {} MiB allowed", budget >> 20)));
            }
        }
        self.ledger.used.set(self.ledger.used.get() + bytes);
        self.peak.set(self.peak.get().max(self.ledger.used.get()));
        Ok(Lease(bytes, Rc::clone(&self.ledger)))
    }
}

/// A texture, which may be larger than the field that it holds.
pub struct Storage {
    pub texture: wgpu::Texture,
    pub view: wgpu::TextureView,
    /// The columns and rows that it was asked for.
    pub size: [u32; 2],
    pub(super) lease: Lease,
}

/// One 32-bit integer for each cell of a region, in a storage texture. Written once; clones share it.
#[derive(Clone)]
pub struct Field {
    /// The cells it holds.
    pub region: Region,
    pub(super) storage: Rc<Storage>,
    pub(super) pool: Rc<Pool>,
}

impl Drop for Field {
    fn drop(&mut self) {
        if Rc::strong_count(&self.storage) == 1 {
            self.pool.keep(Rc::clone(&self.storage));
        }
    }
}

/// Words that a kernel may add to atomically. They start at zero.
pub struct Buffer {
    pub(super) buffer: wgpu::Buffer,
    pub(super) _lease: Lease,
}
