//! Sinks basins into the valleys. Rivers leave no hollows, so without these there would be no lakes.

use super::fields::Site;
use crate::error::Result;
use crate::grid::Grid;
use crate::params::Noise;
use crate::terrain::drainage::Drainage;
use crate::terrain::raster::{Raster, smoothstep};

/// The cells of a disc, each with its distance from the centre as a share of the radius.
fn disc(height: &Raster, centre: usize, radius: f32) -> impl Iterator<Item = (usize, f32)> + use<> {
    let (grid, reach) = (height.grid, radius as i32);
    let [x, y] = grid.cell(centre);
    let steps = (-reach..=reach).flat_map(move |south| (-reach..=reach).map(move |east| (east, south)));
    let cells = steps.filter_map(move |(east, south)| {
        Some((grid.index([x + east, y + south])?, ((east * east + south * south) as f32).sqrt() / radius))
    });
    cells.filter(|&(_, share)| share < 1.0)
}

/// The noise that bends the shores of basins, for the cells of one [`disc`].
fn lobes(site: &Site, grid: Grid, centre: usize, radius: f32) -> Result<impl Fn(usize) -> f32 + use<>> {
    let noise = Noise { frequency: 36.0, octaves: 4, gain: 0.55, warp: 0.3, ..Noise::default() };
    let middle = grid.cell(centre).map(i64::from);
    let region = grid.region(middle, middle.map(|at| at + 1)).grow(radius as u32);
    let words_q16 = site.run.download(&site.fbm("lobes", noise).make(site.run, region)?)?;
    Ok(move |cell| {
        let local = region.local(grid.cell(cell).map(|at| at as u32));
        local.map_or(0.0, |[x, y]| words_q16[(y * region.size[0] + x) as usize] as f32 / 65_536.0)
    })
}

/// `height` with its accidental hollows silted up, and the basins sunk.
pub fn sink(site: &Site, mut height: Raster) -> Result<Raster> {
    let (grid, key, spacing) = (height.grid, site.key("basins"), site.ladder.spacing(height.grid));
    site.run.pass("lakes", || {
        let drainage = Drainage::new(&height, spacing, site.key("drainage"), |cell| height[cell] <= 0.0);
        let ((), cells) =
            rayon::join(|| drainage.fill(&mut height, |_| false), || drainage.gather(vec![1.0; grid.cells()]));
        let least = grid.cells() as f32 / 900.0;
        let valleys: Vec<_> = drainage.upstream().map(|pair| pair.0).filter(|&cell| cells[cell] > least).collect();
        let (mut left, mut taken) = (site.params.lakes.basins, vec![false; grid.cells()]);
        let size = grid.long_side() as f32 * (7.0 / site.params.lakes.basins.max(7) as f32).sqrt().max(0.4);
        for attempt in 0..40 * u64::from(left) {
            let key = key.at(attempt);
            let Some(&centre) = valleys.get((key.unit() * valleys.len() as f32) as usize).filter(|_| left > 0) else {
                break;
            };
            let radius = size * (0.02 + 0.028 * key.named("radius").unit());
            let around: Vec<_> = disc(&height, centre, radius).collect();
            if around.iter().any(|&(cell, _)| taken[cell] || height[cell] <= 0.0) {
                continue;
            }
            let floor_m = height[centre];
            // Deep enough to pond the valley however steep it is, and never below the sea.
            let lowest = around.iter().map(|&(cell, _)| height[cell]).fold(f32::MAX, f32::min);
            let mean = around.iter().map(|&(cell, _)| height[cell]).sum::<f32>() / around.len() as f32;
            let depth_m = 1.1 * (height[centre] - lowest) + 0.55 * (mean - height[centre]).max(0.0) + 3.0;
            let steep = height[centre] - lowest > 0.06 * radius * spacing.mean_m() as f32;
            if steep || depth_m > 0.85 * height[centre] {
                continue;
            }
            let lobes = lobes(site, grid, centre, radius)?;
            for (cell, share) in around {
                // The basin takes the shape of its valley and of the noise, not of the disc.
                let valley_side = 0.6 * (height[cell] - floor_m).max(0.0) / depth_m;
                let lobed = share + valley_side.min(0.4) + 0.55 * lobes(cell) * (0.3 + share) + 0.1;
                height[cell] =
                    (height[cell] - depth_m * smoothstep(1.0, 0.05, share.max(lobed))).max(0.1 * height[cell]);
                taken[cell] = true;
            }
            left -= 1;
        }
        Ok(height)
    })
}
