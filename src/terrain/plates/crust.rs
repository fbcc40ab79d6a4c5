//! The crust at one point, and how high it floats.

use super::Plates;
use super::boundary::REACH;
use super::landforms::{Grain, Landforms};
use crate::terrain::raster::{lerp, ramp, smoothstep};

/// What a continental plate adds to the thickness of the crust, against noise that spreads by about 0.3.
const CONTINENTAL: f32 = 0.5;
/// What the poles take from it, so that most land lies where people can live.
const POLAR_THINNING: f32 = 0.2;
/// A worn range lies no further from its old boundary.
const WORN_REACH: f32 = 0.1;
/// From the shore, the crust thins by between these to the edge of the shelf, and by that much more to the abyss.
const SHELF: [f32; 2] = [0.028, 0.16];
const CONTINENTAL_SLOPE: f32 = 0.13;
const SHELF_EDGE_M: f32 = 140.0;
/// The depths of old floor and of a ridge's crest, and what a trench adds, in shares of `basin_m`.
const OLD_FLOOR: f32 = 1.08;
const RIDGE_CREST: f32 = 0.42;
const TRENCH: f32 = 0.75;
/// The thicknesses past the shore's between which ranges find a footing.
const FOOTING: [f32; 2] = [-0.13, 0.06];
/// The depth of a rift's lakes.
const GRABEN_M: f32 = 700.0;

/// Heights and depths, in metres.
#[derive(Debug, Clone, Copy)]
pub struct Scales {
    pub peak_m: f32,
    pub upland_m: f32,
    pub basin_m: f32,
}

/// All that decides the height of a point, but the sea's level.
#[derive(Debug, Clone, Copy, Default)]
pub struct Crust {
    pub thickness: f32,
    grain: Grain,
    landforms: Landforms,
}

impl Crust {
    /// At a point whose height over the equator's plane is `z`.
    pub fn new([present, past]: [&Plates; 2], z: f32, grain: Grain) -> Self {
        let mut landforms = Landforms::default();
        for boundary in &present.boundaries {
            boundary.bearing(grain.bent[0], REACH).inspect(|at| landforms.add(boundary, at, &grain));
        }
        for boundary in &past.boundaries {
            boundary.bearing(grain.bent[1], WORN_REACH).inspect(|at| landforms.add_worn(boundary, at, &grain));
        }
        let polar = POLAR_THINNING * smoothstep(0.85, 1.0, z.abs());
        let thickness = grain.crust + CONTINENTAL * present.continental(grain.bent[0]) + landforms.crust - polar;
        Self { thickness, grain, landforms }
    }

    fn lowland_m(&self, inland: f32, upland_m: f32) -> f32 {
        let Grain { swell, hills, crags, .. } = self.grain;
        let rise = 0.03 * smoothstep(0.0, 0.01, inland)
            + 0.17 * (inland / 0.3).min(1.6)
            + 1.15 * swell * swell * smoothstep(0.0, 0.1, inland);
        let rolling = 1.0 + 0.36 * hills + 0.2 * crags * smoothstep(0.1, 0.7, hills);
        upland_m * rise * rolling.max(0.15) * (1.0 - 0.8 * self.landforms.foreland)
    }

    fn depth_m(&self, offshore: f32, basin_m: f32) -> f32 {
        let (Grain { shelf, hills, crags, .. }, Landforms { youth, trench, .. }) = (self.grain, self.landforms);
        let shelf = lerp(SHELF[0], SHELF[1], shelf);
        let abyss = lerp(OLD_FLOOR, RIDGE_CREST, youth) - 0.07 * hills - (0.02 + 0.06 * youth) * crags;
        let fallen = smoothstep(0.0, CONTINENTAL_SLOPE, offshore - shelf);
        SHELF_EDGE_M.min(basin_m) * (offshore / shelf).min(1.0) * (1.0 - fallen)
            + basin_m * (abyss * fallen + TRENCH * trench * smoothstep(0.0, shelf, offshore))
    }

    /// Above a sea whose shore lies where the crust has the thickness `shore`.
    pub fn height_m(&self, shore: f32, Scales { peak_m, upland_m, basin_m }: Scales) -> f32 {
        let (inland, Landforms { orogen, arc, .. }) = (self.thickness - shore, self.landforms);
        let floor_m = if inland > 0.0 { self.lowland_m(inland, upland_m) } else { -self.depth_m(-inland, basin_m) };
        let raised_m = floor_m + peak_m * orogen * ramp(FOOTING, inland);
        let volcanoes_m =
            peak_m * (0.22 * self.grain.crags + 0.3 * self.grain.hills + 0.3 * (self.grain.vigour - 0.55));
        raised_m.max(lerp(raised_m, volcanoes_m, smoothstep(0.0, 0.9, arc)))
    }

    /// That of a basin which lies below that sea but is cut off from it, and has filled with sediment.
    pub fn filled_m(&self, shore: f32, scales: Scales) -> f32 {
        const FILL: f32 = 0.25;
        self.lowland_m(FILL * (self.thickness - shore).abs(), scales.upland_m).max(f32::MIN_POSITIVE)
    }

    /// How far the ground sinks after its rivers have cut it.
    pub fn subsidence_m(&self) -> f32 {
        GRABEN_M * self.landforms.graben * smoothstep(-0.1, 0.3, self.grain.hills)
    }
}
