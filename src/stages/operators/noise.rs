//! Fractal noise, added to the heights.

use crate::error::{Result, refuse};
use crate::kernels::noise::Fbm;
use crate::kernels::{combine, noise};
use crate::params::Noise;
use crate::params::schema::table;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext};
use crate::stages::fields::HEIGHT;
use crate::units::Spacing;

/// An octave whose features are fewer cells wide would only be aliased, and is left out.
const MIN_CELLS: f64 = 2.0;

table! {
    /// Adds fractal simplex noise. Octaves too fine for the grid are left out, and each rung adds those that were too
    /// fine for the one before.
    noise: AddedNoise {
        /// How far the first octave moves the ground up or down, in metres.
        amplitude_m: f64 = 30.0, 0.0..=2000.0;
        /// Width of the first octave's features, in metres.
        wavelength_m: f64 = 2000.0, 1.0..=2_000_000.0;
        /// Layers of noise, each finer than the last.
        octaves: u32 = 5, 1..=12;
        /// Strength of each octave against the one before.
        gain: f64 = 0.5, 0.0..=1.0;
        /// Frequency of each octave against the one before.
        lacunarity: f64 = 2.05, 1.0..=4.0;
        /// How far other noise pushes the pattern about, in features of the first octave.
        warp: f64 = 0.0, 0.0..=1.0;
    }
}

/// Refuses features that `phase` cannot hold in this world.
pub fn check_wavelength(wavelength_m: f64, ladder: &Ladder, phase: Phase) -> Result<()> {
    let on_world_m = MIN_CELLS * ladder.spacing(ladder.world()).mean_m();
    if phase == Phase::World && wavelength_m < on_world_m {
        refuse!(
            "`wavelength_m` is {wavelength_m}, but the world grid holds nothing under {on_world_m:.0} m; \
             finer features need `phase = \"finish\"`"
        );
    }
    let finest_m = ladder.long_side_m() / noise::MAX_FREQUENCY;
    if wavelength_m < finest_m {
        refuse!("`wavelength_m` is {wavelength_m}, but in a world this large it must be {} or more", finest_m.ceil());
    }
    Ok(())
}

/// Features along the longer side. Noise has at least half of one.
pub fn frequency(wavelength_m: f64, ladder: &Ladder) -> f64 {
    (ladder.long_side_m() / wavelength_m).max(0.5)
}

impl Stage for AddedNoise {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let Self { gain, lacunarity, warp, .. } = *self;
        let (height, min_m) = (context.field(HEIGHT)?, MIN_CELLS * context.spacing.mean_m());
        let finer = |octave: u32| libm::pow(lacunarity, octave.into());
        let wider_than = |width_m: f64| {
            (0..self.octaves).filter(|&octave| self.wavelength_m / finer(octave) >= width_m).count() as u32
        };
        let first = if context.phase == Phase::Rung { wider_than(2.0 * min_m) } else { 0 };
        let octaves = wider_than(min_m) - first;
        if octaves == 0 {
            return context.put(HEIGHT, height.clone());
        }
        let (frequency, amplitude) =
            (frequency(self.wavelength_m, context.ladder) * finer(first), libm::pow(gain, first.into()));
        let noise = context.fbm("noise", Noise { frequency, octaves, amplitude, gain, lacunarity, warp });
        let noise = Fbm { key: noise.key.at(first.into()), ..noise }.make(context.run, context.region)?;
        context.put(HEIGHT, combine::raised(context.run, height, &noise, self.amplitude_m, context.region)?)
    }

    fn check(&self, ladder: &Ladder, phase: Phase) -> Result<()> {
        let finest_m = self.wavelength_m / libm::pow(self.lacunarity, (self.octaves - 1).into());
        let on_world_m = MIN_CELLS * ladder.spacing(ladder.world()).mean_m();
        if phase == Phase::Rung && finest_m >= on_world_m {
            refuse!(
                "`phase` is \"rung\", which adds only octaves under {on_world_m:.0} m, and the finest is {finest_m:.0} m; \
                 use \"world\", or more `octaves`"
            );
        }
        check_wavelength(self.wavelength_m, ladder, phase)
    }

    fn bounds_m(&self, [low, high]: [f64; 2]) -> [f64; 2] {
        let most_m: f64 = (0..self.octaves).map(|octave| self.amplitude_m * libm::pow(self.gain, octave.into())).sum();
        [low - most_m, high + most_m]
    }
}
