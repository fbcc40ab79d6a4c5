//! Fields and buffers, and the pool that turns "read one, write a new one" into ping-pong.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::error::{Error, Result};
use crate::grid::Region;

/// Textures kept for reuse. A pass that loops needs one spare per field it writes.
const SPARES: usize = 4;

/// One job's GPU memory.
#[derive(Default)]
pub struct Pool {
    pub spare: RefCell<Vec<Rc<Storage>>>,
    used: Rc<Cell<u64>>,
    pub peak: Cell<u64>,
    pub budget: Cell<Option<u64>>,
}

/// Bytes counted against the pool until this is dropped.
pub struct Lease(u64, Rc<Cell<u64>>);

impl Drop for Lease {
    fn drop(&mut self) {
        self.1.set(self.1.get() - self.0);
    }
}

impl Pool {
    pub fn lease(&self, bytes: u64) -> Result<Lease> {
        if let Some(budget) = self.budget.get().filter(|budget| self.used.get() + bytes > *budget) {
            self.spare.borrow_mut().clear();
            if self.used.get() + bytes > budget {
                let wanted = (self.used.get() + bytes).div_ceil(1 << 20);
                return Err(Error::OutOfMemory(format!("{wanted} MiB or more needed, {} MiB allowed", budget >> 20)));
            }
        }
        self.used.set(self.used.get() + bytes);
        self.peak.set(self.peak.get().max(self.used.get()));
        Ok(Lease(bytes, Rc::clone(&self.used)))
    }
}

pub struct Storage {
    pub texture: wgpu::Texture,
    pub view: wgpu::TextureView,
    pub(super) _lease: Lease,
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
            let mut spare = self.pool.spare.borrow_mut();
            if spare.len() == SPARES {
                spare.remove(0);
            }
            spare.push(Rc::clone(&self.storage));
        }
    }
}

/// Words that a kernel may add to atomically. They start at zero.
pub struct Buffer {
    pub(super) buffer: wgpu::Buffer,
    pub(super) _lease: Lease,
}
