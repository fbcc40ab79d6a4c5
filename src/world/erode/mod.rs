//! Droplet erosion of the user's own height map.

mod place;
mod round;
mod schedule;
mod valleys;

use std::path::{Path, PathBuf};

use super::stream::{Prepare, Task};
use super::{Job, memory};
use crate::error::{Result, refuse};
use crate::folder::assemble::BandFeed;
use crate::folder::band::Layout;
use crate::folder::paths::is_same_file;
use crate::folder::spool::Spool;
use crate::formats::{Changed, Format, HeightMap, check_writable};
use crate::gpu::Gpu;
use crate::grid::{Edges, Grid};
use crate::layer::Layer;
use crate::progress::Report;
use crate::random::Key;
use crate::stages::map_reader::InputMap;
use place::{Place, Work};
use round::{CHANGE, Finished, Round};
use schedule::Schedule;

/// About what a cell takes on disk in each file, and in the spool of each of two rounds.
const CELL_BYTES: u64 = 2;
/// A mask may be stretched by this share more one way than the other.
const MAX_STRETCH: f64 = 0.05;

/// The files of one erosion.
struct Files {
    heights: PathBuf,
    format: Format,
    /// Each with the sign of the change that it holds.
    changes: Vec<(PathBuf, f32)>,
}

impl Files {
    fn write(&self, map: &HeightMap, source: &BandFeed, work: &Work) -> Result<Vec<String>> {
        let change = |band: u32| (source.band)(band)?.floats(CHANGE, source.cancel, round::change_m);
        let changed = Changed { map, change: &change, cancel: source.cancel };
        let notes = changed.write(&work.staged(&self.heights), self.format)?;
        self.changes.iter().try_for_each(|(file, sign)| changed.write_change(&work.staged(file), *sign))?;
        Ok(notes.iter().map(|note| format!("{} {note}", self.heights.display())).collect())
    }
}

impl Job<'_> {
    /// Gives the error with which [`erode`](Self::erode) would refuse to start, with no GPU.
    pub fn check_erode(&self, map: &HeightMap, file: impl AsRef<Path>) -> Result<()> {
        self.erosion_files(map, file.as_ref()).map(drop)
    }

    /// Erodes `map` with the recipe's `droplets` and `erosion` tables, and writes it to `file`: `.tif`, `.png`, `.exr`,
    /// `.r16`, `.r32`, `.asc` or `.hgt`.
    ///
    /// Size, units, voids and georeference are kept as far as the format allows. The [layers](Self::layers) `Wear`
    /// and `Deposit` go beside it, as `NAME.wear.tif` and `NAME.deposit.tif`. Files appear whole or not at all, and
    /// after an interruption the same job goes on from the tiles that were finished.
    ///
    /// ```no_run
    /// use landkiln::{Gpu, HeightMap, Job, ReadOptions, Recipe};
    ///
    /// let map = HeightMap::open("valley.tif", &ReadOptions::default())?;
    /// Job::new(Recipe::erosion().set("droplets.per_cell", 4)?).erode(&Gpu::open()?, &map, "eroded.tif")?;
    /// # Ok::<(), landkiln::Error>(())
    /// ```
    pub fn erode(&self, gpu: &Gpu, map: &HeightMap, file: impl AsRef<Path>) -> Result<Report> {
        let (files, place) = self.erosion_files(map, file.as_ref())?;
        self.monitor.notes(&self.recipe.provenance.notes);
        self.monitor.notes(&super::idle_keys::unread(&self.recipe));
        let work = place.begin()?;
        let (report, mut notes) = self.rounds(gpu, map, &files, &work).map_err(|error| work.shown(error))?;
        self.monitor.cancel.check()?;
        let others = crate::formats::side_files(file.as_ref())
            .into_iter()
            .filter(|side| !map.files().iter().any(|own| is_same_file(own, side)));
        let stale = |side: PathBuf| {
            format!(
                "{} was there before, and changes how the output is read; delete it unless it is meant to",
                side.display()
            )
        };
        notes.extend(others.map(stale));
        work.publish()?;
        self.monitor.notes(&notes);
        self.finish();
        Ok(report)
    }

    fn erosion_files(&self, map: &HeightMap, file: &Path) -> Result<(Files, Place)> {
        self.check_limits()?;
        let halo = Schedule::new(map, &self.recipe.params()?).reach();
        memory::check(self.memory, memory::min_to_erode(Grid::new(map.size(), Edges::Clamp), halo))?;
        if self.shard.is_some() || self.inputs.from.or(self.inputs.coast).is_some() {
            refuse!("erosion takes no shard and no other input than the map to erode");
        }
        if self.window.is_some() || self.region.is_some() {
            refuse!("erosion takes no window or region; it erodes the whole map");
        }
        if let Some(entry) = self.recipe.entries().next() {
            return Err(
                entry.error("name", "erosion runs no stages but its droplets; `generate --from` runs them on a map")
            );
        }
        let Some(format) = Format::named(file) else {
            refuse!(
                "the name {} gives no format; end it in .tif, .png, .exr or .r16, or else .r32, .asc or .hgt",
                file.display()
            );
        };
        check_writable(map, file, format)?;
        if let Some(name) = self.named_layers.first() {
            refuse!("erosion has no layer `{name}`, only wear and deposit");
        }
        if let Some([[columns, rows], [width, height]]) = self.mask.map(|mask| [mask.size(), map.size()])
            && (f64::from(columns) * f64::from(height) / (f64::from(rows) * f64::from(width)) - 1.0).abs() > MAX_STRETCH
        {
            refuse!("the mask is {columns}x{rows}, which is not the shape of the map, {width}x{height}");
        }
        let layers = self.layers.as_deref().unwrap_or_default();
        if let Some(layer) = layers.iter().find(|layer| !matches!(layer, Layer::Height | Layer::Wear | Layer::Deposit))
        {
            refuse!(
                "erosion has no layer `{}`, only wear and deposit. `generate --from` makes the others",
                layer.name()
            );
        }
        let changes =
            [(Layer::Wear, -1.0), (Layer::Deposit, 1.0)].into_iter().filter(|(layer, _)| layers.contains(layer));
        let changes: Vec<_> = changes.map(|(layer, sign)| (file.with_extension(layer.file()), sign)).collect();
        let paths: Vec<_> =
            [file.to_owned()].into_iter().chain(changes.iter().map(|change| change.0.clone())).collect();
        let needed = (paths.len() as u64 + 2) * CELL_BYTES * Grid::new(map.size(), Edges::Clamp).cells() as u64;
        let place = Place::new(paths, self.force);
        let mut sources = self.sources();
        sources.files.extend_from_slice(map.files());
        place.check(&sources, needed)?;
        Ok((Files { heights: file.to_owned(), format, changes }, place))
    }

    /// Runs every round that is not finished, and makes the files while the last one runs.
    fn rounds(&self, gpu: &Gpu, map: &HeightMap, files: &Files, work: &Work) -> Result<(Report, Vec<String>)> {
        let (schedule, seed) = (&Schedule::new(map, &self.recipe.params()?), self.recipe.seed());
        let job = format!(
            "{} {} {seed} {schedule:?} {:?}",
            crate::revision::maker(),
            map.fingerprint(),
            self.mask.map(InputMap)
        );
        let smooth = if schedule.droplets.per_cell > 0.0 || schedule.valleys.is_some() { map.smoothed() } else { map };
        // Under a mask's black, even the terraces of an 8-bit map stay.
        let written = if self.mask.is_some() { map } else { smooth };
        let (count, identity) = (schedule.rounds(), |index: u32| format!("{job} {index}"));
        // Opening a spool empties it if another job filled it. A round that has begun vouches for the one before.
        let begun = |&index: &u32| {
            let (folder, size) = (&work.spool(index), schedule.grid(index).size);
            folder.exists() && Spool::open(folder, size, &identity(index), &[], &[]).is_ok() && Spool::is_begun(folder)
        };
        let finished = |index| Finished {
            layout: Layout::new(schedule.grid(index).size, &identity(index)),
            folder: work.spool(index),
        };
        let (mut report, mut notes) = (Report::default(), Vec::new());
        for index in (0..count).rev().find(begun).unwrap_or(0)..count {
            if let Some(spent) = index.checked_sub(2) {
                let _ = std::fs::remove_dir_all(work.spool(spent));
            }
            let (grid, before) = (schedule.grid(index), index.checked_sub(1).map(finished));
            let (mask, cancel) =
                (self.mask.filter(|_| index + 1 == count).map(|mask| [mask, written]), &self.monitor.cancel);
            let round =
                Round { map: smooth, schedule, key: Key::new(seed), index, before, valleys: None, mask, cancel };
            let prepare: Prepare = &|run, _| Ok(Box::new(round.prepared(run)?));
            let (share, layers) = (vec![grid.whole()], vec![CHANGE]);
            let task = Task { grid, share, layers, wants_levels: false, held_bytes: 0, prepare, prepare_cells: 0 };
            let write = |source: &BandFeed| {
                if index + 1 == count {
                    notes = files.write(written, source, work)?;
                }
                Ok(())
            };
            report += self.part([index, index + 1].map(|rounds| schedule.share(rounds))).stream(
                gpu,
                &task,
                &work.spool(index),
                &identity(index),
                write,
            )?;
        }
        Ok((report, notes))
    }

    /// A job with the same limits, whose progress runs between two shares of this one's.
    fn part(&self, shares: [f64; 2]) -> Job<'_> {
        let monitor = self.monitor.part("droplets", shares);
        Job { monitor, tile: self.tile, memory: self.memory, ..Job::new(&self.recipe) }
    }
}
