//! A range along a line, or a mountain at a place.

use glam::DVec2;

use super::check_width;
use crate::error::Result;
use crate::line::spaced;
use crate::params::schema::{Form, table};
use crate::params::settings::Places;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext};
use crate::stages::fields::HEIGHT;
use crate::terrain::noise::push;
use crate::terrain::patch::Patch;
use crate::terrain::raster::{Raster, lerp, ramp, smoothstep};
use crate::terrain::regrowth::Masses;
use crate::terrain::shape::{Shape, along, on_map};
use crate::units::Spacing;

table! {
    /// Raises a range, which rivers then cut. Its crest lies along the line, at about that height.
    ridge: Ridge {
        /// The crest. It must be given.
        points: Option<Places> = None, Form::Line;
        /// Height of the crest above the sea, in metres.
        height_m: f64 = 600.0, 1.0..=12_000.0;
        /// From the foot on one side to the foot on the other, in metres.
        width_m: f64 = 1500.0, 1.0..=2_000_000.0;
    }
}

table! {
    /// Raises a mountain, which rivers then cut. Its summit stands at the place, at about that height.
    peak: Peak {
        /// The summit. It must be given.
        at: Option<Places> = None, Form::Point;
        /// Height of the summit above the sea, in metres.
        height_m: f64 = 600.0, 1.0..=12_000.0;
        /// From the foot on one side to the foot on the other, in metres.
        width_m: f64 = 1500.0, 1.0..=2_000_000.0;
    }
}

/// Flanks fall from the crest as the distance to the foot, to a power: the first on gentle ranges, and the second where
/// the mean slope is 1 or more, or the top would be a wall.
const HOLLOWNESS: [f32; 2] = [1.9, 1.5];
/// The last gentle slope ends this many half widths from the crest.
const TOE: f32 = 1.2;
/// Spurs and combes: their width in half widths of the range, and the share by which they move its foot.
const SPURS: (f64, f32) = (0.8, 0.35);
/// Summits and cols: their distance in half widths, and the share of the relief by which they stray from the height.
const SUMMITS: (f64, f32) = (0.7, 0.09);
/// The crest winds about its line in bends of this length and depth, in half widths.
const BENDS: (f64, f64) = (0.5, 0.08);
/// Its height is measured at places this far apart, and this far from it, in half widths.
const STATIONS: (f64, f32) = (0.125, 0.12);
/// The new land gives way to the old between these shares of the way to the foot.
const FOOT: [f32; 2] = [1.0, 0.85];
/// Valleys take this share of a range.
const VALLEY_SHARE: f32 = 0.15;
/// A spur stands above the mass by at most this share of its way up to the crest.
const SPUR_RISE: f32 = 0.25;
/// Rivers do not cut the ground within this many cells of the crest.
const CREST_CELLS: f32 = 2.0;

/// `grown`, with what stands above `ground` scaled so that the crest is as high as in `target`.
fn fitted(patch: &Patch, [ground, target, grown]: [&Raster; 3], stations: usize, half_m: f32) -> Raster {
    let (cell_m, mut tops) = (patch.spacing().mean_m() as f32, vec![[1.0f32; 2]; stations]);
    for cell in (0..ground.values.len()).filter(|&cell| patch.away_m[cell] <= (STATIONS.1 * half_m).max(cell_m)) {
        let [wanted_m, got_m] = &mut tops[patch.position[cell].round() as usize];
        (*wanted_m, *got_m) = (wanted_m.max(target[cell] - ground[cell]), got_m.max(grown[cell] - ground[cell]));
    }
    let ratios: Vec<_> = tops.iter().map(|[wanted_m, got_m]| (wanted_m / got_m).clamp(0.5, 1.5)).collect();
    let ratio = patch.position.map(|position| along(&ratios, position.into())).blurred(STATIONS.1 * half_m / cell_m);
    Raster::from_fn(ground.grid, |cell| match grown[cell] - ground[cell] {
        raised_m if raised_m > 0.0 => ground[cell] + raised_m * ratio[cell],
        _ => grown[cell],
    })
}

/// A crest of one place keeps to it and to its height. A longer one winds, rises and falls.
fn raise(context: &StageContext, line: &[DVec2], [height_m, width_m]: [f64; 2]) -> Result<()> {
    let (world, half_m, key) = (context.raster(HEIGHT)?, width_m / 2.0, context.key("range"));
    let (plane, freedom) = (context.ladder.world_plane(), f32::from(line.len() > 1));
    let raised = context.on_host(|| {
        let bent = |at: DVec2| at + f64::from(freedom) * BENDS.1 * half_m * push(key, at / (BENDS.0 * half_m));
        let crest = Shape { points: spaced(line, STATIONS.0 * half_m).into_iter().map(bent).collect(), is_ring: false };
        let patch = Patch::around(&crest, plane, half_m * f64::from(TOE + SPURS.1));
        let (grid, ground, cell_m) = (patch.grid(), patch.cut(world), patch.spacing().mean_m() as f32);
        let [spurs, tops] =
            [(2, SPURS.0), (3, SUMMITS.0)].map(|(own, width)| patch.noise(key.at(own), width * half_m, 3));
        let foot_m = spurs.map(|noise| half_m as f32 * (TOE + SPURS.1 * (1.5 * noise).clamp(-1.0, 1.0)));
        let out = Raster::from_fn(grid, |cell| (patch.away_m[cell] / foot_m[cell]).min(1.0));
        let hollowness = lerp(HOLLOWNESS[0], HOLLOWNESS[1], (height_m / half_m).min(1.0) as f32);
        let target = Raster::from_fn(grid, |cell| {
            let relief_m = (height_m as f32 - ground[cell].max(0.0)).max(0.0);
            let top_m = height_m as f32 + freedom * SUMMITS.1 * relief_m * (1.5 * tops[cell]).clamp(-1.0, 1.0);
            lerp(ground[cell], top_m, libm::powf(1.0 - out[cell], hollowness))
        });
        let masses = Masses {
            ceiling: Raster::from_fn(grid, |cell| target[cell] + SPUR_RISE * (height_m as f32 - target[cell]).max(0.0)),
            target: Raster::from_fn(grid, |cell| {
                target[cell] - VALLEY_SHARE * (target[cell] - ground[cell].max(0.0)).max(0.0)
            }),
            freedom: out.map(|out| ramp(FOOT, out)),
            crest: patch.away_m.map(|away_m| smoothstep(CREST_CELLS * cell_m, 0.5 * cell_m, away_m)),
            spacing: patch.spacing(),
            valley_m: half_m as f32,
        };
        let grown = masses.regrown(key);
        patch.pasted(world, &fitted(&patch, [&ground, &target, &grown], crest.points.len(), half_m as f32))
    })?;
    context.put(HEIGHT, raised)
}

impl Stage for Ridge {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        raise(context, &Shape::line(self.points.as_ref(), context.ladder.map_m)?.points, [self.height_m, self.width_m])
    }

    fn check(&self, ladder: &Ladder, _: Phase) -> Result<()> {
        Shape::line(self.points.as_ref(), ladder.map_m)?
            .check_length(ladder.map_m)
            .and(check_width(self.width_m, ladder))
    }
}

impl Stage for Peak {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        raise(context, &on_map("at", self.at.as_ref(), context.ladder.map_m)?, [self.height_m, self.width_m])
    }

    fn check(&self, ladder: &Ladder, _: Phase) -> Result<()> {
        on_map("at", self.at.as_ref(), ladder.map_m).and(check_width(self.width_m, ladder))
    }
}
