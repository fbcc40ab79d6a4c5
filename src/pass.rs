//! Runs one pass on your own field.
//!
//! A field is `size[0]` columns by `size[1]` rows of samples, row by row, at most 8192 a side. Each pass takes its
//! settings from the table of the same name in a [`Recipe`], and its edge rule from `world.wrap`.
//!
//! ```
//! use landkiln::{Gpu, Recipe, pass};
//!
//! let gpu = Gpu::open()?;
//! let mut recipe = Recipe::default();
//! recipe.set("heat.alpha", 0.125)?.set("heat.steps", 1)?;
//!
//! let spread = pass::diffuse(&gpu, &recipe, [5, 1], &[0.0, 0.0, 8.0, 0.0, 0.0])?;
//! assert_eq!(spread, [0.0, 1.0, 6.0, 1.0, 0.0]);
//!
//! let cells = pass::distance(&gpu, &recipe, [5, 1], &[0.0, 1.0, 0.0, 0.0, 0.0])?;
//! assert_eq!(cells, [1.0, 0.0, 1.0, 2.0, 3.0]);
//! # Ok::<(), landkiln::Error>(())
//! ```

use std::ops::RangeInclusive;

use crate::error::{Result, refuse};
use crate::gpu::{Field, Gpu, Run};
use crate::grid::Grid;
use crate::kernels::stencil::Strip;
use crate::kernels::{self, droplets, heat};
use crate::params::Params;
use crate::progress::Cancel;
use crate::random::Key;
use crate::recipe::{Model, Recipe};
use crate::units::{MAX_HEIGHT_M, METRE, Spacing, fixed, q12};

const FINITE: RangeInclusive<f32> = f32::MIN..=f32::MAX;

/// A checked request.
struct Call<'a> {
    run: Run<'a>,
    grid: Grid,
    params: Params,
}

impl<'a> Call<'a> {
    fn new(gpu: &'a Gpu, recipe: &Recipe, size: [u32; 2]) -> Result<Self> {
        let most = kernels::distance::MAX_SIDE;
        if size.iter().any(|side| !(1..=most).contains(side)) {
            refuse!("the size is {}x{}, but each side must be from 1 to {most}", size[0], size[1]);
        }
        // This model's checks cover Gray-Scott's stability, whichever model the recipe has.
        let mut recipe = recipe.clone();
        recipe.model = Model::FourEquations;
        let params = recipe.params()?;
        Ok(Self { run: Run::new(gpu, Cancel::new())?, grid: Grid::new(size, params.world.wrap.edges()), params })
    }

    fn check(&self, name: &str, values: &[f32], range: RangeInclusive<f32>) -> Result<()> {
        let [columns, rows] = self.grid.size;
        if values.len() != self.grid.cells() {
            refuse!("`{name}` has {} samples, but {columns}x{rows} needs {}", values.len(), self.grid.cells());
        }
        if let Some(index) = values.iter().position(|value| !range.contains(value)) {
            let [column, row] = self.grid.cell(index);
            let allowed =
                if range == FINITE { "finite".into() } else { format!("from {} to {}", range.start(), range.end()) };
            refuse!("`{name}` is {} at column {column}, row {row}, but must be {allowed}", values[index]);
        }
        Ok(())
    }

    fn upload(&self, words: impl Iterator<Item = i32>) -> Result<Field> {
        self.run.upload(self.grid.whole(), &words.collect::<Vec<_>>())
    }

    fn download(&self, field: &Field, sample: impl Fn(i32) -> f32) -> Result<Vec<f32>> {
        Ok(self.run.download(field)?.into_iter().map(sample).collect())
    }
}

/// Runs `heat.steps` steps of heat diffusion at `heat.alpha`. No heat crosses an edge that does not wrap.
///
/// The values may have any unit. They are held in 2^28 steps from the least to the greatest.
pub fn diffuse(gpu: &Gpu, recipe: &Recipe, size: [u32; 2], values: &[f32]) -> Result<Vec<f32>> {
    let call = Call::new(gpu, recipe, size)?;
    call.check("values", values, FINITE)?;
    let [least, most] = [f32::min, f32::max].map(|pick| f64::from(values.iter().copied().fold(values[0], pick)));
    let span = (most - least).max(f64::MIN_POSITIVE);
    let field = call.upload(values.iter().map(|&value| fixed((f64::from(value) - least) / span, 28)))?;
    let spread = heat::diffuse(&call.run, &field, call.params.heat.alpha, call.params.heat.steps)?;
    call.download(&spread, |word| (least + span * f64::from(word) / f64::from(1 << 28)) as f32)
}

/// Runs `gray_scott.steps` steps of Gray-Scott from the concentrations `[A, B]`, and returns the new ones.
///
/// Concentrations are from 0 to 1, in steps of 2^-15. `gray_scott.start` and `gray_scott.kill_variation` are not read.
pub fn gray_scott(gpu: &Gpu, recipe: &Recipe, size: [u32; 2], [a, b]: [&[f32]; 2]) -> Result<[Vec<f32>; 2]> {
    let call = Call::new(gpu, recipe, size)?;
    call.check("A", a, 0.0..=1.0)?;
    call.check("B", b, 0.0..=1.0)?;
    let first = call.upload(a.iter().zip(b).map(|(&a, &b)| fixed(a.into(), 15) | fixed(b.into(), 15) << 16))?;
    let last = kernels::gray_scott::react(
        Strip::over(&call.run, first.region),
        &call.run,
        &first,
        None,
        &call.params.gray_scott,
    )?;
    let words = call.run.download(&last)?;
    Ok([0, 16].map(|shift| words.iter().map(|word| f32::from((word >> shift) as u16) / 32768.0).collect()))
}

/// The exact Euclidean distance, in cells, from each cell to the nearest one of `sites` that is above zero.
/// With no such cell, every distance is infinite.
pub fn distance(gpu: &Gpu, recipe: &Recipe, size: [u32; 2], sites: &[f32]) -> Result<Vec<f32>> {
    let call = Call::new(gpu, recipe, size)?;
    call.check("sites", sites, FINITE)?;
    let squared =
        kernels::distance::squared(&call.run, &call.upload(sites.iter().map(|&site| i32::from(site > 0.0)))?)?;
    let far = kernels::distance::FAR.pow(2) as i32;
    call.download(&squared, |square| if square < far { f64::from(square).sqrt() as f32 } else { f32::INFINITY })
}

/// Erodes `heights_m`, whose cells are `cell_m` metres wide, with the recipe's seed and `droplets` table.
///
/// Heights are within 32,000 m of the sea, in steps of a quarter of a millimetre. For a map in a file, or one too
/// large for the adapter, use [`Job::erode`](crate::Job::erode).
pub fn droplets(gpu: &Gpu, recipe: &Recipe, size: [u32; 2], heights_m: &[f32], cell_m: f64) -> Result<Vec<f32>> {
    let call = Call::new(gpu, recipe, size)?;
    call.check("heights_m", heights_m, -MAX_HEIGHT_M..=MAX_HEIGHT_M)?;
    if !(0.01..=100_000.0).contains(&cell_m) {
        refuse!("`cell_m` is {cell_m}, but must be from 0.01 to 100000");
    }
    let (params, key) = (&call.params.droplets, Key::new(recipe.seed()).named("droplets"));
    let hardness = droplets::hardness(params, call.grid.shape(), key).make(&call.run, call.grid.whole())?;
    let height = call.upload(heights_m.iter().map(|&metres| q12(metres.into())))?;
    let eroded = droplets::erode(&call.run, &height, &hardness, Spacing::square(cell_m), params, key)?;
    call.download(&eroded.height, |word| word as f32 / METRE)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;
    use crate::gpu::tests::gpu;

    fn recipe(settings: &[(&str, &str)]) -> Recipe {
        let mut recipe = Recipe::erosion();
        for (key, value) in settings {
            recipe.set(key, value).unwrap();
        }
        recipe
    }

    #[test]
    fn bad_fields_and_settings_are_refused_by_name() {
        let (usual, unstable) = (recipe(&[]), recipe(&[("gray_scott.diffusion_a", "0.25")]));
        let outcomes = [
            (diffuse(gpu(), &usual, [0, 3], &[]).err(), "from 1 to 8192"),
            (diffuse(gpu(), &usual, [2, 2], &[0.0; 3]).err(), "has 3 samples, but 2x2 needs 4"),
            (distance(gpu(), &usual, [1, 2], &[0.0, f32::NAN]).err(), "NaN at column 0, row 1"),
            (gray_scott(gpu(), &usual, [1, 1], [&[1.0], &[1.5]]).err(), "`B` is 1.5"),
            (gray_scott(gpu(), &unstable, [1, 1], [&[1.0], &[0.5]]).err(), "unstable"),
            (droplets(gpu(), &usual, [1, 1], &[40_000.0], 1.0).err(), "from -32000 to 32000"),
            (droplets(gpu(), &usual, [1, 1], &[1.0], f64::NAN).err(), "`cell_m`"),
        ];
        for (error, wanted) in outcomes {
            assert!(matches!(&error, Some(Error::Input(message)) if message.contains(wanted)), "{error:?}");
        }
    }

    #[test]
    fn diffusion_takes_any_scale_and_the_recipes_edge_rule() {
        let ring = recipe(&[("heat.alpha", "0.25"), ("heat.steps", "1"), ("world.wrap", "east-west")]);
        for unit in [2f32.powi(-100), -1.0, 2f32.powi(125)] {
            let spread = diffuse(gpu(), &ring, [4, 1], &[4.0 * unit, 0.0, 0.0, 0.0]).unwrap();
            assert_eq!(spread, [2.0 * unit, unit, 0.0, unit]);
        }
        assert_eq!(diffuse(gpu(), &ring, [2, 1], &[7.5; 2]).unwrap(), [7.5; 2]);
    }

    #[test]
    fn one_step_of_gray_scott_is_the_formula_up_to_full_concentration() {
        for (a, b) in [(0.5, 0.25), (1.0, 0.0), (0.0, 1.0)] {
            let got = gray_scott(gpu(), &recipe(&[("gray_scott.steps", "1")]), [1, 1], [&[a], &[b]]).unwrap();
            let exact = [a - a * b * b + 0.037 * (1.0 - a), b + a * b * b - 0.097 * b];
            assert!((0..2).all(|part| (got[part][0] - exact[part]).abs() < 1e-4), "{got:?} for {exact:?}");
        }
    }

    #[test]
    fn a_field_with_no_site_is_infinitely_far_from_one() {
        assert_eq!(distance(gpu(), &recipe(&[]), [2, 1], &[0.0, -1.0]).unwrap(), [f32::INFINITY; 2]);
    }

    #[test]
    fn droplets_move_ground_from_a_valleys_sides_to_its_floor() {
        let valley: Vec<_> = (0..41 * 41).map(|cell| 10.0 + (cell % 41 - 20i32).abs() as f32).collect();
        let after = droplets(gpu(), &recipe(&[]), [41, 41], &valley, 2.0).unwrap();
        let gain = |column: usize| (0..41).map(|row| after[41 * row + column] - valley[41 * row + column]).sum::<f32>();
        assert!(gain(20) > 4.0 && gain(3) < -4.0, "{} and {}", gain(20), gain(3));
    }
}
