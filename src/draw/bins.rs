//! Sorts a drawing into small squares of pixels, as the lists that `paint.wgsl` walks.
//!
//! The squares are fixed to the whole picture, and what one lists does not depend on which others are asked for. So a
//! tile equals the same part of the whole.

use glam::DVec2;

use super::{Colour, Drawing, Form, Nib, Shape};
use crate::grid::Region;
use crate::line::{between, bounds};
use crate::units::pack_pair;

/// Pixels along a square's side. A software driver runs eight neighbours as one.
pub const SIDE: u32 = 8;
/// Edges are placed to 1/256 of a pixel.
const SIDE_Q8: i64 = 256 * SIDE as i64;
/// A square's list is full at this many words, and takes no more of one shape. Lavapipe ends a loop after 65,535 rounds.
const MAX_WORDS: usize = 1 << 15;
/// All the lists are full at this many words.
const MAX_IN_ALL: usize = 6 << 20;
/// In a shape's first word: its parts are strokes, not edges.
pub const STROKED: i32 = 1 << 16;
/// In the same word, the bits below the winding number.
pub const WINDING_SHIFT: u32 = 20;

#[derive(Clone, Default)]
struct Bin {
    words: Vec<i32>,
    /// The number of the shape that was added last, and where its words begin.
    open: (u32, usize),
}

/// The lists of the squares that one region touches.
pub struct Bins {
    /// The first square's column and row.
    pub first: [i64; 2],
    /// Columns and rows of squares.
    pub count: [i64; 2],
    bins: Vec<Bin>,
    /// Pixels for each unit of the drawing.
    scale: DVec2,
    shapes: u32,
    colour: Colour,
    words: usize,
    longest: usize,
}

impl Bins {
    /// Empty lists for `region`, which must not cross a wrapped side.
    pub fn new(region: Region, scale: DVec2) -> Self {
        let first = region.origin.map(|at| i64::from(at / SIDE));
        let count =
            [0, 1].map(|axis| i64::from((region.origin[axis] + region.size[axis]).div_ceil(SIDE)) - first[axis]);
        let bins = vec![Bin::default(); (count[0] * count[1]) as usize];
        Self { first, count, bins, scale, shapes: 0, colour: [0; 4], words: 0, longest: 0 }
    }

    /// Whether the lists must be painted before more is added.
    pub fn is_full(&self) -> bool {
        self.longest >= MAX_WORDS || self.words >= MAX_IN_ALL
    }

    /// Empties the lists into one table: where each begins, where the last ends, then the lists.
    pub fn take(&mut self) -> Vec<i32> {
        let mut table = vec![0; self.bins.len() + 1];
        for (index, bin) in self.bins.iter_mut().enumerate() {
            table[index] = table.len() as i32;
            table.append(&mut bin.words);
        }
        table[self.bins.len()] = table.len() as i32;
        (self.words, self.longest) = (0, 0);
        table
    }

    /// The squares from pixel `low` to pixel `high` along an axis, if they are in the region.
    fn span(&self, axis: usize, low: f64, high: f64) -> std::ops::Range<i64> {
        let square = |pixel: f64| (pixel / f64::from(SIDE)).floor() as i64;
        square(low).max(self.first[axis])..(square(high) + 1).min(self.first[axis] + self.count[axis])
    }

    /// Adds a shape on top.
    pub fn add(&mut self, shape: &Shape) {
        let [low, high] = shape.bounds().map(|corner| corner * self.scale);
        let margin = 2.0 + (high.x - low.x + high.y - low.y) / 2.0 * f64::from(self.scale.x != self.scale.y);
        if (0..2).any(|axis| self.span(axis, low[axis] - margin, high[axis] + margin).is_empty()) {
            return;
        }
        (self.shapes, self.colour) = (self.shapes + 1, shape.colour);
        match &shape.form {
            Form::Fill(rings) => self.fill(rings),
            Form::Strokes(lines) => lines.iter().for_each(|line| self.stroke(line)),
            Form::Text(text) => {
                let mut letters = Drawing::default();
                letters.pen(DVec2::ZERO, 1.0).letters(text, shape.colour);
                letters.shapes.iter().for_each(|shape| self.add(shape));
            }
        }
    }

    /// Adds one part of the current shape to a square, or with no `part` only the shape's two words.
    fn push(&mut self, [x, y]: [i64; 2], header: i32, part: &[i32]) {
        let bin = &mut self.bins[((y - self.first[1]) * self.count[0] + x - self.first[0]) as usize];
        if bin.open.0 != self.shapes {
            bin.open = (self.shapes, bin.words.len());
            bin.words.extend([header, i32::from_le_bytes(self.colour)]);
        }
        if bin.words.len() - bin.open.1 < MAX_WORDS {
            bin.words[bin.open.1] += part.len() as i32;
            bin.words.extend(part);
        }
        (self.words, self.longest) = (self.words + part.len() + 2, self.longest.max(bin.words.len()));
    }

    fn stroke(&mut self, line: &[Nib]) {
        let widen = (self.scale.x * self.scale.y).sqrt();
        let mut from = (line[0].0 * self.scale, line[0].1 * widen);
        for (index, &(at, half)) in line.iter().enumerate().skip(usize::from(line.len() > 1)) {
            let to = (at * self.scale, half * widen);
            if index + 1 == line.len() || from.0.distance(to.0) > 0.5 {
                self.segment(std::mem::replace(&mut from, to), to);
            }
        }
    }

    /// Gives each square the stretch of a segment that lies beside it, so that its numbers stay small.
    fn segment(&mut self, (from, near_half): Nib, (to, far_half): Nib) {
        /// From a square's centre to its furthest pixel's, with room to spare.
        const REACH: f64 = 0.7 * SIDE as f64;
        let (size, widest) = (from.distance(to), near_half.max(far_half));
        let along = if size > 1e-6 { (to - from) / size } else { DVec2::X };
        let [low, high] = bounds([from, to]);
        let spans = [0, 1].map(|axis| self.span(axis, low[axis] - widest - 1.0, high[axis] + widest + 1.0));
        // Places are in 1/64 of a pixel, or coarser for a stroke so wide that they would not fit.
        let shift = ((widest / 100.0) as u32).checked_ilog2().unwrap_or(0).min(6);
        let units = |pixels: f64| (pixels * f64::from(64u32 >> shift)).round().clamp(-15_000.0, 15_000.0) as i32;
        let half_at = |way: f64| near_half + (far_half - near_half) * way / size.max(1e-6);
        for square in spans[1].clone().flat_map(|y| spans[0].clone().map(move |x| [x, y])) {
            let corner = DVec2::from(square.map(|at| (at * i64::from(SIDE)) as f64));
            let centre = corner + f64::from(SIDE) / 2.0;
            let way = (centre - from).dot(along);
            let [start, middle, end] = [-REACH, 0.0, REACH].map(|by| (way + by).clamp(0.0, size));
            let place = |way: f64| between(from, to, way / size.max(1e-6));
            if centre.distance(place(middle)) > half_at(start).max(half_at(end)) + REACH {
                continue;
            }
            let (first, toward) = (place(start) - corner, (along * 4096.0).round());
            let taper = ((half_at(end) - half_at(start)) / (end - start).max(1e-3) * 256.0).round();
            let pairs = [
                first.to_array().map(units),
                toward.as_ivec2().into(),
                [end - start, half_at(start)].map(units),
                [taper.clamp(-30_000.0, 30_000.0) as i32, shift as i32],
            ];
            self.push(square, STROKED, &pairs.map(pack_pair));
        }
    }

    /// Cuts an edge, in Q8 pixels, at the sides of the squares. All that is west of the region counts as one column.
    fn cut(&self, from: [i64; 2], to: [i64; 2], pieces: &mut Vec<([i64; 2], [[i64; 2]; 2])>) {
        let on = |[a, b]: [[i64; 2]; 2], axis: usize, at: i64| {
            let mut point = [at; 2];
            let across = 1 - axis;
            point[across] = a[across] + (b[across] - a[across]) * (at - a[axis]) / (b[axis] - a[axis]);
            point
        };
        let clip = |edge: [[i64; 2]; 2], axis: usize, low: i64, high: i64| {
            edge.map(
                |end| if (low..=high).contains(&end[axis]) { end } else { on(edge, axis, end[axis].clamp(low, high)) },
            )
        };
        let squares = |[a, b]: [[i64; 2]; 2], axis: usize, least: i64| {
            let [low, high] = [a[axis].min(b[axis]), a[axis].max(b[axis])].map(|at| at.div_euclid(SIDE_Q8));
            low.max(least)..=high.max(self.first[axis] - 1).min(self.first[axis] + self.count[axis] - 1)
        };
        for y in squares([from, to], 1, self.first[1]) {
            let row = clip([from, to], 1, y * SIDE_Q8, (y + 1) * SIDE_Q8);
            for x in squares(row, 0, self.first[0] - 1) {
                let west = if x < self.first[0] { i64::MIN } else { x * SIDE_Q8 };
                let piece = clip(row, 0, west, (x + 1) * SIDE_Q8).map(|at| [at[0] - x * SIDE_Q8, at[1] - y * SIDE_Q8]);
                if piece[0][1] != piece[1][1] {
                    pieces.push(([y, x], piece));
                }
            }
        }
    }

    /// A pixel's cover is the sum over the edges west of it. Those in squares further west are summed here: they
    /// cancel but for the heights at which the outline crosses into the square.
    fn fill(&mut self, rings: &[Vec<DVec2>]) {
        let mut pieces = Vec::new();
        for ring in rings {
            let mut corners = ring.iter().map(|&at| (at * self.scale * 256.0).to_array().map(|at| at.round() as i64));
            let Some(first) = corners.next() else { continue };
            let mut from = first;
            for to in corners.filter(|to| *to != first) {
                if (to[0] - from[0]).abs().max((to[1] - from[1]).abs()) > 32 {
                    self.cut(std::mem::replace(&mut from, to), to, &mut pieces);
                }
            }
            self.cut(from, first, &mut pieces);
        }
        pieces.sort_unstable();
        for row in pieces.chunk_by(|a, b| a.0[0] == b.0[0]) {
            let (mut steps, mut ahead) = (Vec::<(i64, i64)>::new(), row);
            for x in row[0].0[1]..self.first[0] + self.count[0] {
                let own;
                (own, ahead) = ahead.split_at(ahead.partition_point(|piece| piece.0[1] == x));
                if x >= self.first[0] {
                    self.cover([x, row[0].0[0]], &steps, own.iter().map(|piece| piece.1));
                }
                for (y, turn) in own.iter().flat_map(|(_, [from, to])| [(from[1], 1), (to[1], -1)]) {
                    match steps.binary_search_by_key(&y, |step| step.0) {
                        Ok(found) => steps[found].1 += turn,
                        Err(place) => steps.insert(place, (y, turn)),
                    }
                    steps.retain(|&(y, turns)| turns != 0 && y < SIDE_Q8);
                }
                if steps.is_empty() && ahead.is_empty() {
                    break;
                }
            }
        }
    }

    /// `steps` are where the winding number changes down the square's west side, and by how much.
    fn cover(&mut self, square: [i64; 2], steps: &[(i64, i64)], edges: impl Iterator<Item = [[i64; 2]; 2]>) {
        let winding = steps.first().filter(|step| step.0 == 0).map_or(0, |step| step.1);
        let header = (winding.clamp(-2000, 2000) as i32) << WINDING_SHIFT;
        let sides = steps.iter().filter(|step| step.0 > 0).flat_map(|&(y, turns)| {
            let [from, to] = if turns > 0 { [y, SIDE_Q8] } else { [SIDE_Q8, y] };
            std::iter::repeat_n([[0, from], [0, to]], turns.unsigned_abs() as usize)
        });
        if winding != 0 {
            self.push(square, header, &[]);
        }
        for edge in sides.chain(edges) {
            self.push(square, header, &edge.map(|end| pack_pair(end.map(|at| at as i32))));
        }
    }
}
