//! Runs an atlas recipe into a folder.

use std::path::{Path, PathBuf};

use super::bake::Bake;
use super::params::Ktx2;
use super::plan::Plan;
use super::recipe::Recipe;
use super::sheet::area;
use super::texture;
use crate::error::{Error, Result};
use crate::folder::bundle::Bundle;
use crate::gpu::Gpu;
use crate::progress::{Cancel, Event, Monitor, Report};

/// One run of an atlas [`Recipe`]. Only the recipe and the files that it names decide the bytes.
#[must_use]
pub struct Job<'a> {
    recipe: Recipe,
    force: bool,
    monitor: Monitor<'a>,
}

/// What a [`Job`] wrote.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Baked {
    /// The frames on all pages.
    pub frames: usize,
    /// The textures, each of which is a set of files.
    pub textures: usize,
    /// The columns and rows of each page.
    pub pages: Vec<[u32; 2]>,
    /// The share of the pages that frames cover, not counting their extrusion.
    pub fill: f64,
    /// Where the time and GPU memory went.
    pub report: Report,
}

impl std::fmt::Debug for Job<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Job").field("recipe", &self.recipe).finish_non_exhaustive()
    }
}

impl<'a> Job<'a> {
    /// A job that makes every entry of the recipe.
    pub fn new(recipe: &Recipe) -> Self {
        Self { recipe: recipe.clone(), force: false, monitor: Monitor::default() }
    }

    /// Allows an earlier atlas to be replaced. No input, and no file that Landkiln did not write, is ever lost.
    pub fn force(self, force: bool) -> Self {
        Self { force, ..self }
    }

    /// Calls `listener` with progress and notes.
    pub fn on_event(mut self, listener: impl FnMut(&Event) + Send + 'a) -> Self {
        self.monitor.listen(listener);
        self
    }

    /// Stops with [`Error::Cancelled`] soon after `cancel` is raised.
    pub fn cancel(mut self, cancel: Cancel) -> Self {
        self.monitor.cancel = cancel;
        self
    }

    /// Gives the error with which [`bake`](Self::bake) would refuse to start, with no GPU.
    pub fn check(&self, dir: impl AsRef<Path>) -> Result<()> {
        self.prepare(dir.as_ref()).map(drop)
    }

    /// Writes the atlas to the folder `dir`. The files appear all together or not at all.
    pub fn bake(&self, gpu: &Gpu, dir: impl AsRef<Path>) -> Result<Baked> {
        let (plan, bundle) = self.prepare(dir.as_ref())?;
        self.monitor.notes(&self.recipe.provenance.notes);
        let (mut pages, mut report) = Default::default();
        let mut notes = bundle.write(&self.monitor.cancel, |folder| {
            let sink = |name: String, bytes| {
                let path = folder.join(name);
                let written = std::fs::create_dir_all(path.parent().unwrap_or(folder));
                written.and_then(|()| std::fs::write(&path, bytes)).map_err(Error::writing(&path))
            };
            let progress = |stage, done| self.monitor.progress(stage, done);
            (pages, report) =
                Bake { plan: &plan, gpu, cancel: &self.monitor.cancel, progress: &progress, sink: &sink }.run()?;
            Ok(())
        })?;
        if plan.settings.array && plan.settings.ktx2 == Ktx2::Godot {
            notes.push("no texture array was written: Godot loads none from KTX2".into());
        } else if plan.settings.array && plan.tiles().is_empty() {
            notes.push("no texture array was written: it holds seamless entries of `atlas.tile` pixels".into());
        }
        if pages.iter().filter(|page| page.tiles > 0).count() > 1 {
            notes.push(
                "the tiles take several pages, so Tiled gets several tilesets; `atlas.page` allows larger ones".into(),
            );
        }
        self.monitor.notes(&notes);
        self.monitor.finish();
        let covered: usize =
            pages.iter().flat_map(|page| &page.placed).map(|placed| area(placed.frame.size).cells()).sum();
        let pages: Vec<_> = pages.iter().map(|page| page.size).collect();
        let fill = covered as f64 / pages.iter().map(|&size| area(size).cells()).sum::<usize>().max(1) as f64;
        Ok(Baked { frames: plan.frames.len(), textures: plan.textures.len(), pages, fill, report })
    }

    /// Every file that the job reads.
    #[doc(hidden)]
    pub fn files(&self) -> Result<Vec<PathBuf>> {
        Ok(Plan::new(&self.recipe)?.files)
    }

    fn prepare(&self, dir: &Path) -> Result<(Plan, Bundle)> {
        let plan = Plan::new(&self.recipe)?;
        let pixel_bytes = if plan.settings.ktx2 == Ktx2::None { 4 } else { 8 };
        let sources = plan.files.iter().cloned();
        let bundle = Bundle::new(
            dir,
            "an atlas",
            if plan.frames.is_empty() { &[texture::LIST] } else { &["atlas.png", "atlas.json"] },
            sources.collect(),
            pixel_bytes * plan.pixels() + texture::disk_bytes(&plan.textures, &plan.settings),
            self.force,
        )?;
        Ok((plan, bundle))
    }
}
