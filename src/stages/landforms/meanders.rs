//! Lets the large, gentle rivers wander, and build deltas.

use glam::DVec2;

use super::{earlier_hollows, length_m, map_edge, noise};
use crate::error::Result;
use crate::params::schema::table;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext};
use crate::random::Key;
use crate::stages::fields::{HEIGHT, MAP_EDGE, POROUS, SAND, SETTLED};
use crate::terrain::delta::Arm;
use crate::terrain::flood_plain::{CHANNEL, Valley};
use crate::terrain::map_edge::MapEdge;
use crate::terrain::raster::{Raster, ramp};
use crate::terrain::shape::Plane;
use crate::units::{DISTANCE_BITS, Spacing};

table! {
    /// Lets the largest rivers wander where they are gentle. They leave flood plains, oxbows and, in a sea, deltas.
    meanders: Meanders {
        /// The wavelength of the largest river's bends, in metres. Smaller rivers have shorter ones. Without it, 900.
        bend_m: Option<f64> = None, 1.0..=100_000.0;
        /// How long they have wandered. Oxbows begin at about 0.3.
        age: f64 = 0.42, 0.0..=1.0;
        /// The most rivers that do.
        rivers: u32 = 4, 1..=16;
        /// The length of a delta, in bends of its river.
        delta: f64 = 2.6, 0.0..=10.0;
    }
}

const USUAL_BEND_M: f64 = 900.0;
const MIN_CELLS: f64 = 20.0;
/// A bend grows with the area that its river drains, to this power.
const BEND_POWER: f32 = 0.33;
/// A river wanders from its mouth up to where it drains this share of the area there, or falls this steeply over a bend.
const MIN_AREA_SHARE: f32 = 0.2;
const MAX_FALL: f32 = 0.012;
/// A river that is fewer bends long is left as it is.
const MIN_BENDS: f64 = 2.5;
/// Between these many bends from the sea, a river begins to wander.
const ASHORE: [f32; 2] = [0.3, 0.9];
/// The rounds of migration at an age of 1.
const MAX_ROUNDS: f64 = 1500.0;
/// A shorter delta would have no room for its channels.
const MIN_DELTA_CELLS: f64 = 80.0;
/// The share of a delta's length that its first arm has.
const FIRST_ARM: f64 = 0.24;

/// A river that will wander.
struct Stem {
    valley: Valley,
    /// The earlier one that it runs into.
    trunk: Option<usize>,
    reaches_sea: bool,
}

impl Meanders {
    fn bend_m(&self, ladder: &Ladder) -> Result<f64> {
        length_m("bend_m", self.bend_m, USUAL_BEND_M, MIN_CELLS, ladder)
    }

    /// The largest first.
    fn stems(&self, plane: Plane, [ground, share]: [&Raster; 2], edge: &MapEdge, bend_m: f64, key: Key) -> Vec<Stem> {
        let (spacing, cell_m) = (plane.spacing(), plane.cell_m().max_element());
        let drainage = edge.drainage(ground, spacing, key);
        let (area_m2, mut donor) = (edge.area_m2(&drainage, plane.grid, spacing), vec![None; plane.grid.cells()]);
        let is_free = |cell: usize| share[cell] > 0.5 && !drainage.is_outlet(cell);
        for (cell, receiver) in drainage.upstream().filter(|link| is_free(link.0)) {
            donor[receiver] = donor[receiver].filter(|&other: &usize| area_m2[other] > area_m2[cell]).or(Some(cell));
        }
        let is_mouth =
            |&(cell, receiver): &(usize, usize)| is_free(cell) && (!is_free(receiver) || donor[receiver] != Some(cell));
        let mut mouths: Vec<_> = drainage
            .upstream()
            .filter(|link| area_m2[link.0] > 400.0 * (cell_m * cell_m) as f32)
            .filter(is_mouth)
            .collect();
        mouths.sort_by(|a, b| area_m2[b.0].total_cmp(&area_m2[a.0]));
        let (mut stems, mut stem_from_cell, mut largest_m2) = (Vec::new(), std::collections::BTreeMap::new(), 0.0f32);
        for (mouth, receiver) in mouths {
            let own_m = bend_m * f64::from(libm::powf(area_m2[mouth] / largest_m2.max(area_m2[mouth]), BEND_POWER));
            if stems.len() == self.rivers as usize || own_m < MIN_CELLS * cell_m {
                break;
            }
            let above = |&cell: &usize| donor[cell].filter(|&own| area_m2[own] > MIN_AREA_SHARE * area_m2[mouth]);
            let mut cells: Vec<_> = [receiver].into_iter().chain(std::iter::successors(Some(mouth), above)).collect();
            let span = (own_m / cell_m) as usize;
            let is_steep = |reach: &[usize]| ground[reach[span]] - ground[reach[0]].max(0.0) > MAX_FALL * own_m as f32;
            cells.truncate(cells.windows(span + 1).position(is_steep).unwrap_or(cells.len()));
            if (cells.len() as f64) < MIN_BENDS * span as f64 {
                continue;
            }
            let unwrapped = |last: &mut DVec2, &cell: &usize| {
                *last += plane.offset(*last, plane.centre(cell));
                Some(*last)
            };
            let mut line: Vec<_> = cells.iter().scan(plane.centre(receiver), unwrapped).collect();
            line.reverse();
            let (trunk, valley) =
                (stem_from_cell.get(&receiver).copied(), Valley { line, bend_m: own_m, key: key.at(mouth as u64) });
            stem_from_cell.extend(cells[1..].iter().map(|&cell| (cell, stems.len())));
            stems.push(Stem { valley, trunk, reaches_sea: ground[receiver] <= 0.0 });
            largest_m2 = largest_m2.max(area_m2[mouth]);
        }
        stems
    }

    /// The first arm of a river's delta. It heads for the deepest water near.
    fn first_arm(&self, &Valley { ref line, bend_m, key }: &Valley, plane: Plane, before: &Raster) -> Arm {
        let (at, length_m) = (line[line.len() - 1], FIRST_ARM * self.delta * bend_m);
        let ways = (0..32).map(|way| crate::line::heading(f64::from(way) / 32.0));
        let open = |way: DVec2| {
            (1..=4).filter(|&far| plane.at(before, at + f64::from(far) * length_m * way / 2.0) <= 0.0).count()
        };
        let way = ways.map(|way| way * (open(way) as f64).powi(2)).sum::<DVec2>().normalize_or(DVec2::X);
        Arm { apex: at, at, way, length_m, width_m: CHANNEL * bend_m, key }
    }
}

/// A tributary's `line`, ended where it first meets its trunk, or else run on to it.
fn joined(line: &[DVec2], trunk: &[DVec2], plane: Plane, width_m: f64) -> Vec<DVec2> {
    let gap =
        |at: DVec2| trunk.iter().map(|&other| plane.offset(at, other)).min_by(|a, b| a.length().total_cmp(&b.length()));
    let end = (1..line.len())
        .find(|&own| gap(line[own]).is_some_and(|gap| gap.length() < 2.0 * width_m))
        .unwrap_or(line.len() - 1);
    line[..=end].iter().copied().chain(gap(line[end]).map(|gap| line[end] + gap)).collect()
}

impl Stage for Meanders {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).reads(&[MAP_EDGE]).may_read(&[POROUS]).adds_to(&[SETTLED, SAND]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (before, plane, share) = (context.raster(HEIGHT)?, context.ladder.world_plane(), context.share()?);
        let (bend_m, edge, key) = (self.bend_m(context.ladder)?, map_edge(context)?, context.key("meanders"));
        let (banks, is_earlier) = (noise(context, "banks", bend_m, 4)?, earlier_hollows(context)?);
        let inland = context.download(&context.distance(before)?, DISTANCE_BITS)?;
        let (ground, settled, sand) = context.on_host(|| {
            let stems = self.stems(plane, [before, &share], &edge, bend_m, key);
            let softness = Raster::from_fn(plane.grid, |cell| {
                let ashore = ramp(ASHORE, inland[cell] * (plane.cell_m().x / bend_m) as f32);
                share[cell] * ashore * (0.45 + 0.55 * ramp([-0.6, 0.5], banks[cell]))
            });
            let mut rivers = Vec::new();
            for Stem { valley, trunk, .. } in &stems {
                let rounds = (MAX_ROUNDS * self.age * valley.bend_m / bend_m) as u32;
                rivers.push(valley.wander(plane, [before, &softness], trunk.map(|trunk| &rivers[trunk]), rounds));
            }
            let (mut ground, mut settled, mut sand) = (before.clone(), before.map(|_| 0.0), before.map(|_| 0.0));
            rivers
                .iter()
                .rev()
                .for_each(|river| river.plane_floor(plane, &banks, [&mut ground, &mut settled, &mut sand]));
            for (stem, river) in stems.iter().zip(&rivers) {
                if stem.reaches_sea && self.delta * stem.valley.bend_m > MIN_DELTA_CELLS * plane.cell_m().x {
                    self.first_arm(&stem.valley, plane, before).build(plane, &mut ground, &banks);
                }
                let join = |trunk: usize| {
                    joined(river.course(), rivers[trunk].course(), plane, CHANNEL * stems[trunk].valley.bend_m)
                };
                river.cut_channel(
                    plane,
                    &stem.trunk.map_or_else(|| river.course().to_vec(), join),
                    [&mut ground, &mut settled, &mut sand],
                );
            }
            (edge.silted(ground, plane.spacing(), key, |cell| settled[cell] > 0.0 || is_earlier(cell)), settled, sand)
        })?;
        context.put_joined(SAND, sand, f32::max)?;
        context.put_joined(SETTLED, settled, f32::max)?;
        context.put(HEIGHT, ground)
    }

    fn check(&self, ladder: &Ladder, _: Phase) -> Result<()> {
        super::check_flat(ladder).and_then(|()| self.bend_m(ladder).map(drop))
    }
}
