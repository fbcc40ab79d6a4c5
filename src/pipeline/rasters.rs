//! The small GPU jobs that a world stage asks for between its steps on the host.

use super::access::Quantity;
use super::context::StageContext;
use super::value::{download, to_fixed};
use crate::error::Result;
use crate::gpu::Field;
use crate::grid::Grid;
use crate::kernels::noise::Fbm;
use crate::kernels::{distance, heat, resample};
use crate::params::Noise;
use crate::terrain::raster::Raster;
use crate::units::{NOISE_BITS, Q12};

/// The diffusion in one step of a blur.
const BLUR_ALPHA: f64 = 0.2;

impl StageContext<'_> {
    /// A field whose numbers have `bits` bits after the point.
    pub fn upload(&self, raster: &Raster, bits: u32) -> Result<Field> {
        self.run.upload(raster.grid.whole(), &to_fixed(&raster.values, bits))
    }

    /// A whole field whose numbers have `bits` bits after the point.
    pub fn download(&self, field: &Field, bits: u32) -> Result<Raster> {
        self.download_all([(field, bits)]).map(|[raster]| raster)
    }

    /// Several such, in one readback.
    pub fn download_all<const N: usize>(&self, fields: [(&Field, u32); N]) -> Result<[Raster; N]> {
        download(self.run, fields)
    }

    /// One such, on another grid.
    pub fn download_on(&self, field: &Field, bits: u32, grid: Grid) -> Result<Raster> {
        self.download(&resample::to_grid(self.run, field, grid)?, bits)
    }

    /// `raster` on another grid.
    pub fn resample(&self, raster: &Raster, grid: Grid) -> Result<Raster> {
        if raster.grid == grid { Ok(raster.clone()) } else { self.download_on(&self.upload(raster, Q12)?, Q12, grid) }
    }

    /// For a world stage: its mask, or else 1 everywhere.
    pub fn share(&self) -> Result<Raster> {
        match self.mask.get() {
            Some(mask) => self.raster(mask).cloned(),
            None => Ok(Raster::from_fn(self.region.grid, |_| 1.0)),
        }
    }

    /// Hands on a field that the stage adds to, from what each cell held and what `own` has there.
    pub fn put_joined(&self, quantity: Quantity, own: Raster, join: fn(f32, f32) -> f32) -> Result<()> {
        match self.raster_if_any(quantity)? {
            Some(before) => self.put(quantity, Raster::from_fn(own.grid, |cell| join(before[cell], own[cell]))),
            None => self.put(quantity, own),
        }
    }

    /// `field` after heat has spread it over about the square root of `steps` / 2 cells.
    pub fn blur(&self, field: &Field, steps: u32) -> Result<Field> {
        heat::diffuse(self.run, field, BLUR_ALPHA, steps)
    }

    /// Noise over this world, from the stream for `purpose`.
    pub fn fbm(&self, purpose: &str, params: Noise) -> Fbm {
        Fbm { params, key: self.key(purpose), shape: self.ladder.world().shape(), offset: 0.0 }
    }

    /// The same over a whole grid, from about -1 to 1, with [`NOISE_BITS`].
    pub fn noise_field(&self, purpose: &str, params: Noise, grid: Grid) -> Result<Field> {
        self.fbm(purpose, params).make(self.run, grid.whole())
    }

    /// The same on the host.
    pub fn noise(&self, purpose: &str, params: Noise, grid: Grid) -> Result<Raster> {
        self.download(&self.noise_field(purpose, params, grid)?, NOISE_BITS)
    }

    /// Cells from the shore of what is above zero, positive inside, with [`DISTANCE_BITS`](crate::units::DISTANCE_BITS).
    pub fn distance(&self, land: &Raster) -> Result<Field> {
        let signs: Vec<_> = land.values.iter().map(|&value| i32::from(value > 0.0)).collect();
        distance::from_shore(self.run, &self.run.upload(land.grid.whole(), &signs)?)
    }
}
