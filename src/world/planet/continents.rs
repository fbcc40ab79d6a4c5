//! A planet's continents, and the sea level that gives it its share of ocean.

use crate::error::Result;
use crate::gpu::{Run, shader};
use crate::kernels::octaves::{Octave, Series, bind};
use crate::kernels::view::View;
use crate::params::Params;
use crate::random::Key;
use crate::units::q12;

/// The map on which the sea level is found, whatever the size.
const SURVEY: [u32; 2] = [192, 96];
/// The continents' octaves that are warped. Finer ones would only be smeared.
const WARPED_OCTAVES: usize = 4;
/// The share of a dry planet that lies in basins.
const DRY_BASINS: f64 = 0.3;

/// Where the continents' noise meets the sea.
#[derive(Debug, Clone, Copy)]
pub struct Shore {
    pub level_q20: i32,
    /// The noise's standard deviation.
    pub spread: f64,
}

pub fn warps(params: &Params, key: Key) -> Vec<Octave> {
    Series::new(params.continents.frequency, 3, 0.5).octaves(key.named("warp"))
}

/// The warped octaves, and the rest.
pub fn continents(params: &Params, key: Key) -> [Vec<Octave>; 2] {
    let table = &params.continents;
    let series = Series { lacunarity: table.lacunarity, ..Series::new(table.frequency, table.octaves, table.gain) };
    let mut coarse = series.octaves(key.named("continents"));
    let fine = coarse.split_off(WARPED_OCTAVES.min(coarse.len()));
    [coarse, fine]
}

impl Shore {
    /// Finds the level below which the ocean's share of the area lies.
    pub fn find(run: &Run, params: &Params, key: Key) -> Result<Self> {
        let (view, [coarse, _]) = (View::map(SURVEY), continents(params, key));
        let kernel =
            bind(run.kernel(shader!("planet/continents")), view, &[("warps", warps(params, key)), ("masses", coarse)]);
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
