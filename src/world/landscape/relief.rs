//! Ranges and valleys on the world grid: stream power up the ladder, then sediment and droplets.

use super::detail;
use super::fields::Site;
use crate::error::Result;
use crate::gpu::{Field, Stage};
use crate::kernels::{alluvium, combine, resample, warp};
use crate::params::Noise;
use crate::terrain::drainage::Drainage;
use crate::terrain::raster::{Raster, neighbours, smoothstep};
use crate::terrain::stream_power::Bedrock;

/// Rounds on each rung, and the share of the balanced heights that a round takes.
/// Coarse rungs fix the ranges and main valleys; finer ones only branch them.
const ROUNDS: [(u32, f32); 4] = [(10, 0.5), (5, 0.4), (4, 0.33), (4, 0.28)];

/// The world grid's `bedrock` on each rung below it, coarsest first.
fn below(site: &Site, bedrock: &Bedrock) -> Result<Vec<Bedrock>> {
    // Shares of a side are too small for the shaders' scale.
    let mut shore = site.upload(&bedrock.shore.map(|share| share * 1024.0))?;
    let (mut uplift, mut hardness, mut rungs) =
        (site.upload(&bedrock.uplift)?, site.upload(&bedrock.hardness)?, vec![]);
    for &grid in site.ladder.rungs.iter().rev().skip(1) {
        let shrunk = |field: &mut Field, bits| {
            *field = resample::to_grid(site.run, field, grid)?;
            site.download(field, bits)
        };
        rungs.push(Bedrock {
            shore: shrunk(&mut shore, 22)?,
            uplift: shrunk(&mut uplift, 12)?.map(|uplift| uplift.max(0.002)),
            hardness: shrunk(&mut hardness, 12)?,
            spacing: site.ladder.spacing(grid),
        });
    }
    rungs.reverse();
    Ok(rungs)
}

/// Rising land with hills on it. On a bare cone, rivers would start out straight and side by side, and stay so.
fn first_guess(site: &Site, bedrock: &Bedrock) -> Result<Raster> {
    let (grid, cell_m) = (bedrock.shore.grid, bedrock.spacing.mean_m() as f32);
    let hills = site.noise("first hills", Noise { frequency: 9.0, octaves: 3, gain: 0.6, ..Noise::default() }, grid)?;
    let rise = |cell: usize| 32.0 * bedrock.shore[cell].clamp(0.0, 1.0).sqrt() * (0.3 + bedrock.uplift[cell]);
    Ok(Raster::from_fn(grid, |cell| 0.05 * cell_m.min(2000.0) * rise(cell) * (1.0 + 0.8 * hills[cell])))
}

/// Takes the tip off every cell that stands alone far above its neighbours.
fn blunt(height: &Raster, cell_m: f32) -> Raster {
    Raster::from_fn(height.grid, |cell| {
        let mut highest = 0.0f32;
        neighbours(height.grid, cell, |_, other| highest = highest.max(height[other]));
        height[cell].min(highest + 0.25 * cell_m)
    })
}

/// Heights in metres, with the sea at zero. The GPU does `meanwhile` while the host works on the last rung.
pub fn raise<T>(site: &Site, bedrock: &Bedrock, meanwhile: impl Fn() -> Result<T>) -> Result<(Raster, T)> {
    let params = &site.params.stream_power;
    // Past this, whole ranges would stand at the steepest slope, as bare pyramids.
    let most_steepness = 1.15 * params.max_slope as f32;
    let mut steepness = most_steepness;
    let (mut coarser, mut made, watched) = (None::<Raster>, None, site.run.is_watched());
    for (bedrock, (rounds, share)) in below(site, bedrock)?.iter().chain([bedrock]).zip(ROUNDS) {
        let (grid, cell_m) = (bedrock.shore.grid, bedrock.spacing.mean_m() as f32);
        let key = site.key("stream power").at(grid.long_side().into());
        let start = match &coarser {
            Some(height) => site.download(&warp::onto(site.run, &site.upload(height)?, grid, 1.0, key)?, 12)?,
            None => first_guess(site, bedrock)?,
        };
        let jitter =
            |cell: usize| 0.06 * cell_m.min(500.0) * bedrock.uplift[cell] * key.named("jitter").at(cell as u64).unit();
        let mut height =
            Raster::from_fn(
                grid,
                |cell| if bedrock.shore[cell] > 0.0 { start[cell].max(0.0) + jitter(cell) } else { 0.0 },
            );
        let erode = || {
            let mut frames = Vec::new();
            for _ in 0..rounds {
                let balanced = bedrock.balance(&height, params, steepness, key);
                if coarser.is_none() {
                    steepness =
                        (steepness * 0.92 * params.peak_m as f32 / balanced.highest().max(1.0)).min(most_steepness);
                }
                height = bedrock.settle(&height, &balanced, share);
                // A sea at zero would ripple above it when enlarged.
                frames.extend(watched.then(|| height.map(|metres| if metres > 0.0 { metres } else { -0.02 * cell_m })));
            }
            frames
        };
        let frames;
        (frames, made) =
            site.run.beside("stream_power", erode, || (grid == site.ladder.world()).then(&meanwhile).transpose())?;
        frames.iter().try_for_each(|frame| site.run.show(Stage::Erosion(cell_m.into()), || site.upload(frame)))?;
        coarser = Some(height);
    }
    // The last rung's rills follow its rows and columns too, and its divides are ruled lines.
    let height = site.upload(&coarser.unwrap_or_else(|| bedrock.shore.map(|_| 0.0)))?;
    let bent = site.download(&warp::onto(site.run, &height, bedrock.shore.grid, 1.4, site.key("last warp"))?, 12)?;
    Ok((bent.map(|metres| metres.max(0.0)), made.map_or_else(meanwhile, Ok)?))
}

/// Lays sediment along the rivers and runs droplets. Returns the heights, and what the droplets changed.
pub fn weather(site: &Site, height: &Raster, bedrock: &Bedrock) -> Result<(Raster, Field)> {
    let (grid, spacing, key) = (height.grid, bedrock.spacing, site.key("drainage"));
    let depth_m = site.params.stream_power.alluvium as f32 * (spacing.mean_m() as f32).min(150.0);
    let load = || {
        let drainage = Drainage::new(height, spacing, key, |cell| height[cell] <= 0.0);
        let (cells, supply) =
            rayon::join(|| drainage.gather(vec![1.0; grid.cells()]), || drainage.gather(bedrock.uplift.values.clone()));
        // A river drops its load where the land rises more slowly than the land it came from.
        Raster::from_fn(grid, |cell| {
            let source = supply[cell] / cells[cell];
            let slowing = (source - 0.6 * bedrock.uplift[cell]).max(0.0);
            let room = smoothstep(0.0, 1.5 * depth_m + 1.0, height[cell]);
            height[cell] + depth_m * slowing * room * (0.05 * (cells[cell] - 150.0).max(0.0).sqrt()).min(2.5)
        })
    };
    let ground = || Ok((site.upload(height)?, detail::hardness(site.run, site.plan, site.ladder, grid.whole())?));
    let (loaded, (rock, hardness)) = site.run.beside("alluvium", load, ground)?;
    let spread = alluvium::spread(site.run, &site.upload(&loaded)?, &rock, 48)?;
    // Sediment packs down most where it is deepest. That keeps a river in the middle of its floor, not along both edges.
    let surface = combine::sum(site.run, [(&spread, 0.8), (&rock, 0.2)], combine::ANY, rock.region)?;
    let (eroded, change) = detail::erode(site.run, site.plan, site.ladder, &surface, &hardness)?;
    // Neither may move the shore.
    let eroded = site.download(&eroded, 12)?;
    let kept =
        Raster::from_fn(
            grid,
            |cell| if height[cell] > 0.0 { eroded[cell].max(0.5 * height[cell]) } else { height[cell] },
        );
    Ok((blunt(&kept, spacing.mean_m() as f32), change))
}
