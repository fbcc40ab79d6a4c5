//! Makes fields and buffers, within the limits of the adapter and the job.

use std::rc::Rc;

use super::Run;
use super::field::{Buffer, Field, Lease, Storage};
use crate::error::{Error, Result};
use crate::grid::Region;

/// The sizes of texture for each doubling of a side. A tile's fields differ by their halos, and so most share one.
const SIZES_A_DOUBLING: u32 = 16;

/// The least of those sizes that is above `side`.
fn size_class(side: u32) -> u32 {
    (side + 1).next_multiple_of(((1 << side.max(1).ilog2()) / SIZES_A_DOUBLING).max(1))
}

pub(super) fn extent([width, height]: [u32; 2]) -> wgpu::Extent3d {
    wgpu::Extent3d { width, height, depth_or_array_layers: 1 }
}

impl Run<'_> {
    /// A field with undefined contents, for a pass that fills it over several dispatches.
    pub fn field(&self, region: Region) -> Result<Field> {
        self.field_for("field", region)
    }

    /// A texture from the pool keeps the label of the `purpose` that it was first made for.
    pub(super) fn field_for(&self, purpose: &str, region: Region) -> Result<Field> {
        let [width, height] = region.size;
        if width.max(height) > self.gpu.max_side() {
            let limit = self.gpu.max_side();
            return Err(Error::OutOfMemory(format!(
                "a {width}x{height} field passes the adapter's {limit} cells a side"
            )));
        }
        let field =
            Field { region, storage: self.frugally(|| self.storage(purpose, region))?, pool: Rc::clone(&self.pool) };
        #[cfg(test)]
        self.gpu.probe.on_field(self, &field)?;
        Ok(field)
    }

    /// If `make` runs out of memory while some is spent on speed, frees that and tries again.
    fn frugally<T>(&self, make: impl Fn() -> Result<T>) -> Result<T> {
        match make() {
            Err(Error::OutOfMemory(_)) if !self.pool.is_thrifty.get() => self.release().and_then(|()| make()),
            made => made,
        }
    }

    fn storage(&self, purpose: &str, region: Region) -> Result<Rc<Storage>> {
        let size = [0, 1].map(|axis| match region.size[axis] {
            side if side == region.grid.size[axis] || self.pool.is_thrifty.get() => side,
            side => size_class(side).min(self.gpu.max_side()),
        });
        let reusable = self.pool.spare.borrow().iter().rposition(|storage| storage.size == size);
        match reusable {
            Some(index) => Ok(self.pool.spare.borrow_mut().remove(index)),
            None => self.allocate(&self.label(purpose), size).map(Rc::new),
        }
    }

    fn lease(&self, bytes: u64) -> Result<Lease> {
        let lease = self.pool.lease(bytes)?;
        if self.pool.is_crowded() {
            self.finish()?;
        }
        Ok(lease)
    }

    /// Frees all that no field holds, as after running out of memory.
    pub fn release(&self) -> Result<()> {
        self.pool.is_thrifty.set(true);
        self.pool.spare.borrow_mut().clear();
        self.finish()
    }

    fn allocate(&self, label: &str, size: [u32; 2]) -> Result<Storage> {
        use wgpu::TextureUsages as Usage;
        let lease = self.lease(4 * u64::from(size[0]) * u64::from(size[1]))?;
        // lavapipe compiles a kernel again for each mix of sides that are and are not powers of two.
        let pads = |side: u32| side.is_power_of_two() && side < self.gpu.max_side() && self.is_lavapipe();
        let padded = size.map(|side| if pads(side) { side | 3 } else { side });
        self.gpu.guard(|| {
            let texture = self.gpu.device.create_texture(&wgpu::TextureDescriptor {
                label: Some(label),
                size: extent(padded),
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format: wgpu::TextureFormat::R32Sint,
                usage: Usage::STORAGE_BINDING | Usage::TEXTURE_BINDING | Usage::COPY_SRC | Usage::COPY_DST,
                view_formats: &[],
                texture_binding_view_dimension: None,
            });
            let view = texture.create_view(&wgpu::TextureViewDescriptor { label: Some(label), ..Default::default() });
            Storage { view, texture, size, lease }
        })
    }

    /// A buffer of `words` zeros.
    pub fn buffer(&self, purpose: &str, words: usize) -> Result<Buffer> {
        use wgpu::BufferUsages as Usage;
        if words as u64 > self.gpu.max_words() {
            let limit = self.gpu.max_words();
            return Err(Error::OutOfMemory(format!("a buffer of {words} cells passes the adapter's {limit}")));
        }
        let usage = Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST;
        let (label, size) = (self.label(purpose), 4 * words as u64);
        let descriptor = wgpu::BufferDescriptor { label: Some(&label), size, usage, mapped_at_creation: false };
        self.frugally(|| {
            let lease = self.lease(size)?;
            self.gpu.guard(|| Buffer { buffer: self.gpu.device.create_buffer(&descriptor), _lease: lease })
        })
    }
}
