//! Writes the stages of simulations as numbered pictures.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::error::{Error, Result, refuse};
use crate::formats::output::Output;
use crate::formats::png_writer::PngWriter;
use crate::gpu::{Field, Run, Stage, shader};
use crate::grid::Grid;
use crate::kernels::readback::Readback;
use crate::kernels::resample;
use crate::progress::Cancel;
use crate::units::Spacing;

/// Pixels along a picture's longer side.
const SIDE: u32 = 768;
const NAMES: [&str; 3] = ["annealing", "pattern", "erosion"];

/// How many frames a simulation has had, and the size that they all have.
type Series = (u32, [u32; 2]);

/// A folder of frames.
pub struct Frames {
    dir: PathBuf,
    written: Mutex<[Option<Series>; 3]>,
}

fn is_frame(name: &str) -> bool {
    let parts = name.strip_suffix(".png").and_then(|stem| stem.split_once('-'));
    parts.is_some_and(|(stage, number)| NAMES.contains(&stage) && number.len() >= 4 && number.parse::<u32>().is_ok())
}

impl Frames {
    pub fn new(dir: &Path) -> Self {
        Self { dir: dir.to_owned(), written: Mutex::default() }
    }

    /// The frames of an earlier run.
    fn earlier(&self) -> Result<Vec<PathBuf>> {
        let entries = match std::fs::read_dir(&self.dir) {
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => return Ok(Vec::new()),
            Err(cause) => refuse!("frames cannot go in {}: {cause}", self.dir.display()),
            Ok(entries) => entries.flatten(),
        };
        Ok(entries.filter(|entry| entry.file_name().to_str().is_some_and(is_frame)).map(|entry| entry.path()).collect())
    }

    /// Refuses a folder that cannot take the frames of a job that writes `output`.
    pub fn check(&self, output: Option<&Path>, force: bool) -> Result<()> {
        let whole = |path: &Path| std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        if output.is_some_and(|output| whole(&self.dir).starts_with(whole(output))) {
            refuse!(
                "frames cannot go in {}, as the output is written whole; choose a folder beside it",
                self.dir.display()
            );
        }
        if !self.earlier()?.is_empty() && !force && self.is_empty() {
            refuse!("{} already holds frames; choose another folder, or replace them with --force", self.dir.display());
        }
        Ok(())
    }

    /// Whether none has been written.
    pub fn is_empty(&self) -> bool {
        self.written.lock().unwrap_or_else(PoisonError::into_inner).iter().all(Option::is_none)
    }

    /// Writes the next frame of a simulation. The first of all clears away those of an earlier run.
    pub fn write(&self, run: &Run, stage: Stage, state: &Field, cancel: &Cancel) -> Result<()> {
        if self.is_empty() {
            std::fs::create_dir_all(&self.dir).map_err(Error::writing(&self.dir))?;
            self.earlier()?.iter().try_for_each(|old| std::fs::remove_file(old).map_err(Error::writing(old)))?;
        }
        let (own, (index, cell_m)) = (
            state.region.grid,
            match stage {
                Stage::Annealing => (0, 1.0),
                Stage::Pattern => (1, 1.0),
                Stage::Erosion(cell_m) => (2, cell_m),
            },
        );
        let written = &mut self.written.lock().unwrap_or_else(PoisonError::into_inner)[index];
        // Video encoders want even sides.
        let (number, size) = written.unwrap_or((0, own.with_long_side(SIDE).size.map(|side| side.next_multiple_of(2))));
        let grid = Grid { size, ..own };
        let state = if index == 0 { state.clone() } else { resample::to_grid(run, state, grid)? };
        let picture = run
            .kernel(shader!("picture/frame"))
            .constant("STAGE", index as u32)
            .read("state", &state)
            .set("spacing", Spacing::square(cell_m * f64::from(own.long_side()) / f64::from(SIDE)).words())
            .make(grid.whole())?;
        let (pixels, path) = (
            Readback(run, grid.whole()).bytes::<3>(&picture)?,
            self.dir.join(format!("{}-{number:04}.png", NAMES[index])),
        );
        let encode = |file: Output| {
            let mut png = PngWriter::new(file, size, 3, 8)?;
            png.write_rows(&pixels, cancel)?;
            png.finish()
        };
        let encoded = encode(Output::create(&path)?);
        cancel.check()?;
        encoded.map_err(Error::writing(&path))?.finish(false)?;
        *written = Some((number + 1, size));
        Ok(())
    }
}
