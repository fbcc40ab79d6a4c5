//! What a stage wrote, in the form that it chose. A reader that wants the other form gets a copy, made once.

use std::any::Any;
use std::cell::OnceCell;
use std::rc::Rc;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Error, Result};
use crate::gpu::{Field, Run};
use crate::grid::Grid;
use crate::terrain::raster::{Raster, in_runs};
use crate::units::{MAX_HEIGHT_M, METRE};

/// The last byte of an encoded value says which form it has.
const RASTER: u8 = 0;
const FIELD: u8 = 1;
const RECORD: u8 = 2;

pub enum Value {
    Raster(Raster, OnceCell<Field>),
    Field(Field, OnceCell<Raster>),
    /// With the function that encodes it.
    Record(Rc<dyn Any>, fn(&dyn Any) -> Option<Vec<u8>>),
    /// A record from the cache. Its first reader knows its type.
    Encoded(Vec<u8>, OnceCell<Rc<dyn Any>>),
}

impl From<Raster> for Value {
    fn from(raster: Raster) -> Self {
        Self::Raster(raster, OnceCell::new())
    }
}

impl From<Field> for Value {
    fn from(field: Field) -> Self {
        Self::Field(field, OnceCell::new())
    }
}

/// `values` times 2 to the power `bits`, rounded, and no larger than the highest height is in Q12.
pub fn to_fixed(values: &[f32], bits: u32) -> Vec<i32> {
    // As `f32::round` and a cast, but in vector instructions: the product tips a tie away from zero, and the sum leaves
    // a whole number in the low bits.
    const TIP: f64 = 1.0 + 1.0 / (1u64 << 40) as f64;
    let rounded = |value: f32| (f64::from(value) * TIP + (3u64 << 51) as f64).to_bits() as i32;
    let (scale, limit) = ((1u32 << bits) as f32, MAX_HEIGHT_M * METRE);
    in_runs(values.len(), 1 << 14, &|first, run| {
        for (word, value) in run.iter_mut().zip(&values[first..]) {
            *word = rounded((value * scale).clamp(-limit, limit));
        }
    })
}

/// Whole fields on the host, in one readback. With each goes the number of bits that its numbers have after the point.
pub fn download<const N: usize>(run: &Run, fields: [(&Field, u32); N]) -> Result<[Raster; N]> {
    let steps = fields.map(|(_, bits)| 1.0 / (1u32 << bits) as f32);
    let parts = fields.map(|(field, _)| (field, field.region));
    let mut values = run.download_as(&parts, |index, word| word as f32 * steps[index])?.into_iter();
    Ok(fields.map(|(field, _)| Raster { grid: field.region.grid, values: values.next().unwrap_or_default() }))
}

fn once<T>(cell: &OnceCell<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(made) => Ok(made),
        None => make().map(|made| cell.get_or_init(|| made)),
    }
}

fn wrong_form() -> Error {
    Error::Damaged("a stage was handed a value of the wrong form; if there is a cache, delete it".into())
}

impl Value {
    pub fn of_record<T: Any + Serialize>(record: T) -> Self {
        Self::Record(Rc::new(record), |record| postcard::to_stdvec(record.downcast_ref::<T>()?).ok())
    }

    pub fn field(&self, run: &Run, bits: u32) -> Result<&Field> {
        match self {
            Self::Field(field, _) => Ok(field),
            Self::Raster(raster, copy) => {
                once(copy, || run.upload(raster.grid.whole(), &to_fixed(&raster.values, bits)))
            }
            _ => Err(wrong_form()),
        }
    }

    pub fn raster(&self, run: &Run, bits: u32) -> Result<&Raster> {
        match self {
            Self::Raster(raster, _) => Ok(raster),
            Self::Field(field, copy) => once(copy, || download(run, [(field, bits)]).map(|[raster]| raster)),
            _ => Err(wrong_form()),
        }
    }

    pub fn record<T: Any + DeserializeOwned>(&self) -> Result<Rc<T>> {
        let record = match self {
            Self::Record(record, _) => record,
            Self::Encoded(bytes, copy) => {
                once(copy, || Ok(Rc::new(postcard::from_bytes::<T>(bytes).map_err(|_| wrong_form())?)))?
            }
            _ => return Err(wrong_form()),
        };
        Rc::clone(record).downcast().map_err(|_| wrong_form())
    }

    /// Its bytes, for the cache. A field must be whole.
    pub fn encode(&self, run: &Run) -> Result<Vec<u8>> {
        let cells = |grid: Grid, words: &[u8]| postcard::to_stdvec(&grid).ok().map(|head| [&head, words].concat());
        let (bytes, form) = match self {
            Self::Raster(raster, _) => (cells(raster.grid, bytemuck::cast_slice(&raster.values)), RASTER),
            Self::Field(field, _) => (cells(field.region.grid, bytemuck::cast_slice(&run.download(field)?)), FIELD),
            Self::Record(record, encode) => (encode(&**record), RECORD),
            Self::Encoded(bytes, _) => (Some(bytes.clone()), RECORD),
        };
        let mut bytes = bytes.ok_or_else(wrong_form)?;
        bytes.push(form);
        Ok(bytes)
    }

    /// The inverse of [`Self::encode`]. None if `bytes` are not a value.
    pub fn decode(run: &Run, mut bytes: Vec<u8>) -> Result<Option<Self>> {
        let form = bytes.pop();
        if form == Some(RECORD) {
            return Ok(Some(Self::Encoded(bytes, OnceCell::new())));
        }
        let cells = postcard::take_from_bytes::<Grid>(&bytes).ok();
        let Some((grid, words)) = cells.filter(|(grid, words)| words.len() == 4 * grid.cells()) else {
            return Ok(None);
        };
        Ok(match form {
            Some(RASTER) => Some(Raster { grid, values: bytemuck::pod_collect_to_vec(words) }.into()),
            Some(FIELD) => Some(run.upload(grid.whole(), &bytemuck::pod_collect_to_vec(words))?.into()),
            _ => None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Key;

    #[test]
    fn words_are_rounded_half_away_from_zero() {
        let ties = (0..24).flat_map(|power| [-1.0, 1.0].map(|sign| sign * ((1 << power) as f32 - 0.5) / METRE));
        let near_ties = ties.flat_map(|tie| [tie.next_down(), tie, tie.next_up()]);
        let any = (0..40_000).map(|index| f32::from_bits(Key::new(1).at(index).bits())).filter(|value| !value.is_nan());
        let values: Vec<_> = near_ties.chain(any).chain([f32::INFINITY, f32::NAN]).collect();
        for (word, value) in to_fixed(&values, 12).into_iter().zip(values) {
            assert_eq!(word, (value.clamp(-MAX_HEIGHT_M, MAX_HEIGHT_M) * METRE).round() as i32, "{value}");
        }
    }
}
