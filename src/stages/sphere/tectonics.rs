//! Continents, ranges and the sea floor, from plates.

use std::f64::consts::TAU;

use glam::Vec3;

use crate::error::Result;
use crate::grid::Grid;
use crate::params::{Noise, Params};
use crate::pipeline::{Access, Stage, StageContext};
use crate::random::Key;
use crate::stages::fields::{HARDNESS, HEIGHT, SHORE, SUBSIDENCE};
use crate::terrain::plates::crust::{Crust, Scales};
use crate::terrain::plates::landforms::Grain;
use crate::terrain::plates::{Plates, Sample, hot_spots};
use crate::terrain::raster::{Raster, lerp, ramp, tabulate};
use crate::terrain::sphere::{points, small_seas};
use crate::units::Spacing;

/// Noise with so many features in a radius.
const fn noise(frequency: f64, octaves: u32, gain: f64) -> Noise {
    Noise { frequency: frequency * TAU, octaves, gain, ..Noise::DEFAULT }
}

/// Bends the boundaries of plates, in radii.
const BENDS: Noise = Noise { amplitude: 0.135, ..noise(1.6, 5, 0.42) };
/// The masses of the continents, whose frequency is a key, and the bays and capes of their coasts.
const MASSES: Noise = Noise { warp: 0.45, ..noise(1.0, 4, 0.6) };
const BAYS: Noise = Noise { warp: 0.35, ..noise(8.0, 5, 0.72) };
/// The strength of those on a calm coast and on a ragged one, and what old ice sheets add.
const CALM_TO_RAGGED: [f32; 2] = [0.12, 0.42];
const GLACIATED_BAYS: f32 = 0.18;
/// The sines of the latitudes between which those begin.
const GLACIATED: [f32; 2] = [0.66, 0.85];
/// Ice scoured basins of this depth where this noise passes these values.
const SCOUR: (f32, Noise, [f32; 2]) = (260.0, noise(11.0, 3, 0.55), [0.46, 0.72]);
const SLOW: Noise = noise(2.2, 3, 0.5);
const SCALLOPS: Noise = noise(3.2, 1, 0.5);
const CRAGS: Noise = noise(22.0, 3, 0.6);
const HILLS: Noise = noise(8.0, 5, 0.62);
/// Ranges swell and pinch along their length, between these shares of their width.
const BREADTH: [f32; 2] = [0.95, 1.45];
/// The plates of the past are fewer by this.
const PAST_PLATES: f64 = 0.9;
/// The width of ranges at which the key `mountains.ranges` leaves them as they are.
const USUAL_RANGES: f64 = 0.45;
/// The thickness that the crust gains for each radius inland of a painted shore.
const PAINTED_THICKENING: f32 = 2.2;
/// Painted land is at least this high, and painted sea this deep.
const MIN_RELIEF_M: f32 = 0.5;
/// In painted sea, a volcano stays under this share of the depth around it.
const MIN_DROWNED: f32 = 0.125;
/// A sea that covers less of the sphere has silted up.
const MIN_SEA: f64 = 0.008;
/// One cell in so many is asked where the shore and the plates should lie.
const SAMPLED: usize = 29;

#[derive(Debug)]
pub struct Tectonics {
    plates: u32,
    land_share: f32,
    frequency: f64,
    roughness: f32,
    breadth: f32,
    scales: Scales,
    /// Whether the user painted the shore.
    painted: bool,
}

impl Tectonics {
    pub fn new(Params { plates, planet, continents, mountains, coast, .. }: &Params, painted: bool) -> Self {
        let [peak_m, upland_m, basin_m] = [mountains.peak_m, continents.upland_m, continents.basin_m].map(|m| m as f32);
        Self {
            plates: plates.count,
            land_share: if painted { 0.0 } else { 1.0 - planet.ocean as f32 },
            frequency: if painted { 1.0 } else { continents.frequency },
            roughness: coast.roughness as f32,
            breadth: (0.4 + 0.6 * mountains.ranges / USUAL_RANGES) as f32,
            scales: Scales { peak_m, upland_m: upland_m.max(MIN_RELIEF_M), basin_m: basin_m.max(MIN_RELIEF_M) },
            painted,
        }
    }

    fn grains(&self, context: &StageContext, points: &[Vec3]) -> Result<Vec<Grain>> {
        let noise = |name: &str, params: Noise| context.noise(name, params, context.region.grid);
        let bends = [noise("bend x", BENDS)?, noise("bend y", BENDS)?, noise("bend z", BENDS)?];
        let masses = noise("masses", Noise { frequency: MASSES.frequency * self.frequency, ..MASSES })?;
        let [bays, scallops] = [noise("bays", BAYS)?, noise("scallops", SCALLOPS)?];
        let [vigour, swell, calm] = [noise("vigour", SLOW)?, noise("swell", SLOW)?, noise("calm", SLOW)?];
        let [crags, hills] = [noise("crags", CRAGS)?, noise("hills", HILLS)?];
        Ok(tabulate(points.len(), |cell| {
            let (point, [x, y, z]) = (points[cell], [0, 1, 2].map(|axis| bends[axis][cell]));
            let (ragged, glaciated) = (ramp([-0.25, 0.3], calm[cell]), ramp(GLACIATED, point.z.abs()));
            let frayed = lerp(CALM_TO_RAGGED[0], CALM_TO_RAGGED[1], ragged) + GLACIATED_BAYS * glaciated;
            Grain {
                bent: [Vec3::new(x, y, z), Vec3::new(z, -x, y)].map(|push| (point + push).normalize()),
                crust: masses[cell] + self.roughness * frayed * bays[cell],
                vigour: ramp([-0.45, 0.45], vigour[cell]),
                swell: ramp([-0.1, 0.55], swell[cell] - 0.3 * calm[cell] + 0.12 * hills[cell]),
                shelf: ragged.max(glaciated) * ramp([0.3, -0.2], swell[cell]),
                scallop: 2.5 * scallops[cell].abs(),
                crags: 0.75 - 4.0 * crags[cell].abs().min(0.5),
                hills: 1.6 * hills[cell],
                breadth: self.breadth * lerp(BREADTH[0], BREADTH[1], ragged),
            }
        }))
    }

    /// The thickness of the crust at the shore that gives the land its share. `is_filled` cells are land at any.
    fn shore(&self, crust: &[Crust], areas: &[f32], is_filled: &[bool]) -> f32 {
        const HALVINGS: u32 = 16;
        /// No crust is thinner or thicker.
        const THICKNESS: [f32; 2] = [-4.0, 4.0];
        if self.land_share == 1.0 {
            return crust.iter().map(|crust| crust.thickness).fold(f32::MAX, f32::min).next_down();
        }
        let sampled = || (0..crust.len()).step_by(SAMPLED);
        let wanted = self.land_share * sampled().map(|cell| areas[cell]).sum::<f32>();
        let land = |shore: f32| -> f32 {
            let is_land = |&cell: &usize| is_filled[cell] || crust[cell].height_m(shore, self.scales) > 0.0;
            sampled().filter(is_land).map(|cell| areas[cell]).sum()
        };
        let halved = |[thin, thick]: [f32; 2], _| match (thin + thick) / 2.0 {
            middle if land(middle) >= wanted => [middle, thick],
            middle => [thin, middle],
        };
        (0..HALVINGS).fold(THICKNESS, halved)[0]
    }

    /// Heights with the land's share above the sea, and no small sea inland.
    fn afloat(&self, grid: Grid, crust: &[Crust]) -> Raster {
        let (areas, mut is_filled) = (grid.areas(1.0), vec![false; grid.cells()]);
        let mut round = || {
            let shore = self.shore(crust, &areas, &is_filled);
            let height = Raster::from_fn(grid, |cell| crust[cell].height_m(shore, self.scales));
            is_filled = small_seas(&height, MIN_SEA);
            Raster::from_fn(
                grid,
                |cell| if is_filled[cell] { crust[cell].filled_m(shore, self.scales) } else { height[cell] },
            )
        };
        // The first finds how much land the filled seas add.
        round();
        round()
    }

    /// The present plates and those of the past.
    fn plates(&self, grid: Grid, grains: &[Grain], painted: Option<&Raster>, key: Key) -> [Plates; 2] {
        let (areas, is_land) = (grid.areas(1.0), |cell: usize| painted.is_some_and(|shore| shore[cell] > 0.0));
        let sample = |cell: usize| Sample { point: grains[cell].bent[0], area: areas[cell], is_land: is_land(cell) };
        let samples: Vec<_> = (0..grid.cells()).step_by(SAMPLED).map(sample).collect();
        let present = match painted {
            Some(_) => Plates::fitting(self.plates, &samples, key),
            None => Plates::carrying(self.plates, self.land_share, &samples, key),
        };
        [
            present,
            Plates::carrying((PAST_PLATES * f64::from(self.plates)).ceil() as u32, 1.0, &samples, key.named("past")),
        ]
    }
}

impl Stage for Tectonics {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[HEIGHT, HARDNESS, SUBSIDENCE]).reads(if self.painted { &[SHORE] } else { &[] }).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (grid, painted, key) = (context.region.grid, context.raster_if_any(SHORE)?, context.key("plates"));
        let points = points(grid);
        let (grains, scour) = (self.grains(context, &points)?, context.noise("scour", SCOUR.1, grid)?);
        let [height, subsidence] = context.on_host(|| {
            let [present, past] = self.plates(grid, &grains, painted, key);
            let crust = tabulate(grid.cells(), |cell| {
                let mut crust = Crust::new([&present, &past], points[cell].z, grains[cell]);
                crust.thickness =
                    painted.map_or(crust.thickness, |shore| PAINTED_THICKENING * TAU as f32 * shore[cell]);
                crust
            });
            let floor = match painted {
                Some(_) => Raster::from_fn(grid, |cell| crust[cell].height_m(0.0, self.scales)),
                None => self.afloat(grid, &crust),
            };
            let chains = hot_spots::chains(&present, key.named("hot spots"));
            let height = Raster::from_fn(grid, |cell| {
                let height_m = hot_spots::raised(&chains, grains[cell].bent[0], floor[cell]);
                match painted {
                    None => height_m,
                    Some(shore) if shore[cell] > 0.0 => height_m.max(MIN_RELIEF_M),
                    Some(_) => height_m.min(MIN_DROWNED * floor[cell]).min(-MIN_RELIEF_M),
                }
            });
            let scoured_m = |cell: usize| SCOUR.0 * ramp(GLACIATED, points[cell].z.abs()) * ramp(SCOUR.2, scour[cell]);
            [height, Raster::from_fn(grid, |cell| crust[cell].subsidence_m() + scoured_m(cell))]
        })?;
        context.put(HARDNESS, Raster::from_fn(grid, |cell| 1.0 + 0.4 * grains[cell].hills.clamp(-1.0, 1.0)))?;
        context.put(SUBSIDENCE, subsidence)?;
        context.put(HEIGHT, height)
    }
}
