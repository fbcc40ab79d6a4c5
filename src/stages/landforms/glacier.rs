//! What an ice age left of the valleys, and the glaciers that are still there.

use super::{length_m, map_edge, noise};
use crate::error::{Result, refuse};
use crate::params::schema::table;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext};
use crate::stages::fields::{HEIGHT, ICE, MAP_EDGE, MORAINE, POROUS};
use crate::terrain::ice_flow::{Snowfall, moraines};
use crate::terrain::raster::{Raster, lerp, ramp};
use crate::terrain::troughs::{IceAge, Valleys, carved};
use crate::units::Spacing;

table! {
    /// Carves the troughs, cirques and fjords of an ice age, and lays today's glaciers in them.
    glacier: Glacier {
        /// The snow line of the ice age, in metres. Without it, half of the land is higher.
        snowline_m: Option<f64> = None, -1000.0..=12_000.0;
        /// Today's snow line, in metres. Without it, a fortieth of the land is higher.
        present_snowline_m: Option<f64> = None, 0.0..=32_000.0;
        /// The width of a trough that the snow of 100 km2 has cut, in metres. Without it, 1800.
        width_m: Option<f64> = None, 1.0..=100_000.0;
        /// How far such a trough is cut under its river's valley, in metres.
        depth_m: f64 = 220.0, 0.0..=2000.0;
        /// How far it was one sheet, which cut fewer troughs and ground the land between them to knobs and hollows.
        scour: f64 = 0.0, 0.0..=1.0;
    }
}

const USUAL_WIDTH_M: f64 = 1800.0;
const MIN_CELLS: f64 = 8.0;
/// The shares of the land under the usual snow lines.
const USUAL_SNOWLINES: [f64; 2] = [0.5, 0.975];
/// Ice is routed on a grid of at most the first many cells a side, and flows on one of the second.
const SIDES: [u32; 2] = [256, 512];
/// Each of these is in widths of a trough: a cirque's radius, and the wavelengths of basins, of crags and of knobs.
const CIRQUE: f64 = 0.2;
const BASINS: f64 = 3.0;
const CRAGS: f64 = 0.7;
const KNOBS: f64 = 0.9;
/// The height of those knobs, and the radius over which ice smooths the ground.
const KNOB_HEIGHT: f32 = 0.028;
const SMOOTHING: f64 = 0.07;
/// The share of the old ground's ribs and gullies that a wall keeps, and the depth of cut at which it has lost the rest.
const KEPT_RIBS: (f32, f32) = (0.5, 0.03);
/// The height that a narrow inlet counts as.
const AGROUND_M: f32 = 0.01;
/// Thinner ice is only snow, and so much thicker ice for each unit of slope is shed in avalanches.
const MIN_ICE_M: f32 = 7.0;
const SHED_M: f32 = 26.0;

impl Glacier {
    fn width_m(&self, ladder: &Ladder) -> Result<f64> {
        length_m("width_m", self.width_m, USUAL_WIDTH_M, MIN_CELLS, ladder)
    }

    /// That of the ice age, and today's.
    fn snowlines_m(&self, height: &Raster, share: &Raster) -> [f32; 2] {
        let land = || {
            (0..height.values.len()).filter(|&cell| height[cell] > 0.0 && share[cell] > 0.5).map(|cell| height[cell])
        };
        let usual = |age: usize| crate::terrain::raster::quantile(land().collect(), USUAL_SNOWLINES[age]);
        [0, 1]
            .map(|age| [self.snowline_m, self.present_snowline_m][age].map_or_else(|| usual(age), |given| given as f32))
    }

    fn bed(&self, context: &StageContext, snowline_m: f32, share: &Raster) -> Result<Raster> {
        let (ladder, height, width_m) = (context.ladder, context.raster(HEIGHT)?, self.width_m(context.ladder)?);
        let (grid, edge, key) = (ladder.at_most(SIDES[0]), map_edge(context)?, context.key("drainage"));
        let (coarse, share) = (context.resample(height, grid)?, context.resample(share, grid)?);
        let rock = context.resample(&noise(context, "basins", BASINS * width_m, 2)?, grid)?;
        let [crags, knobs] =
            [("crags", CRAGS), ("knobs", KNOBS)].map(|(own, size)| noise(context, own, size * width_m, 5));
        let (crags, knobs, spacing) = (crags?, knobs?, context.spacing);
        let (half_width_m, cirque_m) = (width_m as f32 / 2.0, (CIRQUE * width_m) as f32);
        let age = IceAge { snowline_m, half_width_m, depth_m: self.depth_m as f32, cirque_m, sheet: self.scour as f32 };
        context.on_host(|| {
            // Ice stays aground in inlets that are narrower than it is.
            let open_sea = coarse
                .map(|metres| f32::from(metres <= 0.0))
                .blurred(half_width_m / ladder.spacing(grid).mean_m() as f32);
            let coarse =
                Raster::from_fn(
                    grid,
                    |cell| if open_sea[cell] > 0.5 { coarse[cell] } else { coarse[cell].max(AGROUND_M) },
                );
            let drainage = edge.drainage(&coarse, ladder.spacing(grid), key);
            let valleys = Valleys {
                plane: ladder.plane(grid),
                height: &coarse,
                drainage: &drainage,
                share: &share,
                rock: &rock,
                inlets: &edge.inlets,
                key,
            };
            let smooth = height.blurred((SMOOTHING * (1.0 + self.scour) * width_m / spacing.mean_m()) as f32);
            let scoured = Raster::from_fn(height.grid, |cell| {
                let knobbly_m = smooth[cell] + KNOB_HEIGHT * width_m as f32 * knobs[cell];
                lerp(height[cell], knobbly_m, self.scour as f32 * ramp([-120.0, 0.0], height[cell]))
            });
            let cut = carved(ladder.world_plane(), &scoured, &age.troughs(&valleys), &crags, cirque_m);
            // Each stretch of a steep trough leaves a scallop.
            let even = cut.blurred(0.4 * height.grid.long_side() as f32 / grid.long_side() as f32);
            Raster::from_fn(cut.grid, |cell| {
                let (depth_m, at) = (scoured[cell] - cut[cell], ladder.world_plane().centre(cell));
                if depth_m <= 0.0 {
                    return cut[cell];
                }
                let wall =
                    ramp([0.15, 0.7], ladder.world_plane().gradient(&even, at, spacing.mean_m()).length() as f32);
                let ribs_m = KEPT_RIBS.0 * wall * (height[cell] - smooth[cell]);
                lerp(cut[cell], even[cell] + ribs_m, ramp([0.0, KEPT_RIBS.1 * width_m as f32], depth_m))
            })
        })
    }
}

/// The thickness of today's ice on `bed`.
fn ice(context: &StageContext, bed: &Raster, share: &Raster, snowline_m: f32) -> Result<Raster> {
    let (plane, grid) = (context.ladder.world_plane(), context.ladder.at_most(SIDES[1]));
    let (coarse, share) = (context.resample(bed, grid)?, context.resample(share, grid)?);
    let snowfall = Snowfall { plane: context.ladder.plane(grid), bed: coarse, share, snowline_m };
    let thickness = context.on_host(|| snowfall.glaciers())?;
    let surface = Raster::from_fn(grid, |cell| snowfall.bed[cell] + thickness[cell]);
    let (surface, thickness) = (context.resample(&surface, bed.grid)?, context.resample(&thickness, bed.grid)?);
    Ok(Raster::from_fn(bed.grid, |cell| {
        if thickness[cell] <= MIN_ICE_M {
            return 0.0;
        }
        let slope = plane.gradient(&surface, plane.centre(cell), plane.cell_m().x).length() as f32;
        let lost_m = MIN_ICE_M + SHED_M * slope * slope;
        (surface[cell] - lost_m - bed[cell]).min(2.0 * (thickness[cell] - lost_m)).max(0.0)
    }))
}

impl Stage for Glacier {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).reads(&[MAP_EDGE]).adds_to(&[ICE, MORAINE, POROUS]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (share, plane, key) = (context.share()?, context.ladder.world_plane(), context.key("moraines"));
        let [ice_age_m, present_m] = self.snowlines_m(context.raster(HEIGHT)?, &share);
        let bed = self.bed(context, ice_age_m, &share)?;
        let ice = ice(context, &bed, &share, present_m)?;
        let surface = Raster::from_fn(bed.grid, |cell| bed[cell] + ice[cell]);
        context.put_joined(MORAINE, context.on_host(|| moraines(plane, &surface, &ice, key))?, f32::max)?;
        context.put_joined(POROUS, ice.map(|metres| f32::from(metres > 0.0)), f32::max)?;
        context.put_joined(ICE, ice, |before, own| before + own)?;
        context.put(HEIGHT, surface)
    }

    fn check(&self, ladder: &Ladder, _: Phase) -> Result<()> {
        if let Some((then_m, now_m)) = self.snowline_m.zip(self.present_snowline_m).filter(|(then, now)| now < then) {
            refuse!(
                "`present_snowline_m` is {now_m}, but must not be under the ice age's `snowline_m`, which is {then_m}"
            );
        }
        self.width_m(ladder).map(drop)
    }
}
