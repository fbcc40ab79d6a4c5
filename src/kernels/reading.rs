//! How the words of fields become the samples of a layer.

use crate::error::Result;
use crate::gpu::{Field, Run, shader};
use crate::grid::Region;
use crate::layer::Samples;
use crate::units::{METRE, Q12};

const ANY: [i32; 2] = [i32::MIN, i32::MAX];
const ONE: i32 = 1 << Q12;

/// A layer's samples, still on the GPU. [`Self::pack`] brings them to the host.
pub struct Reading {
    /// One for each band.
    pub(super) fields: Vec<Field>,
    pub(super) form: Form,
    /// Words are kept within this.
    pub(super) range: [i32; 2],
}

#[derive(Clone, Copy)]
pub(super) enum Form {
    /// Floats: each band's word times its sign, and then times `factor`.
    Measured { signs: [i32; 2], factor: f32 },
    /// The bits of floats.
    Verbatim,
    /// The low bytes of `(word * times + plus) >> shift`.
    Whole { times: i32, plus: i32, shift: u32 },
}

/// Of the shore.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Land,
    Sea,
}

impl Reading {
    fn measured(field: &Field, sign: i32, range: [i32; 2]) -> Self {
        Self { fields: vec![field.clone()], form: Form::Measured { signs: [sign; 2], factor: 1.0 / METRE }, range }
    }

    fn whole(field: &Field, range: [i32; 2], [times, plus]: [i32; 2], shift: u32) -> Self {
        Self { fields: vec![field.clone()], form: Form::Whole { times, plus, shift }, range }
    }

    /// From Q12 numbers.
    pub fn numbers(field: &Field) -> Self {
        Self::measured(field, 1, ANY)
    }

    /// The field, if this came from [`Self::numbers`].
    pub(super) fn as_numbers(&self) -> Option<&Field> {
        let is_plain = matches!(self.form, Form::Measured { signs: [1, 1], .. }) && self.range == ANY;
        self.fields.first().filter(|_| is_plain && self.fields.len() == 1)
    }

    /// From Q12 numbers: how far each lies on the side of zero that `sign` gives.
    pub fn beyond_zero(field: &Field, sign: i32) -> Self {
        Self::measured(field, sign, [0, i32::MAX])
    }

    /// From Q12 numbers, kept between 0 and 1.
    pub fn fractions(field: &Field) -> Self {
        Self::measured(field, 1, [0, ONE])
    }

    /// From two fields of Q12 numbers, as two channels: each times its sign and `scale`, which is not negative.
    pub fn vectors(parts: [Field; 2], scale: f32, signs: [i32; 2]) -> Self {
        Self { fields: parts.into(), form: Form::Measured { signs, factor: scale / METRE }, range: ANY }
    }

    /// From the bits of floats.
    pub fn floats(field: &Field) -> Self {
        Self { fields: vec![field.clone()], form: Form::Verbatim, range: ANY }
    }

    /// From Q16 shares.
    pub fn shares(field: &Field) -> Self {
        Self::whole(field, [0, u16::MAX.into()], [1, 0], 0)
    }

    /// From Q12 shares, out of 255.
    pub fn weights(field: &Field) -> Self {
        Self::whole(field, ANY, [255, ONE / 2], Q12)
    }

    /// 255 where the field is above zero.
    pub fn mask(field: &Field) -> Self {
        Self::whole(field, [0, 1], [255, 0], 0)
    }

    /// The last of four packed bytes.
    pub fn last_byte(field: &Field) -> Self {
        Self::whole(field, ANY, [1, 0], 24)
    }

    /// The first of four packed bytes, as many as the layer has channels.
    pub fn bytes(field: &Field) -> Self {
        Self::whole(field, ANY, [1, 0], 0)
    }

    /// The same, with 0 wherever `height` is not on that `side` of the shore.
    pub fn on_one_side(self, run: &Run, height: &Field, side: Side, region: Region) -> Result<Self> {
        let keep = |source| {
            let kernel = run.kernel(shader!("picture/one_side")).read("source", source).read("height", height);
            kernel.set("land", side == Side::Land).make(region)
        };
        Ok(Self { fields: self.fields.iter().map(keep).collect::<Result<_>>()?, ..self })
    }
}

/// The first `N` packed bytes of each cell of a picture, which is waited for.
pub fn pixels<const N: usize>(run: &Run, picture: &Field) -> Result<Samples>
where
    [u8; N]: bytemuck::Pod,
{
    let pixel = |_, word: i32| -> [u8; N] { std::array::from_fn(|at| (word >> (8 * at)) as u8) };
    Ok(Samples::U8(run.download_as(&[(picture, picture.region)], pixel)?.swap_remove(0).into_flattened()))
}
