//! Presses many small shapes into the world grid, on every core.

use glam::{DVec2, IVec2, UVec2, Vec2, ivec2};
use rayon::prelude::*;

use super::shape::Plane;

/// The rows that one task takes.
const BAND_ROWS: usize = 16;

/// All the ground within some distance of a segment, or of one place.
#[derive(Debug, Clone, Copy)]
pub struct Stamp<T> {
    pub ends: [DVec2; 2],
    pub radius_m: f32,
    /// What the shape needs to know.
    pub own: T,
}

/// A cell under a stamp.
#[derive(Clone, Copy)]
pub struct Touch {
    pub cell: usize,
    /// The share of the way along the segment that it is nearest to.
    pub along: f32,
    /// From there, east and north.
    pub offset_m: Vec2,
    pub away_m: f32,
}

impl<T> Stamp<T> {
    pub fn disc(at: DVec2, radius_m: f32, own: T) -> Self {
        Self { ends: [at; 2], radius_m, own }
    }
}

/// Calls `shape` for each of `cells` under each stamp. A cell meets its stamps in their order.
pub fn press<T: Sync, C: Send>(
    plane: Plane,
    cells: &mut [C],
    stamps: &[Stamp<T>],
    shape: impl Fn(&Stamp<T>, Touch, &mut C) + Sync,
) {
    let (grid, columns) = (plane.grid, plane.grid.size[0] as usize);
    let side = UVec2::from(grid.size).as_ivec2();
    // For each band: each stamp that reaches it, with its box there and the rows by which that was turned.
    let mut bands = vec![Vec::new(); (side.y as usize).div_ceil(BAND_ROWS)];
    for stamp in stamps {
        let ([from, to], reach) = (stamp.ends.map(|end| plane.cells(end)), f64::from(stamp.radius_m) / plane.cell_m());
        let (middle, half) = ((from + to) / 2.0, (from - to).abs() / 2.0 + reach);
        let half = DVec2::select(grid.wraps().into(), half.min((grid.extent() - 1.0) / 2.0), half);
        let [low, high] = [(middle - half).round().as_ivec2(), (middle + half).round().as_ivec2()];
        let [low, high] = [low, high].map(|at| IVec2::select(grid.wraps().into(), at, at.clamp(IVec2::ZERO, side)));
        for y in low.y..high.y {
            bands[y.rem_euclid(side.y) as usize / BAND_ROWS].push((stamp, y, low.x..high.x));
        }
    }
    let step = Vec2::new(plane.cell_m().x as f32, 0.0);
    cells.par_chunks_mut(BAND_ROWS * columns).zip(bands).for_each(|(cells, rows)| {
        for (stamp, y, span) in rows {
            let (row, line) = (y.rem_euclid(side.y) as usize, (stamp.ends[1] - stamp.ends[0]).as_vec2());
            let west = (plane.place(ivec2(span.start, y).as_dvec2() + 0.5) - stamp.ends[0]).as_vec2();
            let per_square_m = 1.0 / line.length_squared().max(1e-12);
            for (x, steps) in span.zip(0..) {
                let from_start = west + steps as f32 * step;
                let along = (from_start.dot(line) * per_square_m).clamp(0.0, 1.0);
                let offset_m = from_start - along * line;
                let away_m = offset_m.length();
                if away_m < stamp.radius_m {
                    let x = if (0..side.x).contains(&x) { x } else { x.rem_euclid(side.x) } as usize;
                    let touch = Touch { cell: row * columns + x, along, offset_m, away_m };
                    shape(stamp, touch, &mut cells[row % BAND_ROWS * columns + x]);
                }
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::{Edges, Grid};
    use crate::line::nearest_on;
    use crate::random::Key;

    #[test]
    fn a_stamp_touches_each_cell_in_its_reach_once_across_any_seam() {
        for (edges, seed) in [Edges::Clamp, Edges::WrapX, Edges::WrapBoth].into_iter().cycle().zip(0..60) {
            let (plane, key) =
                (Plane { grid: Grid::new([50, 37], edges), size_m: [500.0, 555.0].into() }, Key::new(seed));
            let from = plane.size_m * (0.5 + 0.6 * key.signed_pair());
            let stamp = Stamp { ends: [from, from + 60.0 * key.at(7).signed_pair()], radius_m: 90.0, own: () };
            let mut touched = vec![Vec::new(); plane.grid.cells()];
            press(plane, &mut touched, &[stamp], |_, touch, cell| cell.push((touch.cell, touch.away_m)));
            for (cell, touches) in touched.into_iter().enumerate() {
                let places = plane.turns().into_iter().map(|turn| plane.centre(cell) + turn);
                let away_m = places.map(|at| at.distance(nearest_on(stamp.ends, at))).fold(f64::MAX, f64::min) as f32;
                assert_eq!(touches.len(), usize::from(away_m < 90.0), "{edges:?} {seed} {cell}");
                assert!(touches.iter().all(|touch| touch.0 == cell && (touch.1 - away_m).abs() < 1e-3));
            }
        }
    }
}
