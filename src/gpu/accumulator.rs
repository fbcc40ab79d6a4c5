//! A word for each cell of a region, to which kernels add atomically.

use std::ops::Range;

use super::Run;
use super::allocate::extent;
use super::field::{Buffer, Field};
use super::transfer::rows_of;
use crate::error::Result;
use crate::grid::Region;

/// Sums over a region. An adapter's largest buffer may hold far fewer cells than its largest texture, so they lie in
/// as many bands of rows as that takes. A kernel is dispatched once for each band.
pub struct Accumulator {
    region: Region,
    /// From north to south.
    pub bands: Vec<Band>,
}

/// The part of an [`Accumulator`] that is in one buffer.
pub struct Band {
    /// Counted from the region's first row.
    pub rows: Range<u32>,
    /// Those rows, [`Field::stride`] words apart.
    pub buffer: Buffer,
}

impl Band {
    /// The same rows of a field over the accumulator's region.
    fn within<'a>(&self, field: &'a Field) -> (wgpu::TexelCopyTextureInfo<'a>, wgpu::Extent3d) {
        let (texture, origin) = (&field.storage.texture, wgpu::Origin3d { x: 0, y: self.rows.start, z: 0 });
        let size = extent([field.region.size[0], self.rows.len() as u32]);
        (wgpu::TexelCopyTextureInfo { origin, ..texture.as_image_copy() }, size)
    }
}

impl Accumulator {
    /// Zeros over `region`.
    pub fn new(run: &Run, region: Region) -> Result<Self> {
        let (stride, height) = (Field::stride(region), region.size[1]);
        let band_rows = (run.gpu.max_words() / u64::from(stride)).clamp(1, height.into()) as u32;
        let band = |first: u32| {
            let rows = first..height.min(first + band_rows);
            Ok(Band { buffer: run.buffer("sums", stride as usize * rows.len())?, rows })
        };
        Ok(Self { region, bands: (0..height).step_by(band_rows as usize).map(band).collect::<Result<_>>()? })
    }

    /// Replaces the sums with a field over the same region.
    pub fn fill(&self, run: &Run, field: &Field) -> Result<()> {
        self.bands.iter().try_for_each(|band| {
            let (texels, size) = band.within(field);
            run.record(|encoder| encoder.copy_texture_to_buffer(texels, rows_of(&band.buffer, self.region), size))
        })
    }

    /// The sums as a field. Software drivers read textures far faster than buffers.
    pub fn to_field(&self, run: &Run) -> Result<Field> {
        let field = run.field_for("sums", self.region)?;
        for band in &self.bands {
            let (texels, size) = band.within(&field);
            run.record(|encoder| encoder.copy_buffer_to_texture(rows_of(&band.buffer, self.region), texels, size))?;
        }
        Ok(field)
    }
}
