//! Turns the cells of states into lines. Two neighbours share each line place for place, so they leave no gap.

use std::collections::{BTreeMap, BTreeSet};

use glam::{BVec2, DVec2, IVec2, dvec2, ivec2};

use super::land::Land;
use crate::line::{between, course, nearest_on, relaxed, rounded, simplified, spaced};
use crate::random::Key;
use crate::terrain::raster::{each, ramp};
use crate::terrain::river_line::Point;

/// The id of what lies past a side of the map, wrapped or not.
const BEYOND: u16 = u16::MAX;
/// The widths of the bends that are added to a border, in cells, and how far each moves it against its width.
const BENDS: ([f64; 3], f64) = ([2.9, 1.1, 0.45], 0.13);
/// A border is drawn onto a river from the first of these distances, in cells, and lies on it from the second.
const RIVER_PULL: [f32; 2] = [1.5, 1.0];
/// The cells between the places of a line while it is bent, and how far it may then stray.
const STEP: f64 = 0.2;
const TOLERANCE: f64 = 0.01;

/// A line between two ids, from one meeting of three to the next.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct Border {
    pub line: Vec<DVec2>,
    pub between: [u8; 2],
}

/// A corner of cells, and the unit step from it along a side.
type Side = [[i32; 2]; 2];

/// The ids of cells.
struct Patchwork<'a> {
    land: &'a Land,
    owner: &'a [u8],
}

impl Patchwork<'_> {
    /// The last cell before a seam counts as the first after it, so that a border meets itself there.
    fn id(&self, cell: IVec2) -> u16 {
        let (grid, size) = (self.land.grid(), self.land.size().as_ivec2());
        if (cell.cmplt(IVec2::ZERO) | cell.cmpge(size)).any() {
            return BEYOND;
        }
        let cell = IVec2::select(cell.cmpeq(size - 1) & BVec2::from(grid.wraps()), IVec2::ZERO, cell);
        self.owner[(cell.y * size.x + cell.x) as usize].into()
    }

    /// The ids to the right and to the left of a side.
    fn beside(&self, corner: IVec2, step: IVec2) -> [u16; 2] {
        [step.perp(), -step.perp()].map(|aside| self.id(corner + (step + aside - 1) / 2))
    }

    /// The steps from a corner along sides that part two ids.
    fn ways(&self, corner: IVec2) -> impl Iterator<Item = IVec2> {
        IVec2::AXES.into_iter().flat_map(|step| [step, -step]).filter(move |&step| {
            let [right, left] = self.beside(corner, step);
            right != left
        })
    }

    /// Every run of corners between meetings, with the ids to its right and left. A loop starts anywhere.
    fn runs(&self) -> Vec<(Vec<IVec2>, [u16; 2])> {
        let size = self.land.size().as_ivec2();
        let on_row = |y: usize| {
            let corners = (0..=size.x).map(|x| ivec2(x, y as i32));
            let parts = |&corner: &IVec2| {
                let own = self.id(corner);
                [IVec2::X, IVec2::Y, IVec2::ONE].iter().any(|&back| self.id(corner - back) != own)
            };
            corners.filter(parts).collect::<Vec<_>>()
        };
        let mut corners = each(size.y as usize + 1, on_row).concat();
        let is_meeting = |corner: IVec2| self.ways(corner).count() > 2;
        corners.sort_by_cached_key(|&corner| !is_meeting(corner));
        let (mut walked, mut runs) = (BTreeSet::<Side>::new(), Vec::new());
        for (start, first) in corners.into_iter().flat_map(|corner| self.ways(corner).map(move |step| (corner, step))) {
            let (mut run, mut corner, mut step) = (vec![start], start, first);
            while walked.insert([corner.into(), step.into()]) {
                corner += step;
                walked.insert([corner.into(), (-step).into()]);
                run.push(corner);
                if is_meeting(corner) {
                    break;
                }
                step = self.ways(corner).find(|&next| next != -step).unwrap_or(step);
            }
            runs.extend((run.len() > 1).then(|| (run, self.beside(start, first))));
        }
        runs
    }
}

/// The segments of rivers, by the cell that each starts in.
struct Banks(BTreeMap<usize, Vec<[DVec2; 2]>>);

impl Banks {
    fn new(land: &Land, rivers: &[&[Point]]) -> Self {
        let mut banks = BTreeMap::<_, Vec<_>>::new();
        for pair in rivers.iter().flat_map(|points| points.windows(2)) {
            banks.entry(land.cell(pair[0].at)).or_default().push([pair[0].at, pair[1].at]);
        }
        Self(banks)
    }

    /// The nearest place on a river, if one is within a cell or two.
    fn nearest(&self, land: &Land, at: DVec2) -> Option<DVec2> {
        let cells = (-2..=2).flat_map(|y| (-2..=2).map(move |x| land.cell(at + ivec2(x, y).as_dvec2())));
        let segments = cells.filter_map(|cell| self.0.get(&cell)).flatten();
        let places = segments.map(|ends| nearest_on(ends.map(|end| land.beside(at, end)), at));
        places.min_by(|a, b| a.distance(at).total_cmp(&b.distance(at)))
    }
}

/// A run of corners without their steps, with bends finer than a cell, and on the line of a river that it follows.
fn drawn(land: &Land, banks: &Banks, run: &[IVec2], key: Key) -> Vec<DVec2> {
    let ends = [run[0], run[run.len() - 1]].map(|corner| corner.as_dvec2());
    let middles = run.windows(2).map(|pair| (pair[0] + pair[1]).as_dvec2() / 2.0);
    let line: Vec<_> = [ends[0]].into_iter().chain(middles).chain([ends[1]]).collect();
    let line = rounded(&if course(&line) > 8.0 { relaxed(&line) } else { line });
    let bent = |at: DVec2| {
        let to_end = ends.map(|end| end.distance(at) as f32);
        let freedom = f64::from(ramp([0.0, 1.5], to_end[0].min(to_end[1])) * ramp([-3.0, -1.0], land.shore.sample(at)));
        if freedom == 0.0 {
            return at;
        }
        let bend = |width: f64| {
            let along = |axis: u64| land.noise(key.at(width.to_bits()).at(axis), width, at);
            dvec2(along(0), along(1)) * width * BENDS.1
        };
        let mut moved = at + BENDS.0.map(bend).into_iter().sum::<DVec2>();
        if let Some(bank) = banks.nearest(land, at) {
            moved = between(moved, bank, ramp(RIVER_PULL, bank.distance(at) as f32).into());
        }
        between(at, moved, freedom).clamp(DVec2::ZERO, land.size())
    };
    simplified(&spaced(&line, STEP).into_iter().map(bent).collect::<Vec<_>>(), TOLERANCE)
}

/// Joins lines end to start until each comes round.
fn rings(mut lines: Vec<Vec<DVec2>>) -> Vec<Vec<DVec2>> {
    let mut rings = Vec::new();
    while let Some(mut ring) = lines.pop() {
        while ring.first() != ring.last()
            && let Some(next) = lines.iter().position(|line| line.first() == ring.last())
        {
            ring.extend(&lines.swap_remove(next)[1..]);
        }
        rings.push(ring);
    }
    rings
}

/// The borders between the ids of `owner`, and the rings of each id from 1 to `count`.
pub fn trace(
    land: &Land,
    owner: &[u8],
    count: usize,
    rivers: &[&[Point]],
    key: Key,
) -> (Vec<Border>, Vec<Vec<Vec<DVec2>>>) {
    let (runs, banks) = (Patchwork { land, owner }.runs(), Banks::new(land, rivers));
    let lines = each(runs.len(), |number| match &runs[number] {
        (run, ids) if ids.contains(&BEYOND) => {
            simplified(&Vec::from_iter(run.iter().map(|at| at.as_dvec2())), TOLERANCE)
        }
        (run, _) => drawn(land, &banks, run, key),
    });
    let (mut sides, mut borders) = (vec![Vec::new(); count + 1], Vec::new());
    for (line, (_, [right, left])) in lines.into_iter().zip(runs) {
        sides.get_mut(usize::from(right)).into_iter().for_each(|own| own.push(line.clone()));
        sides.get_mut(usize::from(left)).into_iter().for_each(|own| own.push(line.iter().rev().copied().collect()));
        borders.extend((right.max(left) != BEYOND).then_some(Border { line, between: [right as u8, left as u8] }));
    }
    (borders, sides.into_iter().skip(1).map(rings).collect())
}
