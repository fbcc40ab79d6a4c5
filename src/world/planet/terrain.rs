//! A planet's heights.

use super::Planet;
use super::continents::{continents, warps};
use crate::gpu::{Dispatch, Run, shader};
use crate::kernels::octaves::{Octave, Series, bind, visible};
use crate::kernels::view::View;
use crate::params::CrackForm;
use crate::params::Params;
use crate::random::Key;
use crate::units::{MAX_HEIGHT_M, fixed, q12};

/// The most that land far inland rises, in `continents.upland_m`, and that a crest adds, in `mountains.peak_m`.
const MAX_UPLANDS: f64 = 2.0;
const MAX_PEAKS: f64 = 2.1;
/// What rounding those heights to whole metres can add up to.
const ROUNDING_M: f64 = 3.0;

/// The three published series. Their octaves are all kept at every size, as each of them moves the cracks.
pub fn cracks(params: &Params, key: Key) -> [Vec<Octave>; 3] {
    [(1.0, 3), (2.3, 2), (4.7, 1)].map(|(scale, count)| {
        let series = Series { frequency: params.cracks.frequency * scale, count, lacunarity: 2.1, gain: 0.6 };
        if params.cracks.depth_m > 0.0 { series.octaves(key.named("cracks").at(count.into())) } else { Vec::new() }
    })
}

impl Planet<'_> {
    /// The height of the line between basins and uplands: 0 if there is a sea, and else enough that all lies above 0.
    pub(super) fn datum_m(&self) -> f64 {
        let Params { planet, continents, cracks, craters, .. } = self.params;
        let crater_m = if craters.density > 0.0 { craters.depth_m } else { 0.0 };
        if planet.ocean > 0.0 { 0.0 } else { continents.basin_m + cracks.depth_m + crater_m + 1.0 }
    }

    /// The sums of the least and of the greatest that each term of `planet/terrain.wgsl` can add to a height.
    pub(super) fn bounds_m(&self) -> [f64; 2] {
        let Params { planet, continents, mountains, cracks, craters, .. } = self.params;
        let (crater_m, datum_m) = (if craters.density > 0.0 { craters.depth_m } else { 0.0 }, self.datum_m());
        let low = if planet.ocean > 0.0 { -(continents.basin_m + cracks.depth_m + crater_m) } else { 0.0 };
        let high = datum_m + MAX_UPLANDS * continents.upland_m + MAX_PEAKS * mountains.peak_m + crater_m;
        [low - ROUNDING_M, (high + ROUNDING_M).min(MAX_HEIGHT_M.into())]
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
            .set("lowest", q12(if planet.ocean > 0.0 { -f64::from(MAX_HEIGHT_M) } else { 1.0 }))
    }
}
