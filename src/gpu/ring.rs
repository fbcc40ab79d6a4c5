//! Buffers in the host's memory that readbacks pass through, again and again.

use std::sync::{Arc, Mutex, PoisonError, mpsc};

use super::Gpu;
use crate::error::{Error, Result};

/// Those that have been read and can take another copy, oldest first.
#[derive(Clone, Default)]
pub struct Ring(Arc<Mutex<Vec<wgpu::Buffer>>>);

/// Words on their way to the host. They come with the next readback that is sent.
pub struct Staged {
    pub(super) buffer: wgpu::Buffer,
    pub(super) bytes: u64,
    pub(super) mapped: mpsc::Receiver<std::result::Result<(), wgpu::BufferAsyncError>>,
}

impl Ring {
    /// One from the ring, or else a new one in place of its oldest. So the ring never outgrows what was in use at once.
    pub fn take(&self, gpu: &Gpu, size: u64) -> Result<wgpu::Buffer> {
        let mut ring = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let fits = (0..ring.len()).filter(|&index| (size..2 * size).contains(&ring[index].size()));
        if let Some(index) = fits.min_by_key(|&index| ring[index].size()) {
            return Ok(ring.remove(index));
        }
        let oldest = (!ring.is_empty()).then(|| ring.remove(0));
        drop((ring, oldest));
        let limit = gpu.device.limits().max_buffer_size;
        if size > limit {
            return Err(Error::OutOfMemory(format!("a readback of {size} bytes passes the adapter's {limit}")));
        }
        let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
        let descriptor = wgpu::BufferDescriptor { label: Some("readback"), size, usage, mapped_at_creation: false };
        gpu.guard(|| gpu.device.create_buffer(&descriptor))
    }

    pub fn give_back(&self, buffer: wgpu::Buffer) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(buffer);
    }
}
