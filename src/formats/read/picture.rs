//! One sample from the channels of a picture's pixel.

use super::{Outcome, fault};

/// How far channels may differ, as a share of full scale, in a pixel that is still grey. It allows for dithering.
const GREY: f32 = 2.5 / 255.0;
/// How far they must differ for paint to count as a colour.
const PAINTED: f32 = 0.1;

/// How to read pixels.
#[derive(Debug, Clone, Copy)]
pub struct Picture {
    /// The value of white.
    pub white: f32,
    /// Whether the picture is a painted land mask.
    pub mask: bool,
}

impl Picture {
    /// From grey, grey and alpha, RGB or RGBA.
    pub fn sample(self, pixel: &[f32]) -> Outcome<f32> {
        let (colour, alpha) = pixel.split_at(if pixel.len() < 3 { 1 } else { 3 });
        if self.mask && alpha.first().is_some_and(|&alpha| alpha < self.white / 2.0) {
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
                 Export the heights themselves, best as 16-bit grey"
            );
        }
        Ok(red)
    }
}
