//! What a steady flow carries, mixes and loses: `u . grad q - K laplacian q + loss q = source`.
//!
//! Differences are upwind, so `q` never overshoots. Each row is solved exactly as a ring. The rows are swept a fixed
//! number of times, in pairs that mirror each other about the equator, so a world turned over gets the same answer.

use super::mesh::{Map, Mesh, recur};

/// The terms of the equation in one cell and month.
pub struct Terms {
    /// Toward the east and the north, in km a day.
    pub flow: [f32; 2],
    /// `K`, in km2 a day.
    pub mixing: f32,
    /// In a day. It must be above 0.
    pub loss: f32,
    pub source: f32,
}

/// A cell's equation after elimination along its row: the weights of its neighbours, and what it has of its own.
#[derive(Clone, Copy)]
struct Weights<const N: usize> {
    east: [f32; N],
    west: [f32; N],
    north: [f32; N],
    south: [f32; N],
    own: [f32; N],
}

fn eliminate<const N: usize>(mesh: &Mesh, terms: impl Fn(usize, usize, usize) -> Terms) -> Vec<Weights<N>> {
    let none = Weights { east: [0.0; N], west: [0.0; N], north: [0.0; N], south: [0.0; N], own: [0.0; N] };
    let (mut all, mut totals) = (vec![none; mesh.columns * mesh.rows()], vec![[0.0; N]; mesh.columns]);
    for (row, ring) in all.chunks_mut(mesh.columns).enumerate() {
        let (per_width, per_height) = (1.0 / mesh.width_km[row], 1.0 / mesh.height_km);
        // The length of the side shared with another row, as a share of the cell's width.
        let side = |other: usize| mesh.width_km.get(other).map_or(0.0, |km| 0.5 + 0.5 * km * per_width);
        let (north_side, south_side) = (side(row.wrapping_sub(1)), side(row + 1));
        for (column, (cell, total)) in ring.iter_mut().zip(&mut totals).enumerate() {
            for (lane, total) in total.iter_mut().enumerate() {
                let Terms { flow: [east, north], mixing, loss, source } = terms(row * mesh.columns + column, row, lane);
                cell.east[lane] = ((-east).max(0.0) + mixing * per_width) * per_width;
                cell.west[lane] = (east.max(0.0) + mixing * per_width) * per_width;
                cell.north[lane] = ((-north).max(0.0) + mixing * per_height) * per_height * north_side;
                cell.south[lane] = (north.max(0.0) + mixing * per_height) * per_height * south_side;
                cell.own[lane] = source;
                *total = loss + (cell.east[lane] + cell.west[lane]) + (cell.north[lane] + cell.south[lane]);
            }
        }
        // The pivots are a continued fraction round the ring. A first lap forgets where it began.
        let mut before = [0.0; N];
        for (cell, total) in ring.iter().zip(&totals) {
            for lane in 0..N {
                before[lane] = cell.east[lane] / (total[lane] - cell.west[lane] * before[lane]);
            }
        }
        for (cell, total) in ring.iter_mut().zip(&totals) {
            for lane in 0..N {
                let per_pivot = 1.0 / (total[lane] - cell.west[lane] * before[lane]);
                cell.east[lane] *= per_pivot;
                cell.west[lane] *= per_pivot;
                cell.north[lane] *= per_pivot;
                cell.south[lane] *= per_pivot;
                cell.own[lane] *= per_pivot;
            }
            before = cell.east;
        }
    }
    all
}

/// Improves a guess at `q`, given `terms(cell, row, month)`.
pub fn carry<const N: usize>(
    mesh: &Mesh,
    mut q: Map<N>,
    sweeps: usize,
    terms: impl Fn(usize, usize, usize) -> Terms,
) -> Map<N> {
    let (weights, columns, rows) = (eliminate::<N>(mesh, terms), mesh.columns, mesh.rows());
    let (mut solved, pairs) = ([vec![[0.0; N]; columns], vec![[0.0; N]; columns]], rows.div_ceil(2));
    for sweep in 0..sweeps {
        for step in 0..pairs {
            let northern = if sweep % 2 == 0 { step } else { pairs - 1 - step };
            let pair = [northern, rows - 1 - northern];
            for (row, ring) in pair.into_iter().zip(&mut solved) {
                let weights = &weights[row * columns..][..columns];
                let [north, south] = [row.saturating_sub(1), (row + 1).min(rows - 1)].map(|row| &q[row * columns..]);
                for (((value, cell), north), south) in ring.iter_mut().zip(weights).zip(north).zip(south) {
                    for lane in 0..N {
                        value[lane] =
                            cell.own[lane] + (cell.north[lane] * north[lane] + cell.south[lane] * south[lane]);
                    }
                }
                recur::<N, true>(ring, |column| weights[column].west);
                recur::<N, false>(ring, |column| weights[column].east);
            }
            for (row, ring) in pair.into_iter().zip(&solved) {
                q[row * columns..][..columns].copy_from_slice(ring);
            }
        }
    }
    q
}
