//! The preview sheet: each texture lit, first tiled and then pixel for pixel, under its name.

use glam::{DVec2, dvec2};

use super::Texture;
use super::draw::Ground;
use super::finish::Maps;
use super::row::{Row, Sheet};
use super::shrink::{self, View};
use crate::atlas::maps::png;
use crate::atlas::sheet::area;
use crate::draw::text::{Face, Text};
use crate::draw::{Colour, Drawing, Form, Shape, rgb};
use crate::error::{Error, Result};
use crate::gpu::{Field, Run, shader};
use crate::kernels::paint::Painting;
use crate::progress::Cancel;

pub const FILE: &str = "preview.png";
/// Along each side of the tiled square.
const REPEATS: u32 = 4;
/// The least and the most pixels along a square's side, and the most along the sheet's before squares shrink.
const SQUARE: [u32; 2] = [64, 512];
const MAX_SIDE: u32 = 4096;
/// Against a square's side: the gap between two, and the strip for a name.
const GAP_PARTS: u32 = 64;
const STRIP_PARTS: u32 = 14;
const MIN_STRIP: u32 = 12;
/// The letters' size against their strip.
const LETTERS: f64 = 0.6;
const BACKGROUND: Colour = rgb(0x1c1d20);
const LETTERING: Colour = rgb(0xe8e6e0);
const LIGHT_COST: u32 = 120;

pub struct Preview {
    field: Field,
    square: u32,
    columns: u32,
}

impl Preview {
    pub fn new(run: &Run, textures: &[Texture]) -> Result<Self> {
        let count = textures.len() as u32;
        let columns = (count.div_ceil(2) - 1).isqrt() + 1;
        let largest = textures.iter().map(|texture| texture.side).fold(0, u32::max);
        let square = largest.min(MAX_SIDE / (2 * columns)).clamp(SQUARE[0], SQUARE[1]);
        let pitch = Self::pitch(square);
        let size = [columns * pitch[0] + Self::gap(square), count.div_ceil(columns) * pitch[1] + Self::gap(square)];
        let field = run.kernel(shader!("atlas/fill")).set("word", i32::from_le_bytes(BACKGROUND)).make(area(size))?;
        Ok(Self { field, square, columns })
    }

    fn gap(square: u32) -> u32 {
        square / GAP_PARTS
    }

    fn strip(square: u32) -> u32 {
        (square / STRIP_PARTS).max(MIN_STRIP)
    }

    /// From one texture to the next.
    fn pitch(square: u32) -> [u32; 2] {
        [2 * (square + Self::gap(square)), square + Self::strip(square)]
    }

    /// Of the first square of the texture at this place in the plan.
    fn corner(&self, place: usize) -> [u32; 2] {
        let ([across, down], place) = (Self::pitch(self.square), place as u32);
        [place % self.columns * across + Self::gap(self.square), place / self.columns * down + Self::strip(self.square)]
    }

    /// Draws a sheet's textures, which have these `places` in the plan.
    pub fn add(&self, sheet: Sheet, places: &[usize], ground: &Ground, maps: &Maps) -> Result<()> {
        let row = Row::default().costing(LIGHT_COST);
        let lit = (sheet.kernel(shader!("texture/lit"), &vec![&row; sheet.count])?.read("relief", &ground.relief))
            .read("albedo", &maps.albedo)
            .read("surface", &maps.surface)
            .make(sheet.region())?;
        let views = places.iter().enumerate().flat_map(|(slot, &place)| {
            let (source, [x, y]) = (sheet.slots.rect(slot), self.corner(place));
            let beside = [x + self.square + Self::gap(self.square), y];
            [
                View { source, corner: [x, y], span: REPEATS * sheet.side },
                View { source, corner: beside, span: self.square },
            ]
        });
        let views: Vec<_> = views.collect();
        shrink::draw(Sheet::new(sheet.run, self.square, views.len()), &lit, true, &views, &self.field)
    }

    pub fn png(&self, run: &Run, textures: &[Texture], cancel: &Cancel) -> Result<Vec<u8>> {
        let (strip, room) = (f64::from(Self::strip(self.square)), f64::from(2 * self.square));
        let label = |(place, texture): (usize, &Texture)| {
            let words = format!("{}, {} m", texture.name, texture.design.whole.size_m);
            let text = |size: f64| Text::new(&words, Face::Regular, size, 0.0);
            let mut text = text(LETTERS * strip * (room / text(LETTERS * strip).width()).min(1.0));
            text.at = DVec2::from(self.corner(place).map(f64::from)) + dvec2(text.width(), -strip) / 2.0;
            Shape { form: Form::Text(text), colour: LETTERING }
        };
        let drawing = Drawing { shapes: textures.iter().enumerate().map(label).collect(), ..Drawing::default() };
        let region = self.field.region;
        let painted = Painting { drawing: &drawing, scale: DVec2::ONE, ids: false }.over(run, &self.field, region)?;
        png(bytemuck::cast_slice(&run.download(&painted)?), region.size, 3, cancel)
            .map_err(Error::writing(FILE.as_ref()))
    }
}
