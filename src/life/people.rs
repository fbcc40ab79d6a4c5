//! How many people the land feeds: by its climate, its soil and its water, and by how long it has had crops.

use glam::DVec2;

use super::flood::Flood;
use super::land::Land;
use crate::line::{nearest_on, spaced};
use crate::terrain::raster::{Raster, lerp, quantile, ramp};
use crate::terrain::river_line::Point;

/// A river lies in the cells this near its line. They make a band that no diagonal step crosses.
pub const RIVER_REACH: f64 = 0.75;
/// A river is of full size if this share of all river courses carry less.
const GREAT_RIVER: f64 = 0.95;
/// The yearly means at which crops begin to ripen, and ripen fully, in degrees C.
const GROWING_C: [f32; 2] = [-2.0, 11.0];
/// What land with no trees yields, against cleared wood.
const OPEN_LAND: f32 = 0.35;
/// In the tropics open land has two harvests, but rain leaches the soil of a forest whose fertility falls so low.
const TROPICS_C: [f32; 2] = [17.0, 23.0];
const MONSOON: f32 = 2.4;
const LEACHED: f32 = 0.22;
const RAINFOREST: [f32; 2] = [0.8, 0.6];
/// Half the soil is gone from a slope of this rise over run, as it shows on cells of this width.
const THIN_SOIL: (f64, f64) = (0.25, 60.0);
/// Slopes look gentler on wider cells, by this power of their width.
const FLATTENING: f64 = 0.45;
/// Food against that of the best fields: from herds and game, from a coast's fish, and from a great river's water.
const HERDS: f32 = 0.012;
const FISH: f32 = 0.1;
const IRRIGATION: f32 = 0.8;
/// Crops spread on a grid of at most this many cells a side.
const SPREAD_SIDE: u32 = 128;
/// They are first sown in this many places, each at least this share of the map from the others.
const CRADLES: (usize, f64) = (3, 0.17);
/// They cross a degree C, or the step from wet land to desert, as slowly as this share of the map in one climate.
const DEGREE_SHARE: f32 = 0.012;
const DESERT_SHARE: f32 = 0.1;
/// They cross the sea this many times as slowly as the land.
const SEA_TOLL: f32 = 3.0;
/// Farming that has come this share of the map has half of its gain, and without any, land feeds this share.
const HALF_GAIN: f32 = 0.3;
const UNFARMED: f32 = 0.25;

/// The size of the largest of `rivers` in each cell: the root of its flow, up to 1.
pub fn river_sizes(land: &Land, rivers: &[&[Point]]) -> Raster {
    let great = quantile(rivers.iter().copied().flatten().map(|point| point.flow).collect(), GREAT_RIVER).max(1e-9);
    let mut sizes = land.still.map(|_| 0.0);
    for pair in rivers.iter().flat_map(|points| points.windows(2)) {
        let (ends, size) = ([pair[0].at, pair[1].at], (pair[0].flow / great).sqrt().min(1.0));
        for at in spaced(&ends, RIVER_REACH) {
            for centre in [[-0.5, -0.5], [0.5, -0.5], [-0.5, 0.5], [0.5, 0.5]].map(|by| at.round() + DVec2::from(by)) {
                if centre.distance(nearest_on(ends, centre)) < RIVER_REACH {
                    let cell = land.cell(centre);
                    sizes[cell] = sizes[cell].max(size);
                }
            }
        }
    }
    sizes
}

/// What the people of a land live by.
pub struct Country {
    /// Rise over run.
    pub slope: Raster,
    /// The people that a cell's ground feeds, as a share of what the best could. It goes on a little way out to sea.
    pub food: Raster,
}

/// What farming would yield in each cell.
fn harvest(land: &Land, slope: &Raster) -> Raster {
    let rivers: Vec<_> = land.rivers.iter().map(|river| &river.points[..]).collect();
    let (valleys, growth) = (river_sizes(land, &rivers).blurred(1.0), &land.growth);
    let thin = (THIN_SOIL.0 * libm::pow(THIN_SOIL.1 / land.spacing.mean_m(), FLATTENING)) as f32;
    Raster::from_fn(land.grid(), |cell| {
        if land.shore[cell] <= 0.0 {
            return 0.0;
        }
        let [fertile, wood, arid, ice, warmth] =
            [&growth.fertile, &growth.wood, &growth.arid, &growth.ice, &growth.warmth]
                .map(|raster| land.at(raster, land.centre(cell)));
        let (steep, valley) = (slope[cell] / thin, (2.5 * valleys[cell]).min(1.0));
        // Open grass has the soil for crops, but less of the rain than cleared wood has.
        let rain_fed = fertile * fertile.sqrt() * lerp(OPEN_LAND, 1.0, wood);
        let tropical = lerp(lerp(MONSOON, 1.0, wood), LEACHED, wood * ramp(RAINFOREST, fertile));
        let rain_fed = rain_fed * lerp(1.0, tropical, ramp(TROPICS_C, warmth));
        let fields = (rain_fed * (1.0 + valley) + IRRIGATION * arid * valley * valley) / (1.0 + steep * steep);
        let wild = HERDS * (1.0 - 0.95 * arid) + FISH * ramp([2.5, 0.5], land.shore[cell]) * (1.0 - 0.8 * arid);
        (fields * ramp(GROWING_C, warmth) + wild * ramp([-14.0, 12.0], warmth)) * (1.0 - ice)
    })
}

/// From [`UNFARMED`] to 1, on a coarse grid. Crops spread from the widest good lands, and most easily within a climate.
fn farming(land: &Land, harvest: &Raster) -> Raster {
    let grid = land.grid().with_long_side(land.grid().long_side().min(SPREAD_SIDE));
    let (side, step) = (grid.long_side() as f32, land.size() / grid.extent());
    let coarse = |raster: &Raster| Raster::from_fn(grid, |cell| land.at(raster, grid.centre(cell) * step));
    let [shore, warmth, arid] = [&land.shore, &land.growth.warmth, &land.growth.arid].map(coarse);
    let plenty = coarse(harvest).blurred(0.02 * side);
    let mut sites: Vec<_> = (0..grid.cells()).filter(|&cell| shore[cell] > 0.0).collect();
    sites.sort_by(|&a, &b| plenty[b].total_cmp(&plenty[a]));
    let mut cradles = Vec::new();
    for (cell, spot) in sites.into_iter().map(|cell| (cell, land.spot(grid.centre(cell) * step))) {
        let is_far = |(_, other): &(usize, _)| land.chord(&spot, other) > CRADLES.1 * 1000.0 * land.unit();
        if cradles.len() < CRADLES.0 && cradles.iter().all(is_far) {
            cradles.push((cell, spot));
        }
    }
    let toll = |from: usize, to: usize, _| {
        let change = DEGREE_SHARE * (warmth[to] - warmth[from]).abs() + DESERT_SHARE * (arid[to] - arid[from]).abs();
        Some(if shore[to] > 0.0 { 1.0 } else { SEA_TOLL } / side + change)
    };
    let spread = Flood::new(land, grid, cradles.iter().map(|cradle| (cradle.0, 0)), toll);
    Raster::from_fn(grid, |cell| lerp(UNFARMED, 1.0, HALF_GAIN / (HALF_GAIN + spread.cost[cell])))
}

impl Country {
    pub fn survey(land: &Land) -> Self {
        let slope_of =
            |cell: usize| if land.shore[cell] > 0.0 { land.slope(land.centre(cell), 1.0) as f32 } else { 0.0 };
        let slope = Raster::from_fn(land.grid(), slope_of);
        let harvest = harvest(land, &slope);
        let farming = farming(land, &harvest);
        let food = Raster::from_fn(land.grid(), |cell| match land.shore[cell] {
            0.0.. => harvest[cell] * land.at(&farming, land.centre(cell)),
            // A finer coast has land in these cells.
            -2.0.. => {
                let beside = crate::terrain::raster::around(land.grid(), cell).map(|other| harvest[other]);
                beside.into_iter().fold(0.0, f32::max) * land.at(&farming, land.centre(cell))
            }
            _ => 0.0,
        });
        Self { slope, food }
    }

    /// The food of each of `count` parts of the dry land, in square kilometres of the best.
    pub fn share_out(&self, land: &Land, count: usize, part: impl Fn(usize) -> Option<usize>) -> Vec<f64> {
        let (mut sums, cell_km2) = (vec![0.0; count], land.cell_km2());
        for cell in (0..land.grid().cells()).filter(|&cell| land.still[cell] > 0.0) {
            part(cell).into_iter().for_each(|part| sums[part] += f64::from(self.food[cell]) * cell_km2[land.row(cell)]);
        }
        sums
    }
}
