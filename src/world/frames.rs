//! Writes the stages of simulations as numbered pictures.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::error::{Error, Result, refuse};
use crate::folder::paths::{check_creatable, exists, resolved};
use crate::folder::sources::Sources;
use crate::folder::watermark;
use crate::formats::output::Output;
use crate::formats::png_writer::PngWriter;
use crate::gpu::{Field, Run, Simulation, shader};
use crate::grid::Grid;
use crate::kernels::reading;
use crate::kernels::resample;
use crate::progress::Cancel;
use crate::units::Spacing;

/// Pixels along a picture's longer side.
const SIDE: u32 = 768;
const NAMES: [&str; 3] = ["annealing", "pattern", "erosion"];
/// Few simulations have this many frames. A higher number, such as a year, may be the user's, and a frame steps over it.
const RESERVED_NUMBERS: u32 = 1000;

/// How many frames a simulation has had, and the size that they all have.
type Series = (u32, [u32; 2]);

/// A folder of frames.
pub struct Frames {
    dir: PathBuf,
    written: Mutex<[Option<Series>; 3]>,
}

/// The number in a name such as `erosion-0012.png`.
fn frame_number(name: &str) -> Option<u32> {
    let (stage, digits) = name.strip_suffix(".png")?.split_once('-')?;
    digits.parse().ok().filter(|number| NAMES.contains(&stage) && digits == format!("{number:04}"))
}

impl Frames {
    pub fn new(dir: &Path) -> Self {
        Self { dir: dir.to_owned(), written: Mutex::default() }
    }

    /// The frames of an earlier run. Refuses if a file of the user's has a name that a frame may need.
    fn earlier(&self) -> Result<Vec<PathBuf>> {
        let entries = match std::fs::read_dir(resolved(&self.dir)) {
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => return Ok(Vec::new()),
            Err(cause) => refuse!("frames cannot go in {}: {cause}", self.dir.display()),
            Ok(entries) => entries.flatten(),
        };
        let mut earlier = Vec::new();
        for entry in entries {
            match entry.file_name().to_str().and_then(frame_number) {
                Some(_) if watermark::is_marked(&entry.path()) => earlier.push(entry.path()),
                Some(..RESERVED_NUMBERS) => refuse!(
                    "{} holds {}, which Landkiln has no record of writing. \
                     Even --force will not replace that; move it, or choose another folder for the frames",
                    self.dir.display(),
                    entry.file_name().display()
                ),
                _ => {}
            }
        }
        Ok(earlier)
    }

    /// Refuses a folder that cannot take the frames of a job that reads `sources`.
    pub fn check(&self, sources: &Sources, force: bool) -> Result<()> {
        let earlier = self.earlier()?;
        sources.check_spared(earlier.iter().cloned())?;
        if !earlier.is_empty() && !force && self.is_empty() {
            refuse!("{} already holds frames; choose another folder, or replace them with --force", self.dir.display());
        }
        check_creatable(&self.path(0, 0))
            .or_else(|cause| refuse!("frames cannot go in {}: {cause}", self.dir.display()))
    }

    /// Refuses a folder that lies in the job's `output`.
    pub fn check_apart(&self, output: &Path) -> Result<()> {
        if resolved(&self.dir).starts_with(resolved(output)) {
            refuse!(
                "frames cannot go in {}, as the output is written whole; choose a folder beside it",
                self.dir.display()
            );
        }
        Ok(())
    }

    fn path(&self, series: usize, number: u32) -> PathBuf {
        self.dir.join(format!("{}-{number:04}.png", NAMES[series]))
    }

    /// Whether none has been written.
    pub fn is_empty(&self) -> bool {
        self.written.lock().unwrap_or_else(PoisonError::into_inner).iter().all(Option::is_none)
    }

    /// Writes the next frame of a simulation. The first of all clears away those of an earlier run.
    pub fn write(&self, run: &Run, stage: Simulation, state: &Field, cancel: &Cancel) -> Result<()> {
        if self.is_empty() {
            std::fs::create_dir_all(&self.dir).map_err(Error::writing(&self.dir))?;
            self.earlier()?.iter().try_for_each(|old| std::fs::remove_file(old).map_err(Error::writing(old)))?;
        }
        let (own, (index, cell_m)) = (
            state.region.grid,
            match stage {
                Simulation::Annealing => (0, 1.0),
                Simulation::Pattern => (1, 1.0),
                Simulation::Erosion(cell_m) => (2, cell_m),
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
        let pixels = reading::pixels::<3>(run, &picture)?;
        let number = (number..u32::MAX).find(|number| !exists(&self.path(index, *number))).unwrap_or(number);
        let path = self.path(index, number);
        let encode = |file: &mut Output| {
            let mut png = PngWriter::new(Vec::new(), size, 3, 8)?;
            png.write_rows(&pixels, cancel)?;
            file.write_all(&watermark::marked(&png.finish()?, &path))
        };
        let mut file = Output::create(&path)?;
        let encoded = encode(&mut file);
        cancel.check()?;
        encoded.map_err(Error::writing(&path))?;
        file.finish(false)?;
        *written = Some((number + 1, size));
        Ok(())
    }
}
