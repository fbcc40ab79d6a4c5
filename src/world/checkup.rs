//! Checks an adapter: it runs the core passes and bakes small worlds, and compares each step with its pinned checksum.

use std::time::Instant;

use super::Job;
use crate::error::{Error, Result};
use crate::gpu::{Digests, Field, Gpu, Run};
use crate::grid::{Edges, Grid};
use crate::kernels::noise::Fbm;
use crate::kernels::{anneal, distance, droplets, gray_scott, heat};
use crate::params::{Droplets, GrayScott, Ising, Noise, Start};
use crate::progress::Cancel;
use crate::random::Key;
use crate::recipe::Recipe;
use crate::units::Spacing;

/// A line for each step, in the order that they run: its checksum, then its name. `scripts/repin` writes it.
const PINS: &str = include_str!("../../assets/checkup.txt");
/// The side of the grid that core passes run on.
const SIDE: u32 = 512;
const STEPS: u32 = 64;
/// Built-in recipes, and what makes each small.
const WORLDS: [(&str, &str); 3] =
    [("island", "size = 300\nworld.grid = 128"), ("four-equations", "size = 96"), ("planet", "size = 128")];

/// What has been seen of an adapter.
#[derive(Default)]
pub struct Checkup {
    /// The name and checksum of each step so far.
    pub steps: Vec<(String, u32)>,
    /// Each core pass with the cells that it did in a second, and what those cells are.
    pub speeds: Vec<(&'static str, f64, &'static str)>,
    /// Each world with the seconds that it took, compiling included.
    pub worlds: Vec<(&'static str, f64)>,
}

impl Checkup {
    /// Runs every step. After an error, those that ran are still here.
    pub fn run(&mut self, gpu: &Gpu, cancel: &Cancel) -> Result<()> {
        self.core_passes(&Run::new(gpu, cancel.clone())?)?;
        WORLDS.into_iter().try_for_each(|(name, keys)| self.world(gpu, cancel, name, keys))
    }

    /// The name of the first step so far whose checksum is not the pinned one.
    pub fn first_difference(&self) -> Option<&str> {
        let (pins, own) = (PINS.lines().map(Some).chain(std::iter::repeat(None)), self.pins());
        let differs = own.lines().zip(pins).position(|(line, pin)| Some(line) != pin);
        differs.map(|index| self.steps[index].0.as_str())
    }

    /// The steps as they are pinned.
    pub fn pins(&self) -> String {
        self.steps.iter().map(|(name, checksum)| format!("{checksum:08x} {name}\n")).collect()
    }

    fn core_passes(&mut self, run: &Run) -> Result<()> {
        let (grid, key) = (Grid::new([SIDE; 2], Edges::Clamp), Key::new(1));
        // Each runs twice, so that the time leaves out compiling.
        let mut pass = |name, repeats: u32, unit, work: &dyn Fn() -> Result<Field>| {
            let words = run.download(&work()?)?;
            self.steps.push((format!("the core pass `{name}`"), crc32fast::hash(bytemuck::cast_slice(&words))));
            let started = Instant::now();
            let field = work().and_then(|field| run.finish().map(|()| field))?;
            self.speeds.push((name, grid.cells() as f64 * f64::from(repeats) / started.elapsed().as_secs_f64(), unit));
            Result::Ok(field)
        };
        let noise = Fbm { params: Noise::DEFAULT, key, shape: grid.shape(), offset: 0.0 };
        let hills = pass("noise", 1, "cells", &|| noise.make(run, grid.whole()))?;
        pass("heat", STEPS, "cell-steps", &|| heat::diffuse(run, &hills, 0.2, STEPS))?;
        let reaction = GrayScott { steps: STEPS, start: Start::Nucleated, ..GrayScott::DEFAULT };
        pass("gray_scott", STEPS, "cell-steps", &|| gray_scott::grow(run, &hills, &hills, &reaction, key))?;
        let cooling = Ising { sweeps: STEPS, freeze_sweeps: 0, coarsest: 0, steer: false, ..Ising::DEFAULT };
        pass("ising", STEPS, "cell-steps", &|| anneal::anneal(run, grid, &cooling, key))?;
        pass("distance", 1, "cells", &|| distance::from_shore(run, &hills))?;
        let rain = Droplets::DEFAULT;
        let hardness = droplets::hardness(&rain, grid.shape(), key).make(run, grid.whole())?;
        let erode = || Ok(droplets::erode(run, &hills, &hardness, Spacing::square(1.0), &rain, key)?.height);
        pass("droplets", 1, "cells", &erode).map(drop)
    }

    fn world(&mut self, gpu: &Gpu, cancel: &Cancel, name: &'static str, keys: &str) -> Result<()> {
        let (recipe, digests) = (Recipe::from_toml(&format!("extends = '{name}'\n{keys}"))?, Digests::default());
        let scratch = tempfile::tempdir().map_err(Error::writing(&std::env::temp_dir()))?;
        let (job, dir) = (Job { digests: Some(digests.clone()), ..Job::new(&recipe) }, scratch.path().join(name));
        let (layers, started) = (job.spec()?.1.layers(), Instant::now());
        let (baked, seconds) = (job.cancel(cancel.clone()).bake(gpu, &dir), started.elapsed().as_secs_f64());
        let stages = digests.lock().map(|mut digests| std::mem::take(&mut *digests)).unwrap_or_default();
        for (step, checksum) in stages.into_values().flatten() {
            let step = format!("{step}, in {name}");
            // Stages overlap, so a bake that failed may have left gaps.
            if baked.is_err() && !PINS.lines().nth(self.steps.len()).is_some_and(|pin| pin.ends_with(&step)) {
                break;
            }
            self.steps.push((step, checksum));
        }
        baked?;
        self.worlds.push((name, seconds));
        for file in layers.into_iter().map(|layer| layer.file()) {
            let bytes = std::fs::read(dir.join(file)).map_err(Error::writing(&dir))?;
            self.steps.push((format!("the file {file}, in {name}"), crc32fast::hash(&bytes)));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_step_that_differs_is_named() {
        let step = |line: &str| (line[9..].to_owned(), u32::from_str_radix(&line[..8], 16).unwrap());
        let mut checkup = Checkup { steps: PINS.lines().map(step).collect(), ..Checkup::default() };
        assert_eq!(checkup.first_difference(), None);
        let wrong = checkup.steps.iter().position(|step| step.0.contains("stage `stream_power`")).unwrap();
        checkup.steps[wrong..].iter_mut().for_each(|step| step.1 ^= 1);
        assert_eq!(checkup.first_difference(), Some(checkup.steps[wrong].0.as_str()));
    }
}
