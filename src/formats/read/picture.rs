//! One sample from the channels of a picture's pixel.

use super::{Encoding, Outcome, ReadOptions, Stated, fault};

/// Why a colour encoding cannot apply.
pub const NOT_ENCODED: &str = "it is not a PNG or TIFF of 8-bit red, green and blue, so that --encoding does not apply";

/// How far channels may differ, as a share of full scale, in a pixel that is still grey. It allows for dithering.
const GREY: f32 = 2.5 / 255.0;
/// How far they must differ for paint to count as a colour.
const PAINTED: f32 = 0.1;

/// How to read pixels.
#[derive(Debug, Clone, Copy)]
pub struct Picture {
    /// The value of white.
    white: f32,
    /// Whether the picture is a painted land mask.
    mask: bool,
    /// Whether a transparent pixel is a void.
    uses_alpha: bool,
    /// What its colours stand for, if they encode heights.
    colours: Option<Stated>,
}

impl Picture {
    /// For a picture whose channels run up to `white`.
    pub fn new(white: f32, options: &ReadOptions) -> Self {
        Self { white, mask: options.mask, uses_alpha: true, colours: options.encoding.and_then(Encoding::colours) }
    }

    /// The same, where the last channel does not say what is transparent.
    pub fn opaque(self) -> Self {
        Self { uses_alpha: false, ..self }
    }

    /// One sample for each pixel of a row.
    pub fn row(self, stored: Vec<f32>, channels: usize) -> Outcome<Vec<f32>> {
        if channels == 1 && self.colours.is_none() {
            return Ok(stored);
        }
        stored.chunks_exact(channels).map(|pixel| self.sample(pixel)).collect()
    }

    /// The three channels as one number. Black and transparent are voids, and as a mask, land is above 0 m.
    fn decoded(self, pixel: &[f32], colours: Stated) -> Outcome<f32> {
        let &[red, green, blue, ref alpha @ ..] = pixel else { fault!("{NOT_ENCODED}") };
        Ok(match 65536.0 * red + 256.0 * green + blue {
            number if number == 0.0 || alpha == [0.0] => f32::NAN,
            number if self.mask => (f64::from(number) * colours.scale + colours.offset > 0.001).into(),
            number => number,
        })
    }

    /// From grey, grey and alpha, RGB or RGBA.
    pub fn sample(self, pixel: &[f32]) -> Outcome<f32> {
        if let Some(colours) = self.colours {
            return self.decoded(pixel, colours);
        }
        let (colour, alpha) = pixel.split_at(if pixel.len() < 3 { 1 } else { 3 });
        let is_clear = |&alpha: &f32| if self.mask { alpha < self.white / 2.0 } else { alpha == 0.0 };
        if self.uses_alpha && alpha.first().is_some_and(is_clear) {
            return Ok(f32::NAN);
        }
        let &[red, green, blue] = colour else { return Ok(colour[0]) };
        let spread = red.max(green).max(blue) - red.min(green).min(blue);
        if self.mask && spread > PAINTED * self.white {
            // Blue ranks below black and other colours above white, so either stands out against any grey.
            return Ok(if blue > red && blue >= 0.9 * green { -self.white } else { 2.0 * self.white });
        }
        if !self.mask && spread > GREY * self.white.max(red.abs()) {
            fault!(
                "it is a colour picture (one pixel has red {red}, green {green} and blue {blue}), but a height map is grey. \
                 If its colours encode heights, give --encoding terrarium or --encoding terrain-rgb. \
                 Otherwise export the heights themselves, best as 16-bit grey"
            );
        }
        Ok(red)
    }
}
