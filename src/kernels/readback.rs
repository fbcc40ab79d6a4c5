//! Turns fields into the samples of layers.

use crate::error::Result;
use crate::gpu::{Field, Run};
use crate::grid::Region;
use crate::layer::Samples;
use crate::units::{METRE, Q12};

/// Reads one region, which must lie in one piece in each field.
#[derive(Clone, Copy)]
pub struct Readback<'a>(pub &'a Run<'a>, pub Region);

impl Readback<'_> {
    fn each<T: bytemuck::Pod + Send>(self, field: &Field, sample: impl Fn(i32) -> T + Sync) -> Result<Vec<T>> {
        self.0.pass("readback", || self.0.download_as(field, self.1, sample))
    }

    /// From Q12 numbers.
    pub fn numbers(self, field: &Field) -> Result<Samples> {
        self.each(field, |word| word as f32 / METRE).map(Samples::F32)
    }

    /// From Q12 numbers: how far each lies on the side of zero that `sign` gives.
    pub fn beyond_zero(self, field: &Field, sign: i32) -> Result<Samples> {
        self.each(field, |word| (sign * word).max(0) as f32 / METRE).map(Samples::F32)
    }

    /// From Q12 numbers, kept between 0 and 1.
    pub fn fractions(self, field: &Field) -> Result<Samples> {
        self.each(field, |word| (word as f32 / METRE).clamp(0.0, 1.0)).map(Samples::F32)
    }

    /// From two fields of Q12 numbers, as two channels: each times its sign and `scale`.
    pub fn vectors(self, parts: [&Field; 2], scale: f32, signs: [i32; 2]) -> Result<Samples> {
        let part = |axis: usize| self.each(parts[axis], |word| (signs[axis] * word) as f32 * (scale / METRE));
        Ok(Samples::F32(part(0)?.into_iter().zip(part(1)?).flat_map(<[f32; 2]>::from).collect()))
    }

    /// Measurements, with 0 in every channel where `height` is above the sea.
    pub fn at_sea(self, mut samples: Samples, height: &Field) -> Result<Samples> {
        if let Samples::F32(values) = &mut samples {
            let channels = values.len() / self.1.cells();
            values
                .chunks_mut(channels)
                .zip(self.each(height, |word| word)?)
                .filter(|own| own.1 > 0)
                .for_each(|own| own.0.fill(0.0));
        }
        Ok(samples)
    }

    /// From the bits of floats.
    pub fn floats(self, field: &Field) -> Result<Samples> {
        self.each(field, |word| f32::from_bits(word as u32)).map(Samples::F32)
    }

    /// From Q16 shares.
    pub fn shares(self, field: &Field) -> Result<Samples> {
        self.each(field, |word| word.clamp(0, 65535) as u16).map(Samples::U16)
    }

    /// From Q12 shares, out of 255.
    pub fn weights(self, field: &Field) -> Result<Samples> {
        self.each(field, |word| ((255 * word + (1 << (Q12 - 1))) >> Q12) as u8).map(Samples::U8)
    }

    /// 255 where the field is above zero.
    pub fn mask(self, field: &Field) -> Result<Samples> {
        self.each(field, |word| 255 * u8::from(word > 0)).map(Samples::U8)
    }

    /// The last of four packed bytes.
    pub fn last_byte(self, field: &Field) -> Result<Samples> {
        self.each(field, |word| (word >> 24) as u8).map(Samples::U8)
    }

    /// The first `N` of four packed bytes.
    pub fn bytes<const N: usize>(self, field: &Field) -> Result<Samples>
    where
        [u8; N]: bytemuck::Pod,
    {
        let cells = self.each(field, |word| -> [u8; N] { std::array::from_fn(|at| (word >> (8 * at)) as u8) })?;
        Ok(Samples::U8(cells.into_flattened()))
    }
}
