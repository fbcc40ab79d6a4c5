//! Adds shapes to a drawing, in a symbol's own coordinates.

use glam::DVec2;

use super::text::{HALO, Text};
use super::{Colour, Drawing, Form, Nib, Shape};
use crate::line::{heading, simplified};

/// Places and widths given to a pen are in its own units.
pub struct Pen<'a> {
    drawing: &'a mut Drawing,
    at: DVec2,
    scale: f64,
}

impl Pen<'_> {
    /// A pen whose origin is at `at`, and whose unit is `scale` of this one's.
    pub fn within(&mut self, at: DVec2, scale: f64) -> Pen<'_> {
        Pen { at: self.place(at), scale: self.scale * scale, drawing: self.drawing }
    }

    fn place(&self, at: DVec2) -> DVec2 {
        self.at + at * self.scale
    }

    /// Fills rings as one shape.
    pub fn areas(&mut self, rings: impl IntoIterator<Item = impl AsRef<[DVec2]>>, colour: Colour) {
        let rings = rings.into_iter().map(|ring| ring.as_ref().iter().map(|&at| self.place(at)).collect());
        let rings: Vec<Vec<_>> = rings.filter(|ring: &Vec<_>| ring.len() > 2).collect();
        self.drawing.shapes.extend((!rings.is_empty()).then_some(Shape { form: Form::Fill(rings), colour }));
    }

    /// Fills one ring.
    pub fn area(&mut self, ring: &[DVec2], colour: Colour) {
        self.areas([ring], colour);
    }

    /// Fills an ellipse.
    pub fn oval(&mut self, centre: DVec2, radii: DVec2, sides: u32, colour: Colour) {
        let ring = (0..sides).map(|side| heading(f64::from(side) / f64::from(sides)));
        self.area(&ring.map(|to| centre + to * radii).collect::<Vec<_>>(), colour);
    }

    /// Draws strokes whose width varies, as one shape.
    pub fn strokes(&mut self, lines: impl IntoIterator<Item = impl IntoIterator<Item = Nib>>, colour: Colour) {
        let nib = |(at, half): Nib| (self.place(at), half * self.scale);
        let lines = lines.into_iter().map(|line| line.into_iter().map(nib).collect());
        let lines: Vec<Vec<_>> = lines.filter(|line: &Vec<_>| !line.is_empty()).collect();
        self.drawing.shapes.extend((!lines.is_empty()).then_some(Shape { form: Form::Strokes(lines), colour }));
    }

    /// Draws lines of one width, as one shape.
    pub fn lines(&mut self, lines: impl IntoIterator<Item = impl AsRef<[DVec2]>>, width: f64, colour: Colour) {
        let nibs = |line: &[DVec2]| line.iter().map(|&at| (at, width / 2.0)).collect::<Vec<_>>();
        self.strokes(lines.into_iter().map(|line| nibs(line.as_ref())), colour);
    }

    /// Draws discs, as one shape.
    pub fn discs(&mut self, discs: impl IntoIterator<Item = Nib>, colour: Colour) {
        self.strokes(discs.into_iter().map(|disc| [disc]), colour);
    }

    /// Draws the halo and letters of `text`, as strokes and fills.
    pub fn letters(&mut self, text: &Text, colour: Colour) {
        let rings = text.rings();
        if let Some(halo) = text.halo {
            let closed = rings.iter().map(|ring| simplified(&[ring, &ring[..1]].concat(), 0.02 * text.size));
            self.lines(closed, 2.0 * HALO * text.size, halo);
        }
        self.areas(&rings, colour);
    }

    /// Draws round a ring.
    pub fn outline(&mut self, ring: &[DVec2], width: f64, colour: Colour) {
        self.lines([[ring, &ring[..ring.len().min(1)]].concat()], width, colour);
    }
}

impl Drawing {
    /// A pen whose origin is at `at`, and whose unit is `scale` of the drawing's.
    pub fn pen(&mut self, at: DVec2, scale: f64) -> Pen<'_> {
        Pen { drawing: self, at, scale }
    }
}
