//! Runs a job: into memory, or to a folder.

use super::cropped::Cropped;
use super::job::Job;
use super::plan::Plan;
use super::scene::Scene;
use super::stream::{Prepare, Task};
use super::{World, landscape, lattice, planet};
use crate::error::{Result, refuse};
use crate::folder::assemble;
use crate::folder::held;
use crate::folder::manifest::WorldSpec;
use crate::folder::shard;
use crate::gpu::{Gpu, Run};
use crate::layer::Layer;
use crate::pipeline::OnProgress;
use crate::progress::Report;
use crate::recipe::Model;
use std::path::Path;

impl Job<'_> {
    /// Gives the error with which [`bake`](Self::bake) would refuse to start, with no GPU.
    pub fn check(&self, dir: impl AsRef<Path>) -> Result<()> {
        let (plan, spec) = self.spec()?;
        self.target(&plan, &spec, dir.as_ref()).map(drop)
    }

    /// Computes the world, or its window, into memory.
    pub fn generate(&self, gpu: &Gpu) -> Result<World> {
        if self.shard.is_some() {
            refuse!("a shard can only be baked to a folder");
        }
        let (plan, spec) = self.spec()?;
        self.announce(&plan);
        let prepare: Prepare = &|run, on_progress| self.scene(run, &plan, on_progress);
        World::compute(self, gpu, &self.task(&plan, &spec, prepare), spec)
    }

    /// Streams the world to the folder `dir`, in memory that does not grow with its area.
    ///
    /// The files appear all together or not at all. After an interruption or a failure, the same job goes on from
    /// the tiles that were finished. A kill may undo those of its last seconds.
    pub fn bake(&self, gpu: &Gpu, dir: impl AsRef<Path>) -> Result<Report> {
        let (plan, spec) = self.spec()?;
        self.announce(&plan);
        self.bake_scene(gpu, &plan, &spec, &|run, on_progress| self.scene(run, &plan, on_progress), dir.as_ref())
    }

    pub(super) fn bake_scene(
        &self,
        gpu: &Gpu,
        plan: &Plan,
        spec: &WorldSpec,
        prepare: Prepare,
        dir: &Path,
    ) -> Result<Report> {
        let (work, task) = (self.target(plan, spec, dir)?.begin()?, self.task(plan, spec, prepare));
        let (spool, mut report) = (work.spool(), Report::default());
        // A shard is made of blocks, so it cannot go on from the files of a whole world.
        let identity = spec.identity() + if self.shard.is_some() { " in shards" } else { "" };
        let notes = work.publish(&self.monitor.cancel, |folder| {
            report = self.stream(gpu, &task, &spool, &identity, |source| match self.shard {
                Some(share) => shard::write(spec, share, source, folder),
                None => assemble::world(spec, source, folder),
            })?;
            Ok(())
        })?;
        self.monitor.notes(&notes);
        self.finish();
        Ok(report)
    }

    /// Does the work of unlimited reach.
    fn scene<'s>(&'s self, run: &Run, plan: &'s Plan, on_progress: OnProgress) -> Result<Box<dyn Scene + 's>> {
        let whole: Box<dyn Scene> = match plan.model {
            Model::FourEquations | Model::IsingMap | Model::Dungeon => {
                lattice::scene(plan, run, &self.monitor, on_progress)?
            }
            Model::Planet => Box::new(planet::Planet::new(run, plan)?),
            Model::Landscape | Model::Erosion => {
                Box::new(landscape::Landscape::new(run, plan, self.cache.clone(), &self.monitor, on_progress)?)
            }
        };
        Ok(if plan.part().is_some() { Box::new(Cropped::new(run, whole, plan, &self.monitor)?) } else { whole })
    }

    pub(super) fn task<'t>(&self, plan: &Plan, spec: &WorldSpec, prepare: Prepare<'t>) -> Task<'t> {
        let grid = plan.output();
        let share = self.shard.map_or(vec![grid.whole()], |shard| shard.regions(grid));
        let prepare_cells = match plan.model {
            Model::Landscape => 2 * u64::from(plan.params.world.grid).pow(2),
            Model::Planet => 8 * grid.cells() as u64,
            _ => 8 * plan.grid.cells() as u64,
        };
        // Both of these spend memory on speed, and whoever sizes the tiles or the memory may have little.
        let is_roomy = self.shard.is_none() && self.memory.is_none();
        let held_bytes = if is_roomy && self.tile.is_none() { held::MOST_BYTES } else { 0 };
        // With no file of heights no band leaves the spool, and levels would double it.
        let wants_levels =
            is_roomy && [Layer::Height, Layer::Height16].iter().all(|&own| plan.layers.contains(&own.into()));
        Task { grid, share, layers: spec.stored(), wants_levels, held_bytes, prepare, prepare_cells }
    }
}
