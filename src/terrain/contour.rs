//! The lines along which a raster passes through a level, by marching squares.

use std::collections::BTreeMap;

use glam::{DVec2, dvec2};

use super::raster::Raster;
use crate::line::between;

/// Closed rings round all that is above `level`, in cells from the north-west corner. Holes run the other way, and the
/// first place is repeated at the end. The raster is taken to go on for `margin` cells past each side.
pub fn rings(raster: &Raster, level: f32, margin: i32) -> Vec<Vec<DVec2>> {
    let [columns, rows] = raster.grid.size.map(|side| side as usize + 2 * margin as usize + 2);
    let mut values = vec![-1e-6; columns * rows];
    for (y, row) in (-margin..).zip(values.chunks_mut(columns).skip(1).take(rows - 2)) {
        (-margin..).zip(&mut row[1..columns - 1]).for_each(|(x, value)| *value = raster.at([x, y]) - level);
    }
    // An edge is twice its first sample's index, plus one if it runs south from there.
    let mut next = BTreeMap::new();
    for first in 0..values.len() - columns - 1 {
        let corners = [first, first + 1, first + columns + 1, first + columns].map(|index| values[index]);
        let above = corners.map(|value| value > 0.0);
        if above == [above[0]; 4] {
            continue;
        }
        let edges = [2 * first, 2 * first + 3, 2 * (first + columns), 2 * first + 1];
        let leaves = |side: usize| above[side % 4] && !above[(side + 1) % 4];
        let enters = |side: &usize| !above[side % 4] && above[(side + 1) % 4];
        // At a saddle, the middle decides which corners are joined.
        let turn = if corners.iter().sum::<f32>() > 0.0 { 1 } else { 3 };
        for side in (0..4).filter(|&side| leaves(side)) {
            next.extend((1..4).map(|step| side + step * turn).find(enters).map(|to| (edges[side], edges[to % 4])));
        }
    }
    let centre = |index: usize| dvec2((index % columns) as f64, (index / columns) as f64) - f64::from(margin) - 0.5;
    let place = |edge: usize| {
        let (from, to) = (edge / 2, edge / 2 + if edge % 2 == 1 { columns } else { 1 });
        between(centre(from), centre(to), (values[from] / (values[from] - values[to])).into())
    };
    let mut rings = Vec::new();
    while let Some((first, second)) = next.pop_first() {
        let rest = std::iter::successors(Some(second), |edge| next.remove(edge));
        rings.push(std::iter::once(first).chain(rest).map(place).collect());
    }
    rings
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::{Edges, Grid};
    use crate::line::course;
    use crate::random::Key;

    fn area(ring: &[DVec2]) -> f64 {
        ring.windows(2).map(|pair| pair[0].perp_dot(pair[1])).sum::<f64>() / 2.0
    }

    #[test]
    fn an_annulus_gives_two_circles_that_run_opposite_ways() {
        let grid = Grid::new([64, 50], Edges::Clamp);
        let from_middle = |cell| grid.centre(cell).distance(dvec2(30.0, 25.0)) as f32;
        let found = rings(&Raster::from_fn(grid, |cell| -(from_middle(cell) - 15.0).abs()), -5.0, 2);
        let pi = std::f64::consts::PI;
        assert_eq!(found.len(), 2);
        assert!((course(&found[0]) - 40.0 * pi).abs() < 0.1 && (course(&found[1]) - 20.0 * pi).abs() < 0.1);
        assert!((area(&found[0]) + area(&found[1]) - 300.0 * pi).abs() < 0.5);
    }

    #[test]
    fn the_rings_of_white_noise_are_closed_and_hold_half_of_it() {
        for (seed, edges) in [(0, Edges::Clamp), (1, Edges::WrapX), (2, Edges::WrapBoth)] {
            let noise = Raster::from_fn(Grid::new([60, 40], edges), |cell| Key::new(seed).at(cell as u64).unit());
            let found = rings(&noise, 0.5, 1);
            assert!(found.iter().all(|ring| ring.len() > 4 && ring.first() == ring.last()));
            assert!((found.iter().map(|ring| area(ring)).sum::<f64>() / (62.0 * 42.0) - 0.5).abs() < 0.06);
        }
    }
}
