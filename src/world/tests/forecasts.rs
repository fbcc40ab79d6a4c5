//! `height16` has the same bytes whatever range was forecast for it.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::*;
use crate::error::Error;
use crate::folder::assemble::{self, BandFeed};
use crate::folder::block::Span;

const SIZE: [u32; 2] = [300, 2800];
const BANDS: u32 = 11;

struct Forecasting<'a>(Formula<'a>, Span);

impl Scene for Forecasting<'_> {
    fn tile(&self, run: &Run, region: Region, layers: &[AnyLayer]) -> Result<Vec<Reading>> {
        self.0.tile(run, region, layers)
    }

    fn forecast_heights(&self, _: &Run) -> Result<Option<Span>> {
        Ok(Some(self.1))
    }
}

fn tall<'a>() -> Job<'a> {
    Job::new(&recipe(&format!("{}x{}", SIZE[0], SIZE[1]), 0)).layers(&[Layer::Height, Layer::Height16]).tile(256)
}

/// The true range, with each end moved.
fn range(by: [f32; 2]) -> Span {
    let whole = crate::grid::Grid::new(SIZE, crate::grid::Edges::Clamp).whole();
    let Samples::F32(heights) = formula(0, Layer::Height, whole) else { unreachable!() };
    let Span([least, most]) = Span::of(&heights);
    Span([least + by[0], most + by[1]])
}

/// Bakes into `parent/world`, and fails at the first tile past `bands`. Gives the number of passes over the bands.
fn passes(job: &Job, forecast: Span, bands: u32, parent: &Path) -> Result<u32> {
    let hook = |tile: Region| if (tile.origin[1] + 1) / 256 < bands { Ok(()) } else { Err(Error::Cancelled) };
    let prepare: Prepare = &|_, _| Ok(Box::new(Forecasting(Formula { seed: 0, hook: &hook }, forecast)));
    let ((plan, spec), asked, world) = (job.spec()?, AtomicU32::new(0), parent.join("world"));
    fs::create_dir_all(&world).unwrap();
    job.stream(gpu(), &job.task(&plan, &spec, prepare), &parent.join("spool"), "job", |source| {
        let band = |index| (source.band)(index).inspect(|_| _ = asked.fetch_add(u32::from(index == 1), Relaxed));
        assemble::world(&spec, &BandFeed { band: &band, ..*source }, &world)
    })?;
    Ok(asked.into_inner())
}

#[test]
fn a_right_forecast_saves_the_second_pass_and_a_wrong_one_changes_no_byte() {
    let (job, expected) = (tall(), plain(&tall()));
    for (by, needed) in [([0.0, 0.0], 1), ([0.0, -0.125], 2), ([0.0, -600.0], 2), ([0.125, 0.0], 2), ([-1.0, 0.0], 2)] {
        let scratch = tempfile::tempdir().unwrap();
        assert_eq!(passes(&job, range(by), BANDS, scratch.path()).unwrap(), needed, "{by:?}");
        assert_eq!(contents(&scratch.path().join("world")), expected, "{by:?}");
    }
}

#[test]
fn levels_are_resumed_unless_they_are_damaged_or_of_another_forecast() {
    let (job, right, wrong) = (tall(), range([0.0; 2]), range([0.0, -1.0]));
    let (expected, part) = (plain(&job), format!("written/{:08x}.part", crc32fast::hash(b"height16.png")));
    for (forecasts, damaged, needed) in [
        ([right, right], None, 1),
        ([right, right], Some(&*part), 2),
        ([right, right], Some("band-0004.blocks"), 2),
        ([wrong, right], None, 2),
        ([right, wrong], None, 2),
    ] {
        let scratch = tempfile::tempdir().unwrap();
        assert!(matches!(passes(&job, forecasts[0], 5, scratch.path()), Err(Error::Cancelled)));
        damaged.inspect(|file| flip(&scratch.path().join("spool").join(file), 100));
        assert_eq!(passes(&job, forecasts[1], BANDS, scratch.path()).unwrap(), needed, "{forecasts:?} {damaged:?}");
        assert_eq!(contents(&scratch.path().join("world")), expected, "{forecasts:?} {damaged:?}");
    }
}
