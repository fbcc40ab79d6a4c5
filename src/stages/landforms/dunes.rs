//! Dunes, which the wind builds from the sand that it finds.

use glam::{DVec2, dvec2};

use super::{PERVIOUS, length_m, noise};
use crate::error::Result;
use crate::gpu::Field;
use crate::grid::{Edges, Grid};
use crate::kernels::dunes::Transport;
use crate::kernels::{combine, resample};
use crate::line::heading;
use crate::params::Noise;
use crate::params::schema::table;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext};
use crate::stages::fields::{HEIGHT, POROUS, SAND, WATERS, WIND_EAST, WIND_SOUTH};
use crate::stages::rivers::Waters;
use crate::terrain::raster::{Raster, lerp, ramp};
use crate::units::{DISTANCE_BITS, Q12, Spacing};

table! {
    /// Blows sand into dunes, on gentle ground away from water. Thin sand gives barchans, and thick sand gives ridges.
    dunes: Dunes {
        /// The supply of sand, from none to a sand sea.
        sand: f64 = 0.72, 0.0..=1.0;
        /// How much that varies from place to place.
        patchiness: f64 = 0.8, 0.0..=1.0;
        /// About the distance from one crest to the next, in metres. Without it, 300.
        wavelength_m: Option<f64> = None, 1.0..=100_000.0;
        /// Where the wind blows from, in degrees clockwise from north. Without it, the climate's wind, veered by the seed.
        wind_from_deg: Option<f64> = None, 0.0..=360.0;
        /// The winds of a year. One builds crescents and ridges across it, two build lines along it, and three, pyramids.
        winds: u32 = 1, 1..=3;
    }
}

const USUAL_WAVELENGTH_M: f64 = 300.0;
/// Dunes grow this many cells apart on the first grid. They must span that many of the world's.
const FIRST_CELLS: f64 = 13.0;
const MIN_CELLS: f64 = 20.0;
/// The steps and the transport on the first grid, where dunes grow, on those between, and on the world grid.
const RUNGS: [(usize, Transport); 3] = [
    (84, Transport { shadow: 0.06, lift: [0.03, 0.1, 0.0], growth: 0.1, spread: 0.14, slides: [1, 0] }),
    (24, Transport { shadow: 0.14, lift: [0.0, 0.05, 0.06], growth: 0.0, spread: 0.05, slides: [2, 0] }),
    (10, Transport { shadow: 0.2, lift: [0.0, 0.03, 0.07], growth: 0.0, spread: 0.02, slides: [2, 6] }),
];
/// For one, two and three winds: how far each is turned from the mean, in turns. Each blows for so many steps.
const SEASONS: ([&[f64]; 3], usize) = ([&[0.0], &[-0.16, 0.16], &[-0.33, 0.33, 0.0]], 6);
/// In turns: how far the seed veers the climate's wind, and how far gusts do on the first grid.
const VEER: f64 = 0.2;
const GUSTS: f64 = 0.05;
/// In widths of the first grid's cells: the depth of a full supply, and the heaps that it starts in.
const FULL_DEPTH: f32 = 0.6;
const HEAPS: f32 = 1.0;
/// In wavelengths: the patches of supply, the ground that sand smooths, and the distances from water at which it lies.
const PATCHES: f64 = 15.0;
const SMOOTHING: f64 = 0.12;
const DRY: [f32; 2] = [0.1, 0.8];
/// The slopes of the ground that holds no sand, and any.
const STEEP_TO_GENTLE: [f32; 2] = [0.2, 0.08];
/// Sand that is thinner than this share of a wavelength blows away.
const FILM: f32 = 0.0015;

impl Dunes {
    fn wavelength_m(&self, ladder: &Ladder) -> Result<f64> {
        length_m("wavelength_m", self.wavelength_m, USUAL_WAVELENGTH_M, MIN_CELLS, ladder)
    }

    /// The mean way that the wind blows, east and south.
    fn wind(&self, context: &StageContext, supply: &Raster) -> Result<DVec2> {
        if let Some(degrees) = self.wind_from_deg {
            return Ok(heading((degrees + 90.0) / 360.0));
        }
        let [east, south] = context.rasters([WIND_EAST, WIND_SOUTH])?;
        let weights = context.resample(supply, east.grid)?.values.into_iter().enumerate();
        let sum: DVec2 =
            weights.map(|(cell, weight)| f64::from(weight) * dvec2(east[cell].into(), south[cell].into())).sum();
        Ok(heading(VEER * context.key("veer").signed()).rotate(sum.normalize_or(DVec2::X)))
    }

    /// The sand in widths of a world cell. It is blown round a torus, so that the edge of the map leaves no mark.
    fn blown(&self, context: &StageContext, supply: &Raster, wavelength_m: f64) -> Result<Raster> {
        let (run, world, wind) = (context.run, context.region.grid, self.wind(context, supply)?);
        let first_side = FIRST_CELLS * context.ladder.long_side_m() / wavelength_m;
        let growth = f64::from(world.long_side()) / first_side;
        let count = libm::log2(growth).round().max(1.0) as u32;
        let torus = |rung: u32| Grid {
            edges: Edges::WrapBoth,
            ..world.with_long_side((first_side * libm::pow(growth, f64::from(rung) / f64::from(count))).round() as u32)
        };
        let (first, seasons) = (torus(0), SEASONS.0[self.winds as usize - 1]);
        let heaps = Noise { frequency: 1.15 * first_side / FIRST_CELLS, octaves: 1, amplitude: 1.0, ..Noise::DEFAULT };
        let heaps = context.noise("heaps", heaps, first)?;
        let supply = context.resample(supply, Grid { edges: world.edges, ..first })?;
        let start = |cell: usize| {
            (FULL_DEPTH * (2.0 * supply[cell] - 1.0) + HEAPS * heaps[cell]).max(0.0) * ramp([0.0, 0.15], supply[cell])
        };
        let mut sand: Field = context.upload(&Raster::from_fn(first, start), Q12)?;
        for rung in 0..=count {
            let (grid, (steps, mut transport)) =
                (torus(rung), RUNGS[usize::from(rung > 0) + usize::from(rung == count)]);
            let widening = f64::from(grid.long_side()) / f64::from(sand.region.grid.long_side());
            sand = combine::scale(run, &resample::to_grid(run, &sand, grid)?, widening, 0, [0, i32::MAX])?;
            transport.lift[2] *= first_side / f64::from(grid.long_side());
            let gust =
                |step: usize| if rung == 0 { GUSTS * context.key("gusts").at(step as u64).signed() } else { 0.0 };
            let season =
                |step: usize| seasons[step * seasons.len() / steps.min(SEASONS.1 * seasons.len()) % seasons.len()];
            sand = transport.blow(run, sand, (0..steps).map(|step| heading(season(step) + gust(step)).rotate(wind)))?;
        }
        Ok(Raster { grid: world, ..context.download(&sand, Q12)? })
    }
}

/// The share of each cell that sand can lie on, by its distance from the sea, lakes and rivers.
fn dryness(context: &StageContext, wavelength_m: f64) -> Result<Raster> {
    let (mut dry, waters) = (context.raster(HEIGHT)?.clone(), context.record::<Waters>(WATERS)?);
    let (grid, points) = (dry.grid, waters.rivers.iter().flat_map(|river| &river.points));
    let rivers = points.filter_map(|point| grid.index(point.at.floor().as_ivec2().into()));
    rivers.chain(waters.lakes.iter().flat_map(|lake| &lake.cells).copied()).for_each(|cell| dry[cell] = 0.0);
    let per_cell = (context.spacing.mean_m() / wavelength_m) as f32;
    Ok(context.download(&context.distance(&dry)?, DISTANCE_BITS)?.map(|cells| ramp(DRY, (cells - 2.0) * per_cell)))
}

impl Stage for Dunes {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).reads(&[WATERS, WIND_EAST, WIND_SOUTH]).adds_to(&[SAND, POROUS]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (ground, plane, cell_m) = (context.raster(HEIGHT)?, context.ladder.world_plane(), context.spacing.mean_m());
        let (wavelength_m, share) = (self.wavelength_m(context.ladder)?, context.share()?);
        let (dry, patches) = (dryness(context, wavelength_m)?, noise(context, "supply", PATCHES * wavelength_m, 2)?);
        let smooth = ground.blurred((SMOOTHING * wavelength_m / cell_m) as f32);
        let room = Raster::from_fn(ground.grid, |cell| {
            dry[cell]
                * ramp(STEEP_TO_GENTLE, plane.gradient(&smooth, plane.centre(cell), wavelength_m / 4.0).length() as f32)
        });
        let supply = Raster::from_fn(ground.grid, |cell| {
            (self.sand as f32 * (1.0 + 1.3 * self.patchiness as f32 * patches[cell])).clamp(0.0, 1.0)
                * share[cell]
                * room[cell]
        });
        let (blown, film_m) = (self.blown(context, &supply, wavelength_m)?, FILM * wavelength_m as f32);
        let sand = Raster::from_fn(ground.grid, |cell| {
            let own_m = (blown[cell] * cell_m as f32 * room[cell].sqrt() - film_m).max(0.0);
            (own_m + lerp(0.0, smooth[cell] - ground[cell], ramp([0.0, 8.0 * film_m], own_m))).max(0.0)
        });
        context.put(HEIGHT, Raster::from_fn(ground.grid, |cell| ground[cell] + sand[cell]))?;
        context.put_joined(POROUS, sand.map(|metres| PERVIOUS * f32::from(metres > 0.0)), f32::max)?;
        context.put_joined(SAND, sand, |before, own| before + own)
    }

    fn check(&self, ladder: &Ladder, _: Phase) -> Result<()> {
        super::check_flat(ladder).and_then(|()| self.wavelength_m(ladder).map(drop))
    }
}
