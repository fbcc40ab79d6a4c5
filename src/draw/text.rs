//! Lettering in DejaVu Serif.

use glam::{DVec2, dvec2};
use swash::FontRef;
use swash::scale::ScaleContext;
use swash::shape::ShapeContext;
use swash::zeno::{Command, PathData, Vector};

use super::Colour;
use crate::line::{between, bounds, rectangle};

/// The height of a line's middle above its baseline, in ems.
pub const MIDDLE: f64 = 0.3;
/// From a line's middle to the top of its accents and the bottom of its tails, in ems.
const HALF_HEIGHT: f64 = 0.6;
/// How far a halo reaches past the letters, in ems.
pub const HALO: f64 = 0.14;

/// A cut of the typeface.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Face {
    /// Upright.
    Regular,
    /// Upright and heavy.
    Bold,
    /// Sloped.
    Italic,
}

impl Face {
    fn font(self) -> FontRef<'static> {
        let bytes = match self {
            Self::Regular => dejavu::serif::regular(),
            Self::Bold => dejavu::serif::bold(),
            Self::Italic => dejavu::serif::italic(),
        };
        FontRef::from_index(bytes, 0).expect("the fonts in the binary are tested")
    }

    /// The first character of `words` that this face has no glyph for.
    pub fn lacks(self, words: &str) -> Option<char> {
        let glyphs = self.font().charmap();
        words.chars().find(|&letter| glyphs.map(letter) == 0)
    }
}

/// One line of lettering.
#[derive(Debug, Clone, PartialEq)]
pub struct Text {
    /// What it says.
    pub words: String,
    /// Its face.
    pub face: Face,
    /// Its em.
    pub size: f64,
    /// Its middle.
    pub at: DVec2,
    /// The unit vector along which it reads.
    pub along: DVec2,
    /// The radians by which it turns clockwise in a unit of its length.
    pub bend: f64,
    /// The colour of a rim that keeps it clear of what lies under it.
    pub halo: Option<Colour>,
    /// Its width, in ems.
    width: f64,
    /// Each glyph, and its origin in ems from the start of the baseline.
    glyphs: Vec<(u16, DVec2)>,
}

impl Text {
    /// Level text at the origin, with `tracking` ems added between its letters.
    pub fn new(words: &str, face: Face, size: f64, tracking: f64) -> Self {
        let face = if face.lacks(words).is_some() { Face::Regular } else { face };
        let (font, mut context) = (face.font(), ShapeContext::new());
        let em = f64::from(font.metrics(&[]).units_per_em);
        let mut shaper = context.builder(font).features([("liga", 0)]).build();
        shaper.add_str(words);
        let (mut glyphs, mut width) = (Vec::new(), -tracking);
        shaper.shape_with(|cluster| {
            width += tracking;
            for glyph in cluster.glyphs {
                glyphs.push((glyph.id, dvec2(width + f64::from(glyph.x) / em, -f64::from(glyph.y) / em)));
                // A reader of the SVG takes what is missing here from another font, in which it may be an em wide.
                width += if glyph.id == 0 { 1.0 } else { f64::from(glyph.advance) / em };
            }
        });
        Self { words: words.into(), face, size, at: DVec2::ZERO, along: DVec2::X, bend: 0.0, halo: None, width, glyphs }
    }

    /// From the first letter to the last.
    pub fn width(&self) -> f64 {
        self.width * self.size
    }

    /// Half its width and height, with its halo.
    pub fn reach(&self) -> DVec2 {
        dvec2((self.width / 2.0 + HALO) * self.size, HALF_HEIGHT * self.size)
    }

    /// Where its bend takes a place that is given along and across the line, from its middle.
    pub fn bent(&self, local: DVec2) -> DVec2 {
        if self.bend == 0.0 {
            return local;
        }
        let ((sine, cosine), radius) = (libm::sincos(self.bend * local.x), 1.0 / self.bend);
        dvec2((radius - local.y) * sine, radius - (radius - local.y) * cosine)
    }

    /// A place given along and across the straight line through its middle.
    pub fn place(&self, local: DVec2) -> DVec2 {
        self.at + self.along * local.x + self.along.perp() * local.y
    }

    /// Each character, with how far it starts from the middle. None unless each is one glyph of the font, and so can be
    /// set apart from the others.
    pub fn letters(&self) -> Option<impl Iterator<Item = (char, f64)>> {
        let is_plain = self.words.chars().count() == self.glyphs.len()
            && self.glyphs.iter().all(|glyph| glyph.0 != 0)
            && self.glyphs.is_sorted_by(|a, b| a.1.x < b.1.x);
        let starts = self.glyphs.iter().map(|glyph| (glyph.1.x - self.width / 2.0) * self.size);
        is_plain.then(|| self.words.chars().zip(starts))
    }

    /// The corners of its box, in order.
    pub fn corners(&self) -> [DVec2; 4] {
        let (reach, middle) = (self.reach(), self.reach().with_x(0.0));
        let [low, high] = bounds(rectangle(-reach, reach).into_iter().chain([middle, -middle]).map(|at| self.bent(at)));
        rectangle(low, high).map(|corner| self.place(corner))
    }

    /// The outlines of its letters.
    pub fn rings(&self) -> Vec<Vec<DVec2>> {
        let (font, mut context) = (self.face.font(), ScaleContext::new());
        let em = f64::from(font.metrics(&[]).units_per_em);
        let (mut scaler, mut rings) = (context.builder(font).build(), Vec::<Vec<DVec2>>::new());
        for &(glyph, origin) in &self.glyphs {
            let Some(outline) = scaler.scale_outline(glyph) else { continue };
            let place = |point: Vector| {
                let ems = origin + dvec2(point.x.into(), (-point.y).into()) * (1.0 / em);
                self.place(self.bent((ems + dvec2(-self.width / 2.0, MIDDLE)) * self.size))
            };
            for command in outline.path().commands() {
                match (command, rings.last_mut()) {
                    (Command::MoveTo(to), _) => rings.push(vec![place(to)]),
                    (Command::LineTo(to) | Command::CurveTo(_, _, to), Some(ring)) => ring.push(place(to)),
                    (Command::QuadTo(pull, to), Some(ring)) => {
                        let (from, pull, to) = (ring[ring.len() - 1], place(pull), place(to));
                        let on_curve = |t: f64| between(between(from, pull, t), between(pull, to, t), t);
                        ring.extend((1..=6).map(|step| on_curve(f64::from(step) / 6.0)));
                    }
                    _ => {}
                }
            }
        }
        rings
    }
}
