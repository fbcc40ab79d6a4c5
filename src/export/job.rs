//! One export at work: the world that it reads, and the folder that it fills.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Target;
use super::numbers::{self, Numbers};
use super::options::Options;
use super::side::Side;
use crate::error::{Error, Result, refuse};
use crate::folder::bundle::Bundle;
use crate::folder::manifest;
use crate::folder::reader::WorldFolder;
use crate::formats::{Georef, HeightMap, ReadOptions};
use crate::grid::{Edges, Grid, Region};
use crate::layer::Layer;
use crate::progress::{Cancel, Monitor};

/// Beyond any height that a bake can hold.
const MAX_HEIGHT_M: f64 = 1e7;

/// A world that is being converted.
pub struct Job<'a> {
    pub target: Target,
    pub options: &'a Options,
    monitor: &'a Monitor<'a>,
    pub world: WorldFolder,
    /// The lowest and highest cell.
    pub heights_m: [f64; 2],
    /// The same, or for a window the range that it shares with its neighbours.
    pub shared_heights_m: [f64; 2],
    /// Its cells, among those of the whole world.
    pub window: Region,
    /// `height`, or `height16` in a world without it.
    pub height: Layer,
    output: &'a Path,
}

/// What a target knows of its work before it starts.
pub struct Estimate<'a> {
    /// Some of the files, so that one in their way is refused early.
    pub files: &'a [&'a str],
    /// About how much will be written.
    pub bytes: f64,
    /// How many times a layer will be read through.
    pub passes: usize,
}

impl<'a> Job<'a> {
    /// Refuses a world that does not match its hashes.
    pub fn open(
        target: Target,
        options: &'a Options,
        monitor: &'a Monitor<'a>,
        world: &Path,
        output: &'a Path,
    ) -> Result<Self> {
        let world = WorldFolder::open(world)?;
        let height =
            if world.has(Layer::Height16) && !world.has(Layer::Height) { Layer::Height16 } else { Layer::Height };
        let sound = |&[low, high]: &[f64; 2]| -MAX_HEIGHT_M <= low && low <= high && high <= MAX_HEIGHT_M;
        let own = world.entry(height)?.range;
        let [Some(heights_m), Some(shared_heights_m)] =
            [own, world.manifest.shared_range_m.or(own)].map(|range| range.filter(sound))
        else {
            return Err(Error::reading(&world.dir.join(manifest::FILE), "its range of heights cannot be right"));
        };
        world.verify(&monitor.cancel)?;
        let window = world.manifest.window_region()?.unwrap_or(Grid::new(world.manifest.size, Edges::Clamp).whole());
        let job = Self { target, options, monitor, world, heights_m, shared_heights_m, window, height, output };
        Ok(if job.is_on_sphere() { Self { shared_heights_m: heights_m, ..job } } else { job })
    }

    /// Whether it is a landscape on a sphere. No flat scene can join up the windows of one, so each stands alone: at the
    /// origin, with its own range of heights.
    pub fn is_on_sphere(&self) -> bool {
        self.is("world.wrap", "sphere")
    }

    pub fn is_window(&self) -> bool {
        self.world.manifest.window.is_some()
    }

    /// From the whole world to this window, in metres east and south, between the points that lie `shares` of the way
    /// across and down each: `[0.5, 0.5]` for their middles.
    pub fn offset_m(&self, shares: [f64; 2]) -> [f64; 2] {
        let Region { grid, origin, size } = self.window;
        let cells = |axis: usize| f64::from(origin[axis]) - shares[axis] * f64::from(grid.size[axis] - size[axis]);
        [0, 1].map(|axis| if self.is_on_sphere() { 0.0 } else { cells(axis) * self.world.manifest.cell_m[axis] })
    }

    pub fn cancel(&self) -> &Cancel {
        &self.monitor.cancel
    }

    pub fn note(&self, note: String) {
        self.monitor.note(note);
    }

    /// A key of the world's recipe, such as `world.wrap`.
    pub fn setting(&self, key: &str) -> Option<&toml::Value> {
        let recipe = &self.world.manifest.recipe;
        key.split_once('.').map_or_else(|| recipe.get(key), |(table, key)| recipe.get(table)?.get(key))
    }

    /// Whether the recipe's `key` is this word.
    pub fn is(&self, key: &str, word: &str) -> bool {
        self.setting(key).and_then(toml::Value::as_str) == Some(word)
    }

    /// None unless the world is all of a planet.
    pub fn radius_m(&self) -> Option<f64> {
        self.planet_radius_m().filter(|_| !self.is_window())
    }

    fn planet_radius_m(&self) -> Option<f64> {
        let of_equator = self.world.manifest.cell_m[0] * f64::from(self.window.grid.size[0]) / std::f64::consts::TAU;
        let given = self.setting("planet.radius_m").and_then(toml::Value::as_float);
        let is_global = self.is("model", "planet") || self.is_on_sphere();
        is_global.then(|| given.filter(|radius| *radius > 0.0).unwrap_or(of_equator))
    }

    /// Where the cells lie, in the coordinates of `features.geojson`.
    pub fn georef(&self) -> Result<Georef> {
        let (manifest, size) = (&self.world.manifest, self.window.grid.size);
        let whole = self
            .planet_radius_m()
            .map_or_else(|| Georef::local(size, manifest.cell_m), |radius_m| Georef::sphere(size, radius_m));
        let derived = Georef { corner: whole.place(self.window.origin.map(f64::from)), ..whole };
        if self.height != Layer::Height || manifest.inputs.is_empty() {
            return Ok(derived);
        }
        let map = HeightMap::open(self.world.path(Layer::Height)?, &ReadOptions::default())?;
        Ok(map.georef().cloned().unwrap_or(derived))
    }

    /// West to east, and north to south.
    pub fn sides(&self) -> [Side; 2] {
        let (manifest, both) = (&self.world.manifest, self.is("world.wrap", "both"));
        let wraps = [both || self.is("world.wrap", "east-west") || self.radius_m().is_some(), both];
        [0, 1].map(|axis| Side {
            cells: manifest.size[axis],
            cell_m: manifest.cell_m[axis],
            wraps: wraps[axis] && !self.is_window(),
        })
    }

    /// The cells along the longer side.
    pub fn long_side(&self) -> u32 {
        self.world.manifest.size[0].max(self.world.manifest.size[1])
    }

    /// The samples wanted along each side: the world's own, or in its proportions.
    pub fn wanted(&self) -> [u32; 2] {
        self.sized(self.options.size.unwrap_or(self.long_side()))
    }

    /// The world's shape, with `long` samples along its longer side.
    pub fn sized(&self, long: u32) -> [u32; 2] {
        let scale = f64::from(long) / f64::from(self.long_side());
        self.world.manifest.size.map(|cells| ((f64::from(cells) * scale).round() as u32).max(2))
    }

    /// Says so if the size that was asked for could not be had.
    pub fn note_size(&self, samples: [u32; 2]) {
        let (made, target) = (samples[0].max(samples[1]), self.target.name());
        if let Some(asked) = self.options.size.filter(|asked| *asked != made) {
            self.note(format!("{target} does not take a size of {asked}, so it is {made}"));
        }
    }

    /// The heights that 16 bits are to span.
    pub fn range_m(&self) -> [f64; 2] {
        let [low, high] = self.shared_heights_m;
        let range_m = self.options.range_m.unwrap_or([low, if high > low { high } else { low + 1.0 }]);
        self.note_clipping(range_m);
        range_m
    }

    /// Says so if the world does not fit between two heights.
    pub fn note_clipping(&self, [floor, ceiling]: [f64; 2]) {
        let [low, high] = self.heights_m;
        if low < floor || high > ceiling {
            self.note(format!(
                "the world runs from {low:.1} to {high:.1} m, and is clipped to {floor:.1} to {ceiling:.1} m"
            ));
        }
    }

    /// Whether the world has `layer`. If not, says what is `lost`.
    pub fn uses(&self, layer: Layer, lost: &str) -> bool {
        if !self.world.has(layer) {
            self.note(format!("the world has no `{}` layer, so there is no {lost}", layer.name()));
        }
        self.world.has(layer)
    }

    /// The side of a tile: `--tile`, from `least` and up to `most`.
    pub fn tile(&self, least: u32, most: u32) -> Result<u32> {
        match self.options.tile {
            Some(side) if side < least => refuse!("--tile must be at least {least} for {}", self.target.name()),
            side => Ok(side.unwrap_or(most).min(most)),
        }
    }

    /// Adds where a window lies in the whole world.
    fn with_window(&self, numbers: Numbers) -> Numbers {
        let Some(window) = self.world.manifest.window else { return numbers };
        let [east, south] = self.offset_m([0.0, 1.0]).map(numbers::spacing);
        numbers
            .add("window", "Window X, Y, W, H (cells)", window)
            .add("whole_size", "Of columns, rows", self.window.grid.size)
            .add("corner_m", "South-west corner E, N (m)", [east, 0.0 - south])
    }

    /// Checks the output folder, has `fill` write the files, and puts them in place.
    pub fn write(&self, estimate: Estimate, fill: impl FnOnce(&Stage) -> Result<Numbers>) -> Result<Numbers> {
        let (manifest, files) = (&self.world.manifest, [estimate.files, &numbers::FILES].concat());
        let cells = u64::from(manifest.size[0]) * u64::from(manifest.size[1]);
        // One PNG layer at a time is unpacked beside the output.
        let scratch = 4 * cells * u64::from(estimate.passes > 1);
        let bundle = Bundle::new(
            self.output,
            "an export",
            &files,
            self.world.files().into_iter().collect(),
            estimate.bytes as u64 + scratch,
            self.options.force,
        )?;
        let mut numbers = Numbers::new("");
        let notes = bundle.write(self.cancel(), |folder| {
            let stage = Stage { job: self, folder, read: AtomicU64::new(0), to_read: cells * estimate.passes as u64 };
            numbers = self.with_window(fill(&stage)?).save(folder, manifest, self.target.name())?;
            Ok(())
        })?;
        self.monitor.notes(&notes);
        Ok(numbers)
    }
}

/// The folder in which an export's files are made.
pub struct Stage<'a> {
    pub job: &'a Job<'a>,
    pub folder: &'a Path,
    read: AtomicU64,
    to_read: u64,
}

impl Stage<'_> {
    /// Counts cells of the world that have been read, and stops if the export was cancelled.
    pub fn advance(&self, cells: u64) -> Result<()> {
        let done = (self.read.fetch_add(cells, Ordering::Relaxed) + cells) as f64 / self.to_read as f64;
        self.job.monitor.progress("export", done.min(1.0));
        self.job.cancel().check()
    }
}
