//! A planet's heights, and the sea level that gives it its share of ocean.

use super::Planet;
use super::octaves::{Octave, Series, bind, visible};
use super::view::View;
use crate::error::Result;
use crate::gpu::{Dispatch, Run, shader};
use crate::params::CrackForm;
use crate::params::Params;
use crate::random::Key;
use crate::units::{MOST_HEIGHT_M, fixed, q12};

/// The map on which the sea level is found, whatever the size.
const SURVEY: [u32; 2] = [192, 96];
/// The continents' octaves that are warped. Finer ones would only be smeared.
const WARPED_OCTAVES: usize = 4;
/// The share of a dry planet that lies in basins.
const DRY_BASINS: f64 = 0.3;

/// Where the continents' noise meets the sea.
#[derive(Debug, Clone, Copy)]
pub struct Shore {
    level_q20: i32,
    /// The noise's standard deviation.
    spread: f64,
}

fn warps(params: &Params, key: Key) -> Vec<Octave> {
    Series::new(params.continents.frequency, 3, 0.5).octaves(key.named("warp"))
}

/// The warped octaves, and the rest.
fn continents(params: &Params, key: Key) -> [Vec<Octave>; 2] {
    let table = &params.continents;
    let series = Series { lacunarity: table.lacunarity, ..Series::new(table.frequency, table.octaves, table.gain) };
    let mut coarse = series.octaves(key.named("continents"));
    let fine = coarse.split_off(WARPED_OCTAVES.min(coarse.len()));
    [coarse, fine]
}

/// The three published series. Their octaves are all kept at every size, as each of them moves the cracks.
pub fn cracks(params: &Params, key: Key) -> [Vec<Octave>; 3] {
    [(1.0, 3), (2.3, 2), (4.7, 1)].map(|(scale, count)| {
        let series = Series { frequency: params.cracks.frequency * scale, count, lacunarity: 2.1, gain: 0.6 };
        if params.cracks.depth_m > 0.0 { series.octaves(key.named("cracks").at(count.into())) } else { Vec::new() }
    })
}

impl Shore {
    /// Finds the level below which the ocean's share of the area lies.
    pub fn find(run: &Run, params: &Params, key: Key) -> Result<Self> {
        let (view, [coarse, _]) = (View::map(SURVEY), continents(params, key));
        let kernel =
            bind(run.kernel(shader!("planet/survey")), view, &[("warps", warps(params, key)), ("masses", coarse)]);
        let noise = run.download(&kernel.set("warp_strength", q12(params.continents.warp)).make(view.grid.whole())?)?;
        let area = |row: u32| libm::sin((f64::from(row) + 0.5) * view.cell);
        let areas = (0..SURVEY[1]).flat_map(|row| std::iter::repeat_n(area(row), SURVEY[0] as usize));
        let mut cells: Vec<(i32, f64)> = noise.into_iter().zip(areas).collect();
        cells.sort_by_key(|cell| cell.0);
        let total: f64 = cells.iter().map(|cell| cell.1).sum();
        let quantile = |share: f64| {
            let mut left = share * total;
            let reached = cells.iter().find(|cell| {
                left -= cell.1;
                left <= 0.0
            });
            reached.unwrap_or(&cells[cells.len() - 1]).0
        };
        let share = if params.planet.ocean > 0.0 { params.planet.ocean } else { DRY_BASINS };
        let spread = f64::from(quantile(0.84) - quantile(0.16)) / f64::from(2 << 20);
        Ok(Self { level_q20: quantile(share), spread: spread.max(0.02) })
    }
}

impl Planet<'_> {
    /// The height of the line between basins and uplands: 0 if there is a sea, and else enough that all lies above 0.
    pub(super) fn datum_m(&self) -> f64 {
        let Params { planet, continents, cracks, craters, .. } = self.params;
        let crater_m = if craters.density > 0.0 { craters.depth_m } else { 0.0 };
        if planet.ocean > 0.0 { 0.0 } else { continents.basin_m + cracks.depth_m + crater_m + 1.0 }
    }

    /// The kernel that writes `height`, `marks` and `tone` for `view`.
    pub(super) fn terrain<'r>(&self, run: &'r Run, view: View) -> Dispatch<'r> {
        let (params, key) = (self.params, self.key);
        let Params { planet, continents: land, mountains, cracks: crack, craters, .. } = params;
        let ([masses, shores], [wide, middle, fine]) = (continents(params, key), cracks(params, key));
        let detail = |series: Series, name: &str| visible(series.octaves(key.named(name)), view);
        let count = if craters.density > 0.0 { 36 } else { 0 };
        let mut holes =
            Series { frequency: craters.frequency, count, lacunarity: 1.2, gain: 0.865 }.unscaled(key.named("craters"));
        // A crater is a third of a lattice step wide, and needs a few cells.
        holes.retain(|octave| octave.frequency * view.cell < 0.2);
        let series = [
            ("warps", warps(params, key)),
            ("masses", masses),
            ("shores", visible(shores, view)),
            ("belts", Series::new(1.2 * land.frequency, 2, 0.4).octaves(key.named("belts"))),
            ("ridges", detail(Series::new(mountains.frequency, 12, 0.55), "ridges")),
            ("mottles", detail(Series::new(3.0, 12, 0.76), "mottles")),
            ("wide_cracks", wide),
            ("middle_cracks", middle),
            ("fine_cracks", fine),
            ("craters", holes),
        ];
        let whole = |metres: f64| metres.round() as i32;
        bind(run.kernel(shader!("planet/terrain")), view, &series)
            .set("crack_edges_q16", [crack.low, crack.high].map(|edge| fixed(edge, 16)))
            .set("crack_lines", crack.form == CrackForm::Lines)
            .set("crack_raggedness", q12(crack.raggedness))
            .set("crack_depth_m", whole(crack.depth_m))
            .set("crater_share", q12(craters.density))
            .set("crater_depth_m", whole(craters.depth_m))
            .set("warp_strength", q12(land.warp))
            .set("shore_q20", self.shore.level_q20)
            .set("contrast", q12(1.0 / self.shore.spread))
            .set("upland_m", whole(land.upland_m))
            .set("basin_m", whole(land.basin_m))
            .set("peak_m", whole(mountains.peak_m))
            .set("belt_width", q12(0.4 * mountains.ranges))
            .set("plains", q12(craters.maria))
            .set("lift", q12(self.datum_m()))
            .set("lowest", q12(if planet.ocean > 0.0 { -f64::from(MOST_HEIGHT_M) } else { 1.0 }))
    }
}
