//! Copies between the host, fields and buffers.

use rayon::prelude::*;

use super::Run;
use super::field::{Buffer, Field};
use crate::error::{Error, Result};
use crate::grid::Region;

impl Field {
    /// Words from one row to the next when a field over `region` lies in a buffer.
    pub fn stride(region: Region) -> u32 {
        region.size[0].next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT / 4)
    }
}

fn layout(stride: u32) -> wgpu::TexelCopyBufferLayout {
    wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(4 * stride), rows_per_image: None }
}

pub(super) fn rows_of(buffer: &Buffer, region: Region) -> wgpu::TexelCopyBufferInfo<'_> {
    wgpu::TexelCopyBufferInfo { buffer: &buffer.buffer, layout: layout(Field::stride(region)) }
}

impl Run<'_> {
    /// A field holding `values`, row by row.
    pub fn upload(&self, region: Region, values: &[i32]) -> Result<Field> {
        let field = self.field_for("upload", region)?;
        self.overwrite(&field, values)?;
        Ok(field)
    }

    pub(super) fn overwrite(&self, field: &Field, values: &[i32]) -> Result<()> {
        // Queue writes run ahead of unsubmitted commands, which may still read this texture's last contents.
        self.submit()?;
        let texture = &field.storage.texture;
        let bytes = bytemuck::cast_slice(values);
        self.report.borrow_mut().transfer_bytes += 4 * values.len() as u64;
        self.gpu.guard(|| {
            self.gpu.queue.write_texture(texture.as_image_copy(), bytes, layout(texture.width()), texture.size())
        })
    }

    /// All of a field, row by row.
    pub fn download(&self, field: &Field) -> Result<Vec<i32>> {
        self.download_part(field, field.region)
    }

    /// The cells of `part`, which must be stored in one piece in `field`.
    pub fn download_part(&self, field: &Field, part: Region) -> Result<Vec<i32>> {
        self.download_as(field, part, |word| word)
    }

    /// The same cells, each passed through `sample` on every core.
    pub fn download_as<T: bytemuck::Pod + Send>(
        &self,
        field: &Field,
        part: Region,
        sample: impl Fn(i32) -> T + Sync,
    ) -> Result<Vec<T>> {
        let [x, y] = field.region.local(part.origin).ok_or_else(|| Error::Gpu("readback outside a field".into()))?;
        let (stride, [width, height]) = (Field::stride(part), part.size);
        let band_rows = ((1 << 22) / stride).clamp(1, height);
        let staging = self.staging((stride * band_rows) as usize)?;
        let mut values = vec![T::zeroed(); part.cells()];
        self.report.borrow_mut().transfer_bytes += 4 * part.cells() as u64;
        for first in (0..height).step_by(band_rows as usize) {
            let size = wgpu::Extent3d { width, height: band_rows.min(height - first), depth_or_array_layers: 1 };
            let origin = wgpu::Origin3d { x, y: y + first, z: 0 };
            let source = wgpu::TexelCopyTextureInfo { origin, ..field.storage.texture.as_image_copy() };
            self.record(|encoder| encoder.copy_texture_to_buffer(source, rows_of(&staging, part), size))?;
            self.map(&staging, |words| {
                let rows = values[first as usize * width as usize..].par_chunks_mut(width as usize);
                let rows = rows.zip(words.par_chunks(stride as usize)).with_min_len((1 << 16) / width as usize + 1);
                rows.for_each(|(row, words)| {
                    row.iter_mut().zip(words).for_each(|(value, &word)| *value = sample(word))
                });
            })?;
        }
        Ok(values)
    }

    /// All of a buffer.
    pub fn download_buffer(&self, buffer: &Buffer) -> Result<Vec<i32>> {
        let staging = self.staging(buffer.buffer.size() as usize / 4)?;
        self.record(|encoder| encoder.copy_buffer_to_buffer(&buffer.buffer, 0, &staging.buffer, 0, None))?;
        self.map(&staging, <[i32]>::to_vec)
    }

    fn staging(&self, words: usize) -> Result<Buffer> {
        self.buffer_for("readback", words, wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST)
    }

    fn map<T>(&self, staging: &Buffer, read: impl FnOnce(&[i32]) -> T) -> Result<T> {
        self.finish()?;
        self.report.borrow_mut().readbacks += 1;
        let (sender, receiver) = std::sync::mpsc::channel();
        self.gpu
            .guard(|| staging.buffer.map_async(wgpu::MapMode::Read, .., move |mapped| drop(sender.send(mapped))))?;
        self.poll(None)?;
        let lost = |cause: &dyn std::fmt::Display| Error::DeviceLost(format!("readback failed: {cause}"));
        receiver.recv().map_err(|cause| lost(&cause))?.map_err(|cause| lost(&cause))?;
        let value = staging.buffer.get_mapped_range(..).map(|bytes| read(bytemuck::cast_slice(&bytes)));
        self.gpu.guard(|| staging.buffer.unmap())?;
        value.map_err(|cause| lost(&cause))
    }
}
