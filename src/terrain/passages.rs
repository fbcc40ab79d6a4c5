//! Makes one dungeon of many caves, and finds its two ends.

use std::collections::VecDeque;

use crate::grid::Grid;
use crate::random::Key;

const UNSEEN: u32 = u32::MAX;

/// Which cells of a grid can be walked on. Steps go through sides, never corners.
pub struct Floor {
    /// The grid.
    pub grid: Grid,
    /// Row by row.
    pub open: Vec<bool>,
}

impl Floor {
    /// The four cells beside one, in an order that `turn` sets.
    fn beside(&self, cell: usize, turn: usize) -> impl Iterator<Item = usize> + use<> {
        let (grid, [x, y]) = (self.grid, self.grid.cell(cell));
        let sides = [[x + 1, y], [x, y + 1], [x - 1, y], [x, y - 1]];
        (0..4).filter_map(move |side| grid.index(sides[(side + turn) % 4]))
    }

    /// Digs from the first cave to the nearest other, then from those two to the next, until all are joined.
    pub fn connect(&mut self, key: Key) {
        let Some(first) = self.open.iter().position(|open| *open) else { return };
        // The cells of rock between each cell and the joined floor, and the next cell on the way there.
        let (mut rock, mut back) = (vec![UNSEEN; self.open.len()], vec![UNSEEN; self.open.len()]);
        // Cells to go on from, by that depth.
        let (mut queues, mut depth) = (vec![VecDeque::from([first])], 0);
        rock[first] = 0;
        while let Some(queue) = queues.get_mut(depth) {
            let Some(cell) = queue.pop_front() else {
                depth += 1;
                continue;
            };
            for other in self.beside(cell, key.at(cell as u64).bits() as usize) {
                if self.open[other] && rock[other] != 0 {
                    let mut next = other;
                    back[other] = cell as u32;
                    while rock[next] != 0 {
                        (self.open[next], rock[next]) = (true, 0);
                        queues[0].push_back(next);
                        next = back[next] as usize;
                    }
                    depth = 0;
                } else if rock[cell] + 1 < rock[other] {
                    (rock[other], back[other]) = (rock[cell] + 1, cell as u32);
                    queues.resize_with(queues.len().max(rock[other] as usize + 1), VecDeque::new);
                    queues[rock[other] as usize].push_back(other);
                }
            }
        }
    }

    /// The cell that is the longest walk from `start`, and the steps to it.
    fn furthest(&self, start: usize) -> (usize, u32) {
        let (mut seen, mut queue) = (vec![false; self.open.len()], VecDeque::from([(start, 0)]));
        let mut last = (start, 0);
        seen[start] = true;
        while let Some((cell, steps)) = queue.pop_front() {
            last = (cell, steps);
            let new = |&other: &usize| self.open[other] && !std::mem::replace(&mut seen[other], true);
            queue.extend(self.beside(cell, 0).filter(new).map(|other| (other, steps + 1)));
        }
        last
    }

    /// An entrance and an exit about as far apart as any two cells, and the steps between them.
    pub fn ends(&self) -> Option<([usize; 2], u32)> {
        let entrance = self.furthest(self.open.iter().position(|open| *open)?).0;
        let (exit, steps) = self.furthest(entrance);
        Some(([entrance, exit], steps))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Edges;

    #[test]
    fn two_caves_are_joined_by_the_shortest_passage() {
        let grid = Grid::new([12, 1], Edges::WrapX);
        let mut floor = Floor { grid, open: (0..12).map(|x| [1, 2, 9].contains(&x)).collect() };
        floor.connect(Key::new(0));
        assert_eq!((0..12).filter(|&x| floor.open[x]).collect::<Vec<_>>(), [0, 1, 2, 9, 10, 11]);
        assert_eq!(floor.ends(), Some(([9, 2], 5)));
    }

    #[test]
    fn scattered_floor_becomes_one_piece_and_loses_nothing() {
        for seed in 0..40 {
            let (grid, key) = (Grid::new([31, 17], [Edges::Clamp, Edges::WrapBoth][seed as usize % 2]), Key::new(seed));
            let before: Vec<_> =
                (0..grid.cells()).map(|cell| key.at(cell as u64).share() < 0.02 * (seed + 1) as f64).collect();
            let mut floor = Floor { grid, open: before.clone() };
            floor.connect(key);
            let cells: Vec<_> = (0..grid.cells()).filter(|&cell| floor.open[cell]).collect();
            let beside = |&cell: &usize| floor.beside(cell, 0).filter(|&other| floor.open[other]).collect::<Vec<_>>();
            assert_eq!(pathfinding::prelude::connected_components(&cells, beside).len(), 1);
            assert!(before.iter().zip(&floor.open).all(|(before, after)| *after || !before));
        }
    }
}
