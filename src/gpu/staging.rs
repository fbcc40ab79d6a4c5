//! Readback that does not stop the GPU: copies are recorded like any command, and any thread may wait for them.

use std::sync::mpsc;

use super::allocate::extent;
use super::field::{Buffer, Field};
use super::ring::{Ring, Staged};
use super::{Gpu, Run};
use crate::error::{Error, Result};

/// One readback: all that was staged before it was sent.
pub struct Delivery<'a> {
    gpu: &'a Gpu,
    ring: Ring,
    submission: Option<wgpu::SubmissionIndex>,
}

/// A rectangle of a field's texels.
#[derive(Clone, Copy)]
pub struct Texels {
    /// From the field's first.
    pub origin: [u32; 2],
    /// Columns and rows.
    pub size: [u32; 2],
}

impl Texels {
    /// Words from one row to the next in a buffer.
    pub fn stride(self) -> u32 {
        self.size[0].next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT / 4)
    }

    fn bytes(self) -> u64 {
        4 * u64::from(self.stride()) * u64::from(self.size[1])
    }
}

pub(super) fn layout(offset: u64, stride: u32) -> wgpu::TexelCopyBufferLayout {
    wgpu::TexelCopyBufferLayout { offset, bytes_per_row: Some(4 * stride), rows_per_image: None }
}

impl<'a> Run<'a> {
    /// Stages these parts of `field`, one after another.
    pub fn stage(&self, field: &Field, parts: &[Texels]) -> Result<Staged> {
        let cells: u64 = parts.iter().map(|part| u64::from(part.size[0]) * u64::from(part.size[1])).sum();
        self.report.borrow_mut().transfer_bytes += 4 * cells;
        self.stage_with(parts.iter().map(|part| part.bytes()).sum(), |encoder, buffer| {
            let mut offset = 0;
            for part @ &Texels { origin: [x, y], size } in parts {
                let origin = wgpu::Origin3d { x, y, z: 0 };
                encoder.copy_texture_to_buffer(
                    wgpu::TexelCopyTextureInfo { origin, ..field.storage.texture.as_image_copy() },
                    wgpu::TexelCopyBufferInfo { buffer, layout: layout(offset, part.stride()) },
                    extent(size),
                );
                offset += part.bytes();
            }
        })
    }

    /// Stages all of a buffer.
    pub fn stage_buffer(&self, Buffer { buffer: source, .. }: &Buffer) -> Result<Staged> {
        self.stage_with(source.size(), |encoder, buffer| encoder.copy_buffer_to_buffer(source, 0, buffer, 0, None))
    }

    /// Stages the `bytes` that `copy` puts into a buffer.
    pub(super) fn stage_with(
        &self,
        bytes: u64,
        copy: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer),
    ) -> Result<Staged> {
        let (buffer, (sender, mapped)) = (self.ring.take(self.gpu, bytes)?, mpsc::channel());
        self.record(|encoder| {
            copy(encoder, &buffer);
            encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, ..bytes, move |done| drop(sender.send(done)));
        })?;
        Ok(Staged { buffer, bytes, mapped })
    }

    /// Starts the readback of all that is staged, and does not wait for it.
    pub fn send(&self) -> Result<Delivery<'a>> {
        self.submit()?;
        self.report.borrow_mut().readbacks += 1;
        Ok(Delivery { gpu: self.gpu, ring: self.ring.clone(), submission: self.last_submission() })
    }

    /// The same, and waits.
    pub(super) fn fetch(&self) -> Result<Delivery<'a>> {
        let delivery = self.send()?;
        self.finish()?;
        Ok(delivery)
    }
}

impl Delivery<'_> {
    /// Waits for `staged`, and lends its words to `read`.
    pub fn read<T>(&self, Staged { buffer, bytes, mapped }: Staged, read: impl FnOnce(&[i32]) -> T) -> Result<T> {
        let lost = |cause: &dyn std::fmt::Display| Error::DeviceLost(format!("readback failed: {cause}"));
        let arrived = match mapped.try_recv() {
            Ok(arrived) => arrived,
            Err(_) => {
                self.gpu.wait(self.submission.clone()).and_then(|()| mapped.recv().map_err(|cause| lost(&cause)))?
            }
        };
        arrived.map_err(|cause| lost(&cause))?;
        #[cfg(test)]
        let _lending = self.gpu.probe.lending.read();
        let view = self.gpu.guard(|| buffer.get_mapped_range(..bytes))?.map_err(|cause| lost(&cause))?;
        let value = read(bytemuck::cast_slice(&view));
        drop(view);
        // The guard fails if wgpu has told of a loss meanwhile, so that no word from then on is kept.
        self.gpu.guard(|| buffer.unmap())?;
        self.ring.give_back(buffer);
        Ok(value)
    }
}
