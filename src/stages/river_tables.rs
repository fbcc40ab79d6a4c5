//! Turns river lines into the tables that the water shaders read, for one size of output.

use glam::{DVec2, IVec2};

use super::fields::{CENTRE_LINE, COURSES, RIVER_BINS, RIVER_LISTS, RIVER_SEGMENTS};
use super::map_reader::InputMap;
use crate::error::Result;
use crate::grid::Grid;
use crate::kernels::table::table;
use crate::kernels::water::{Fit, LENGTH_BITS, RECORD_WORDS, RiverIndex, SNAP_CELLS};
use crate::pipeline::{Access, Ladder, Quantity, Stage, StageContext};
use crate::terrain::centre_line::CentreLine;
use crate::terrain::course::TRICKLE_M2;
use crate::terrain::river_line::Point;
use crate::terrain::rivers::River;
use crate::units::{Spacing, pack_pair, q12};

/// Rivers are not drawn on cells wider than this many of the world grid's: nearly every cell would hold one.
const WIDEST_CELL: f64 = 16.0;
/// The most segments listed for one cell, and for all together.
const MAX_LISTED: usize = (1 << LENGTH_BITS) - 1;
const MAX_LISTED_IN_ALL: usize = 1 << 22;
/// From a cell's middle to its corners, in cells.
const HALF_DIAGONAL: f64 = 0.71;

/// The fields of a [`RiverIndex`].
pub const INDEX: [Quantity; 3] = [RIVER_BINS, RIVER_LISTS, RIVER_SEGMENTS];
/// In a valley that the rungs have fitted to it, a river's bank is this many cells or metres wide, whichever is more.
const FITTED_BANK: (f64, f64) = (2.0, 4.0);
/// The most times as wide as it is that a river is drawn.
const MAX_WIDENING: f64 = 100.0;

/// How a recipe's rivers are laid on its output.
#[derive(Debug, Clone, Copy)]
pub struct Channels {
    pub output: Grid,
    /// If they have their true widths: how many times as wide they are drawn on the world grid.
    pub widening: Option<f64>,
    /// Whether the rungs have fitted valleys to them.
    pub fitted: bool,
    /// Whether the least of them lie on the ground and cut nothing.
    pub trickles: bool,
}

impl Channels {
    pub fn fit(&self, ladder: &Ladder) -> Fit {
        let world = ladder.world();
        let cell = f64::from(world.long_side()) / f64::from(self.output.long_side());
        let (bank, cell) = ((0.6 * cell).clamp(1.0, 3.0), cell.min(WIDEST_CELL));
        let Some(widening) = self.widening else { return Fit { cell, bank, flat: 0.0, widening: 1.0, sought: bank } };
        let narrow = (FITTED_BANK.0 * cell).max(FITTED_BANK.1 / ladder.spacing(world).mean_m());
        let bank = if self.fitted { narrow.min(bank) } else { bank };
        // A river is drawn as many pixels wide at any size past the world grid, until its true width is more.
        let widening = (widening * cell.min(1.0)).clamp(1.0, MAX_WIDENING);
        let flat = if cell < 1.0 { HALF_DIAGONAL * cell } else { 0.0 };
        Fit { cell, bank, flat, widening, sought: (bank + 2.0 * flat).max(SNAP_CELLS) + 2.0 * cell.min(1.0) }
    }
}

#[derive(Debug)]
pub struct RiverTables<'a> {
    pub channels: Channels,
    /// The map whose heights are the output's, cell for cell, so that nothing may be carved.
    pub kept: Option<InputMap<'a>>,
}

/// The tables of a stage that declared that it reads [`INDEX`].
pub fn river_index<'a>(context: &'a StageContext) -> Result<RiverIndex<'a>> {
    let [bins, lists, segments] = INDEX.map(|quantity| context.field(quantity));
    Ok(RiverIndex { bins: bins?, lists: lists?, segments: segments? })
}

/// The words of one segment, as `lib/reach.wgsl` reads them.
fn segment(from: &Point, to: &Point, grid: Grid, cell_m: f64) -> [i32; RECORD_WORDS] {
    let (span, side) = (to.at - from.at, grid.extent());
    let size = span.length().max(1e-3);
    let start = DVec2::select(grid.wraps().into(), from.at.rem_euclid(side), from.at) - 0.5;
    let metres = |metres: f32| q12(metres.into());
    [
        q12(start.x),
        q12(start.y),
        pack_pair((span / size).to_array().map(q12)),
        pack_pair([size.min(7.0), f64::from(from.width_m) / cell_m / 2.0].map(q12)),
        metres(from.level_m),
        metres(to.level_m),
        metres(from.level_m - from.bed_m()),
        from.area_m2.to_bits() as i32,
    ]
}

/// For each cell of `grid`, the segments that can shape or colour it: the bins, then the lists.
fn bins(pairs: &[&[Point]], grid: Grid, cell_m: f64, fit: Fit) -> [Vec<i32>; 2] {
    let mut entries = Vec::new();
    for (pair, number) in pairs.iter().zip(0..) {
        let middle = pair[0].toward(&pair[1], 0.5).at;
        let half_drawn = fit.widening * f64::from(pair[0].width_m) / cell_m / 2.0;
        let reach = pair[0].at.distance(middle) + half_drawn + (fit.bank + 2.0 * fit.flat).max(SNAP_CELLS);
        let span = |axis: usize| (middle[axis] - reach).floor() as i32..=(middle[axis] + reach).floor() as i32;
        let cells = span(1).flat_map(|y| span(0).map(move |x| [x, y]));
        let near = cells.filter(|&cell| middle.distance(IVec2::from(cell).as_dvec2() + 0.5) < reach + HALF_DIAGONAL);
        entries.extend(near.filter_map(|cell| Some((grid.index(cell)? as u32, number))));
    }
    radsort::sort_by_key(&mut entries, |entry| entry.0);
    let (mut bins, mut lists) = (vec![0; grid.cells()], Vec::new());
    for listed in entries.chunk_by(|a, b| a.0 == b.0) {
        let listed = &listed[..listed.len().min(MAX_LISTED).min(MAX_LISTED_IN_ALL - lists.len())];
        if let Some(first) = listed.first() {
            bins[first.0 as usize] = (lists.len() << LENGTH_BITS | listed.len()) as i32;
            lists.extend(listed.iter().map(|entry| entry.1));
        }
    }
    [bins, lists]
}

/// `river` without the bends that cells of this width, in the world grid's, cannot show.
fn thinned(river: &River, cell: f64) -> River {
    let mut points = river.points.clone();
    let last = points.pop();
    points.dedup_by(|point, kept| point.at.distance(kept.at) < cell.min(1.0) / 2.0);
    points.extend(last);
    River { points, mouth: river.mouth }
}

impl Stage for RiverTables<'_> {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[RIVER_BINS, RIVER_LISTS, RIVER_SEGMENTS, CENTRE_LINE]).reads(&[COURSES]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, world, cell_m) = (context.run, context.region.grid, context.spacing.mean_m());
        let (courses, output) = (context.record::<Vec<River>>(COURSES)?, self.channels.output);
        let fit = self.channels.fit(context.ladder);
        let shows = f64::from(world.long_side()) <= WIDEST_CELL * f64::from(output.long_side());
        let rivers = if shows { &courses[..] } else { &[] };
        let thinned = world.is_sphere().then(|| Vec::from_iter(rivers.iter().map(|river| thinned(river, fit.cell))));
        let rivers = thinned.as_deref().unwrap_or(rivers);
        let pairs: Vec<_> = rivers.iter().flat_map(|river| river.points.windows(2)).collect();
        let (mut centre_line, [bins, lists]) = context.on_host(|| {
            rayon::join(|| CentreLine::trace(rivers, world, output), || bins(&pairs, world, cell_m, fit))
        })?;
        match self.kept {
            // On a sphere such a rise is a gorge, which its wide cells hide.
            Some(map) if world.is_sphere() => centre_line.lay(&map.heights_at(run, output, &centre_line.stamps)?),
            Some(map) => centre_line.pond(&map.heights_at(run, output, &centre_line.stamps)?),
            None => centre_line.cut(),
        }
        centre_line.stamps.retain(|stamp| !self.channels.trickles || stamp.area_m2 >= TRICKLE_M2[1]);
        let segments = pairs.iter().flat_map(|pair| segment(&pair[0], &pair[1], world, cell_m)).collect();
        context.put(RIVER_BINS, run.upload(context.region, &bins)?)?;
        context.put(RIVER_LISTS, table(run, lists)?)?;
        context.put(RIVER_SEGMENTS, table(run, segments)?)?;
        context.put_record(CENTRE_LINE, centre_line.stamps)
    }
}
