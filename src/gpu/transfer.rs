//! Copies between the host, fields and buffers, for a host that waits for them.

use rayon::prelude::*;

use super::allocate::extent;
use super::field::{Buffer, Field};
use super::staging::layout;
use super::{Run, Texels};
use crate::error::{Error, Result};
use crate::grid::Region;

/// The most words in one staging buffer, and the most such buffers in one readback.
const BAND_WORDS: u32 = 1 << 22;
const BANDS_AT_ONCE: usize = 16;

impl Field {
    /// Words from one row to the next when a field over `region` lies in a buffer.
    pub fn stride(region: Region) -> u32 {
        Texels { origin: [0, 0], size: region.size }.stride()
    }

    /// The texels of `part`, which must be stored in one piece.
    pub fn texels(&self, part: Region) -> Result<Texels> {
        let fits =
            |origin: &[u32; 2]| [0, 1].iter().all(|&axis| origin[axis] + part.size[axis] <= self.region.size[axis]);
        let origin = self.region.local(part.origin).filter(fits);
        Ok(Texels { origin: origin.ok_or_else(|| Error::Gpu("readback outside a field".into()))?, size: part.size })
    }
}

pub(super) fn rows_of(buffer: &Buffer, region: Region) -> wgpu::TexelCopyBufferInfo<'_> {
    wgpu::TexelCopyBufferInfo { buffer: &buffer.buffer, layout: layout(0, Field::stride(region)) }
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
        let (texture, size) = (&field.storage.texture, field.region.size);
        let bytes = bytemuck::cast_slice(values);
        self.report.borrow_mut().transfer_bytes += 4 * values.len() as u64;
        self.gpu
            .guard(|| self.gpu.queue.write_texture(texture.as_image_copy(), bytes, layout(0, size[0]), extent(size)))
    }

    /// A field of its own that holds the same, for a kernel to write over in part.
    pub fn copy(&self, field: &Field) -> Result<Field> {
        let copy = self.field_for("copy", field.region)?;
        let [from, to] = [field, &copy].map(|own| own.storage.texture.as_image_copy());
        self.record(|encoder| encoder.copy_texture_to_texture(from, to, extent(field.region.size)))?;
        Ok(copy)
    }

    /// All of a field, row by row.
    pub fn download(&self, field: &Field) -> Result<Vec<i32>> {
        self.download_part(field, field.region)
    }

    /// The cells of `part`, which must be stored in one piece in `field`.
    pub fn download_part(&self, field: &Field, part: Region) -> Result<Vec<i32>> {
        self.download_parts([field], part).map(|[words]| words)
    }

    /// The same cells of several fields, in one readback.
    pub fn download_parts<const N: usize>(&self, fields: [&Field; N], part: Region) -> Result<[Vec<i32>; N]> {
        let mut words = self.download_as(&fields.map(|field| (field, part)), |_, word| word)?;
        Ok(std::array::from_fn(|index| std::mem::take(&mut words[index])))
    }

    /// Any such parts in one readback. Each word goes through `sample`, with the index of its part, on every core.
    pub fn download_as<T: bytemuck::Pod + Send>(
        &self,
        parts: &[(&Field, Region)],
        sample: impl Fn(usize, i32) -> T + Sync,
    ) -> Result<Vec<Vec<T>>> {
        let mut bands = Vec::new();
        for (index, (field, part)) in parts.iter().enumerate() {
            let whole @ Texels { origin: [x, y], size: [width, height] } = field.texels(*part)?;
            let rows = (BAND_WORDS / whole.stride()).max(1);
            let band = |first| Texels { origin: [x, y + first], size: [width, rows.min(height - first)] };
            bands.extend((0..height).step_by(rows as usize).map(|first| (index, first as usize, band(first))));
        }
        let mut values: Vec<_> = parts.iter().map(|(_, part)| vec![T::zeroed(); part.cells()]).collect();
        for bands in bands.chunks(BANDS_AT_ONCE) {
            let staged = bands.iter().map(|&(index, _, band)| self.stage(parts[index].0, &[band]));
            let (staged, delivery) = (staged.collect::<Result<Vec<_>>>()?, self.fetch()?);
            for (&(index, first, band), staged) in bands.iter().zip(staged) {
                let width = band.size[0] as usize;
                let rows = values[index][first * width..].par_chunks_mut(width);
                delivery.read(staged, |words| {
                    let rows = rows.zip(words.par_chunks(band.stride() as usize)).with_min_len((1 << 16) / width + 1);
                    rows.for_each(|(row, words)| {
                        row.iter_mut().zip(words).for_each(|(value, &word)| *value = sample(index, word))
                    });
                })?;
            }
        }
        Ok(values)
    }

    /// All of a buffer.
    pub fn download_buffer(&self, buffer: &Buffer) -> Result<Vec<i32>> {
        let staged = self.stage_buffer(buffer)?;
        self.fetch()?.read(staged, <[i32]>::to_vec)
    }
}
