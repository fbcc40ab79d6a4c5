//! Vector drawings: what symbols and maps are made of. `kernels::paint` makes pixels of one, and `svg` a file. No GPU.

pub mod bins;
mod boughs;
mod colour;
pub mod lorenz;
pub mod mountain;
mod pen;
pub mod sprite;
pub mod svg;
pub mod text;
pub mod town;
pub mod tree;

use glam::{DVec2, ivec2};

use crate::grid::Grid;
use crate::line::bounds;
pub use colour::{Colour, INK, PAPER, SEA, SHALLOWS, WATER_INK, faint, mix, rgb};
pub use pen::Pen;
use text::Text;

/// A place on a stroke, and half the stroke's width there.
pub type Nib = (DVec2, f64);

/// What a shape covers.
#[derive(Debug, Clone, PartialEq)]
pub enum Form {
    /// All that these rings wind round. A hole runs the other way.
    Fill(Vec<Vec<DVec2>>),
    /// Lines with round ends. One of a single nib is a disc.
    Strokes(Vec<Vec<Nib>>),
    /// Lettering.
    Text(Text),
}

/// One form in one colour. Its parts do not darken one another where they overlap.
#[derive(Debug, Clone, PartialEq)]
pub struct Shape {
    /// What it covers.
    pub form: Form,
    /// Its colour.
    pub colour: Colour,
}

impl Shape {
    /// The box round all that it covers.
    pub fn bounds(&self) -> [DVec2; 2] {
        match &self.form {
            Form::Fill(rings) => bounds(rings.iter().flatten().copied()),
            Form::Strokes(lines) => bounds(lines.iter().flatten().flat_map(|&(at, half)| [at - half, at + half])),
            Form::Text(text) => bounds(text.corners()),
        }
    }

    /// A copy that is enlarged about the origin by `factor`, and then moved.
    pub fn moved(&self, factor: f64, by: DVec2) -> Self {
        let (mut shape, place) = (self.clone(), |at: DVec2| at * factor + by);
        match &mut shape.form {
            Form::Fill(rings) => rings.iter_mut().flatten().for_each(|at| *at = place(*at)),
            Form::Strokes(lines) => lines.iter_mut().flatten().for_each(|nib| *nib = (place(nib.0), nib.1 * factor)),
            Form::Text(text) => {
                (text.at, text.size, text.bend) = (place(text.at), text.size * factor, text.bend / factor)
            }
        }
        shape
    }
}

/// Shapes, from the bottom up.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Drawing {
    /// Each is painted over those before it.
    pub shapes: Vec<Shape>,
    /// The index of the first shape of each named group.
    pub groups: Vec<(usize, &'static str)>,
}

impl Drawing {
    /// Names the shapes that follow, for someone who edits the SVG.
    pub fn group(&mut self, name: &'static str) {
        self.groups.push((self.shapes.len(), name));
    }

    /// Adds what `draw` draws, again on the far side wherever it crosses a wrapped side. `size` is that of `grid` here.
    pub fn wrapped(&mut self, grid: Grid, size: DVec2, draw: impl FnOnce(&mut Self)) {
        let first = self.shapes.len();
        draw(self);
        for shape in self.shapes.split_off(first) {
            let [first, last] = shape.bounds().map(|corner| grid.where_wrapped((corner / size).floor()).as_ivec2());
            for turns in (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| ivec2(x, y))) {
                self.shapes.push(shape.moved(1.0, -turns.as_dvec2() * size));
            }
        }
    }
}

/// How a symbol is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Look {
    /// Outlined in ink and washed with pale colour, for the illustrated map.
    Inked,
    /// In full colour, with as much detail as suits a width of this many pixels.
    Painted(f64),
}
