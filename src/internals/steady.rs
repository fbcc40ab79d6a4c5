//! The `stream_power` stage by itself, on the case that solvers are compared on.

use crate::error::{Error, Result};
use crate::gpu::Run;
use crate::grid::{Edges, Grid};
use crate::params;
use crate::pipeline::{Access, Ladder, Level, Phase, Runner, Schedule, Stage, StageContext, download};
use crate::random::Key;
use crate::stages::fields::{HARDNESS, HEIGHT, MAP_EDGE, SHORE, UPLIFT};
use crate::stages::list::stage;
use crate::stages::stream_power::{MAX_STEEPNESS, StreamPower};
use crate::terrain::map_edge::MapEdge;
use crate::terrain::raster::{Raster, inset};
use crate::units::Spacing;

/// A square of even rock that rises at this one rate, and sheds its water over all four sides.
#[derive(Debug)]
struct Block(f32);

impl Stage for Block {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[SHORE, UPLIFT, HARDNESS, MAP_EDGE]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let grid = context.region.grid;
        let shore = Raster::from_fn(grid, |cell| (inset(grid, cell) as f32 + 0.5) / grid.long_side() as f32);
        context.put_all([UPLIFT, HARDNESS], [self.0, 1.0].map(|value| shore.map(|_| value)))?;
        context.put(SHORE, shore)?;
        context.put_record(MAP_EDGE, MapEdge { is_open: true, ..MapEdge::default() })
    }
}

/// The heights of such a block in metres, where a channel that drains 1 km2 has the slope `steepness`.
pub fn steady_landscape(run: &Run, side: u32, cell_m: f64, concavity: f64, steepness: f64) -> Result<Vec<f32>> {
    let params = params::StreamPower { concavity, peak_m: f64::from(f32::MAX), ..Default::default() };
    let uplift = (steepness / params.max_slope) as f32 / MAX_STEEPNESS;
    let list = [
        stage(Phase::World, "block", true, Block(uplift)),
        stage(Phase::World, "stream_power", true, StreamPower { params, gap: f32::MAX }),
    ];
    let ladder = Ladder::doubling(Grid::new([side; 2], Edges::Clamp), side, cell_m * f64::from(side));
    let levels = vec![Level { phase: Phase::World, grid: ladder.world(), spacing: Spacing::square(cell_m) }];
    let schedule = Schedule::new(&list, ladder, levels, Key::new(1), &[HEIGHT]);
    let runner = Runner::new(run, schedule.map_err(|fault| Error::Input(fault.cause))?, None)?;
    runner.finish(run, &|| Ok(()))?;
    download(run, [(runner.world().field(run, HEIGHT)?, HEIGHT.bits)]).map(|[height]| height.values)
}
