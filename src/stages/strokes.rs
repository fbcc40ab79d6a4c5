//! The sides of drawn shapes as `lib/strokes.wgsl` reads them, for one tile.

use glam::{DVec2, IVec2};

use crate::error::{Error, Result};
use crate::gpu::{Dispatch, Field};
use crate::kernels::table::{ROW_BITS, table};
use crate::line::bounds;
use crate::pipeline::StageContext;
use crate::terrain::raster::each;
use crate::terrain::shape::{Shape, along, is_inside};
use crate::units::{fixed, pack_pair, q12};

/// A bin is a square of 2 to this power of cells.
const BIN_BITS: u32 = 4;
/// The bits of a bin that hold the length of its list. Above them are one that says that it lies inside a ring, and
/// then where its list starts.
const LENGTH_BITS: u32 = 11;
const MAX_STROKES: usize = 1 << 19;
const STROKE_WORDS: usize = 8;
/// No stroke is further from a cell of its bin than this many units, so that products fit 32 bits.
const SPAN_UNITS: f64 = 8192.0;
/// A corner is sharp if the cosine of its turn is less.
const SHARP_COSINE: f64 = 0.5;

/// A side of a shape, and how far it is moved round a wrapped world.
#[derive(Clone, Copy)]
struct Stroke<'a> {
    shape: &'a Shape,
    levels: &'a [f32],
    side: usize,
    turn: DVec2,
}

impl Stroke<'_> {
    /// Its words, for the part of it that is within `span_m` of `centre`. North is up.
    fn words(&self, centre: DVec2, span_m: f64, unit_m: f64) -> [i32; STROKE_WORDS] {
        let (Self { shape, levels, side, .. }, sides) = (*self, self.shape.sides());
        let [from, to] = shape.side(side).map(|at| at + self.turn - centre);
        let (length_m, way) = (from.distance(to), (to - from).normalize_or(DVec2::X));
        let ends_m = [-span_m, span_m].map(|by_m| (by_m - from.dot(way)).clamp(0.0, length_m));
        let level =
            |at_m: f64| if levels.is_empty() { 0.0 } else { along(levels, side as f64 + at_m / length_m.max(1e-9)) };
        // Off a sharp corner, the side that a place is on says nothing. It is inside if the ring turns right there.
        let corner = |first: usize| {
            let [before, after] =
                [first, first + 1].map(|side| shape.side(side % sides)).map(|[a, b]| (b - a).normalize());
            i32::from(before.dot(after) < SHARP_COSINE) << 1 | i32::from(before.perp_dot(after) < 0.0)
        };
        let corners = if shape.is_ring { 16 | corner(side + sides - 1) | corner(side) << 2 } else { 0 };
        let [east, north] = ((from + way * ends_m[0]) / unit_m).round().as_ivec2().to_array();
        let [first, last] = ends_m.map(|at_m| q12(level(at_m).into()));
        let length = ((ends_m[1] - ends_m[0]) / unit_m).round().max(1.0) as i32;
        [east, north, pack_pair(way.to_array().map(|part| fixed(part, 14))), length, first, last, corners, 0]
    }
}

/// The tables.
pub struct Strokes {
    bins: Field,
    strokes: Field,
    /// The length that the shader counts in.
    pub unit_m: f64,
    cell_m: DVec2,
    longest: usize,
}

impl Strokes {
    /// Of shapes, each with the level of its points or with none. None if no cell of the region is in or within
    /// `reach_m` of one. A bin lists only what may be nearest, unless it is to list `all` that is in reach.
    pub fn near<'a>(
        context: &StageContext,
        shapes: impl Iterator<Item = (&'a Shape, &'a [f32])>,
        reach_m: f64,
        all: bool,
    ) -> Result<Option<Self>> {
        let (region, side) = (context.region, 1i64 << BIN_BITS);
        let (plane, grid) = (context.ladder.plane(region.grid), region.grid.map(|cells| cells.div_ceil(side as u32)));
        let [first, last] = region.corners().map(|corner| corner.to_array().map(|at| at as i64 / side));
        // The last bin before a seam may be a narrow one, so a region that crosses it takes one more.
        let bins = grid.region(first, last.map(|at| at + 2));
        let centre = |bin: [u32; 2]| {
            let bin = grid.nearest([0, 1].map(|axis| (bins.origin[axis] + bin[axis]) as i32));
            plane.place((IVec2::from(bin.map(|at| at as i32)).as_dvec2() + 0.5) * side as f64)
        };
        let radius_m = plane.cell_m().length() * side as f64 / 2.0;
        let (listed_m, unit_m) = (reach_m + 3.0 * radius_m, (reach_m + 4.0 * radius_m) / SPAN_UNITS);
        let copies =
            shapes.flat_map(|(shape, levels)| plane.turns().into_iter().map(move |turn| (shape, levels, turn)));
        let copies: Vec<_> = copies.collect();

        let rows = each(bins.size[1] as usize, |y| {
            let north_m = centre([0, y as u32]).y;
            let sides = copies.iter().flat_map(|&(shape, levels, turn)| {
                (0..shape.sides()).map(move |side| Stroke { shape, levels, side, turn })
            });
            let in_row = |stroke: &Stroke| {
                let [low, high] = bounds(stroke.shape.side(stroke.side)).map(|corner| corner.y + stroke.turn.y);
                (low - listed_m..=high + listed_m).contains(&north_m)
            };
            let strokes: Vec<_> = sides.filter(in_row).collect();
            let rings: Vec<_> =
                copies.iter().map(|(shape, _, turn)| (shape.crossings(north_m - turn.y), turn.x)).collect();
            let bin = |x: u32| {
                let at = centre([x, y as u32]);
                let mut near: Vec<_> =
                    strokes.iter().map(|own| (own.shape.away_m(own.side, at - own.turn), own)).collect();
                let least_m = near.iter().map(|own| own.0).fold(f64::MAX, f64::min);
                let furthest_m = if all { reach_m + radius_m } else { least_m + 2.0 * radius_m };
                near.retain(|own| least_m <= reach_m + radius_m && own.0 <= furthest_m);
                near.sort_by(|a, b| a.0.total_cmp(&b.0));
                let words = near.iter().take((1 << LENGTH_BITS) - 1).map(|own| own.1.words(at, listed_m, unit_m));
                (rings.iter().any(|(crossings, turn_m)| is_inside(crossings, at.x - turn_m)), words.collect::<Vec<_>>())
            };
            (0..bins.size[0]).map(bin).collect::<Vec<_>>()
        });
        let (mut words, mut strokes, mut longest) = (Vec::new(), Vec::new(), 0);
        for (is_inside, listed) in rows.into_iter().flatten() {
            words.push(((strokes.len() << 1 | usize::from(is_inside)) << LENGTH_BITS | listed.len()) as i32);
            longest = longest.max(listed.len());
            strokes.extend(listed);
        }
        if strokes.len() > MAX_STROKES {
            return Err(Error::OutOfMemory(format!("`{}` has too many sides for one tile", context.name())));
        } else if words.iter().all(|&word| word == 0) {
            return Ok(None);
        }
        let (bins, strokes) = (context.run.upload(bins, &words)?, table(context.run, strokes.into_flattened())?);
        Ok(Some(Self { bins, strokes, unit_m, cell_m: plane.cell_m(), longest }))
    }

    /// A length as the shader counts it.
    pub fn units(&self, metres: f64) -> i32 {
        (metres / self.unit_m).round() as i32
    }

    /// `kernel`, with the tables and the member `step_q8` of its parameters.
    pub fn bind<'a>(&self, kernel: Dispatch<'a>) -> Dispatch<'a> {
        kernel
            .constant("ROW_BITS", ROW_BITS)
            .constant("BIN_BITS", BIN_BITS)
            .constant("LENGTH_BITS", LENGTH_BITS)
            .constant("STROKE_WORDS", STROKE_WORDS as u32)
            .read("bins", &self.bins)
            .read("strokes", &self.strokes)
            .set("step_q8", (self.cell_m / self.unit_m).to_array().map(|units| fixed(units, 8)))
            .cost(32 + 4 * self.longest as u32)
    }
}
