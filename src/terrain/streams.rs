//! The streams of the world grid, which the detail rungs refine: a tree that ends on the rivers, lakes and sea.

use glam::{DVec2, IVec2, Vec2};

use super::drainage::Drainage;
use super::lakes::Lake;
use super::map_edge::MapEdge;
use super::raster::{Raster, ramp};
use super::rivers::River;
use crate::random::Key;
use crate::units::Spacing;

/// A stream of the world grid drains at least this many cells. Smaller ones begin on the rungs.
const MIN_CELLS: f32 = 10.0;
const MIN_CELLS_ON_SPHERE: f32 = 1.5;
/// Added to the slope in the test for a channel's head, so that plains have streams too.
const MIN_SLOPE: f32 = 0.05;
/// A bed lies below the ground by this share of its fall over a cell, and by this share of a cell's width.
const INCISION: [f32; 2] = [0.5, 0.02];
const MAX_FALL: f32 = 0.75;
/// A stream cuts through a rise of up to this many widths of a cell.
const MAX_BREACH: f32 = 0.4;
/// Rounds in which each node moves toward its neighbours along the stream.
const SMOOTHING_ROUNDS: usize = 2;
/// A river's line is followed in steps of at most this many cells.
const RIVER_STEP: f64 = 0.25;
/// A stream that leaves the map ends this far from the centre of its last cell.
const TO_EDGE: f32 = 0.47;

/// What a cell is to the network.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Kind {
    #[default]
    Hillslope,
    Stream,
    River,
}

/// The node of one cell.
#[derive(Debug, Clone, Copy, Default)]
pub struct Node {
    pub kind: Kind,
    /// To the cell that it drains to. Zero at a mouth.
    pub step: IVec2,
    /// From the centre of its cell, in cells.
    pub offset: Vec2,
    pub area_m2: f32,
    pub bed_m: f32,
}

/// The land and its larger waters.
pub struct Basin<'a> {
    pub height: &'a Raster,
    pub spacing: Spacing,
    pub rivers: &'a [River],
    pub lakes: &'a [Lake],
    /// A river that drains less is left out.
    pub min_river_m2: f32,
    pub edge: MapEdge,
    /// The share of each cell that swallows water, if any does.
    pub porous: Option<&'a Raster>,
}

impl Basin<'_> {
    /// A chain of nodes along each river. Where two cross one cell, the larger has it.
    fn river_nodes(&self) -> Vec<Node> {
        let grid = self.height.grid;
        let mut nodes = vec![Node::default(); grid.cells()];
        for river in self.rivers {
            let steps = river.points.windows(2).flat_map(|pair| {
                let count = (pair[0].at.distance(pair[1].at) / RIVER_STEP).ceil();
                (0..count as u32).map(move |step| pair[0].toward(&pair[1], f64::from(step) / count))
            });
            let points: Vec<_> = steps.chain(river.points.last().copied()).collect();
            let mut visits = points.chunk_by(|a, b| a.at.floor() == b.at.floor()).peekable();
            while let Some(visit) = visits.next() {
                let next = visits.peek().map(|next| next[0].at.floor());
                let point = visit[if next.is_some() { visit.len() / 2 } else { visit.len() - 1 }];
                let cell = point.at.floor();
                let node = grid.index(cell.as_ivec2().to_array()).map(|index| &mut nodes[index]);
                if let Some(node) = node.filter(|node| point.area_m2 >= node.area_m2.max(self.min_river_m2)) {
                    let next = next.filter(|next| grid.index(next.as_ivec2().to_array()).is_some());
                    *node = Node {
                        kind: Kind::River,
                        step: (next.unwrap_or(cell) - cell).as_ivec2(),
                        offset: (point.at - cell - DVec2::splat(0.5)).as_vec2(),
                        area_m2: point.area_m2,
                        bed_m: point.level_m,
                    };
                }
            }
        }
        nodes
    }

    /// A node for each cell. A stream begins where area times slope passes `head_m2`, and its bed never rises but over
    /// a sill too high to cut. `incision` scales how deep it lies.
    pub fn network(&self, head_m2: f32, incision: f32, key: Key) -> Vec<Node> {
        let (grid, cell_m) = (self.height.grid, self.spacing.of_relief(self.height.grid).mean_m() as f32);
        let min_cells = if grid.is_sphere() { MIN_CELLS_ON_SPHERE } else { MIN_CELLS };
        let min_area_m2 = min_cells * self.spacing.mean_m() as f32 * self.spacing.mean_m() as f32;
        let (mut nodes, mut height) = (self.river_nodes(), self.height.clone());
        let mut is_outlet: Vec<_> = (0..grid.cells()).map(self.edge.is_outlet(&height)).collect();
        for (cell, node) in nodes.iter_mut().enumerate() {
            match node.kind {
                Kind::River => (is_outlet[cell], height[cell]) = (true, node.bed_m),
                _ => node.bed_m = height[cell].max(0.0),
            }
            is_outlet[cell] |= self.porous.is_some_and(|share| share[cell] > 0.5);
        }
        for (lake, &cell) in self.lakes.iter().flat_map(|lake| lake.cells.iter().map(move |cell| (lake, cell))) {
            (is_outlet[cell], nodes[cell].bed_m) = (true, lake.level_m.min(height[cell]));
        }
        let drainage = Drainage::new(&height, self.spacing, key, |cell| is_outlet[cell]);
        let (area_m2, mut donor) = (drainage.area_m2(self.spacing), vec![None::<u32>; grid.cells()]);
        let step = |from: usize, to: usize| {
            let [from, to] = [from, to].map(|cell| IVec2::from(grid.cell(cell)).as_dvec2());
            grid.offset(from, to).as_ivec2()
        };
        let mut streams = Vec::new();
        for (cell, receiver) in drainage.upstream().rev() {
            let fall = ((height[cell] - height[receiver]) / cell_m).clamp(0.0, MAX_FALL);
            let least_m2 = (head_m2 / (fall + MIN_SLOPE)).max(min_area_m2);
            nodes[cell].area_m2 = area_m2[cell];
            if donor[cell].is_none() && area_m2[cell] < least_m2 {
                continue;
            }
            let grown = incision * ramp([0.5, 3.0], area_m2[cell] / least_m2);
            let incised_m = height[cell] - cell_m * grown * (INCISION[0] * fall + INCISION[1]);
            let bed_m = incised_m.min(nodes[cell].bed_m).max(height[cell] - MAX_BREACH * cell_m);
            nodes[cell] = Node { kind: Kind::Stream, step: step(cell, receiver), bed_m, ..nodes[cell] };
            if !is_outlet[receiver] {
                nodes[receiver].bed_m = nodes[receiver].bed_m.min(bed_m);
            } else if nodes[receiver].kind != Kind::River {
                let [x, y] = grid.cell(receiver);
                let past = |step: IVec2| f32::from(grid.index([x + step.x, y + step.y]).is_none());
                let offset = TO_EDGE * Vec2::new(past(IVec2::X) - past(-IVec2::X), past(IVec2::Y) - past(-IVec2::Y));
                let area_m2 = area_m2[receiver];
                nodes[receiver] = Node { kind: Kind::Stream, offset, area_m2, ..nodes[receiver] };
            }
            donor[receiver] =
                donor[receiver].filter(|&other| area_m2[other as usize] > area_m2[cell]).or(Some(cell as u32));
            streams.push((cell, receiver));
        }
        for &(cell, receiver) in streams.iter().rev() {
            nodes[cell].bed_m = nodes[cell].bed_m.max(nodes[receiver].bed_m.min(height[cell]));
        }
        for _ in 0..SMOOTHING_ROUNDS {
            let smoothed = |&(cell, receiver): &(usize, usize)| {
                let (own, below, above) = (nodes[cell], nodes[receiver], nodes[donor[cell]? as usize]);
                let offset = (own.step - above.step).as_vec2() + above.offset + below.offset + 2.0 * own.offset;
                let bed_m = (above.bed_m + below.bed_m + 2.0 * own.bed_m) / 4.0;
                Some((cell, Node { offset: offset / 4.0, bed_m, ..own }))
            };
            let moved: Vec<_> = streams.iter().filter_map(smoothed).collect();
            moved.into_iter().for_each(|(cell, node)| nodes[cell] = node);
        }
        // A tributary that was not smoothed with its trunk must not end below it.
        for &(cell, receiver) in streams.iter().rev() {
            nodes[cell].bed_m = nodes[cell].bed_m.max(nodes[receiver].bed_m.min(height[cell]));
        }
        nodes
    }
}
