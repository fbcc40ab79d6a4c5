//! Says what a job would do, with no GPU.

use super::tiles::DEFAULT_TILE;
use super::{Job, idle_keys, landscape, memory};
use crate::error::Result;
use crate::folder::space;
use crate::params::schema::Setting;
use crate::phrases::in_units;
use crate::recipe::Model;

impl Job<'_> {
    /// What [`bake`](Self::bake) would do, as text: each stage, where it runs and how far it reaches, and about how much
    /// GPU memory and disk it takes. It needs no GPU, and refuses what `bake` would, but for the output folder.
    pub fn explain(&self) -> Result<String> {
        let (plan, spec) = self.spec()?;
        let ([columns, rows], side) = (spec.manifest.size, self.tile.unwrap_or(DEFAULT_TILE));
        let layers: Vec<_> = spec.layers().iter().map(|layer| layer.name()).collect();
        let (model, cell_m) = (plan.model.write(), plan.spacing.mean_m());
        let stages = match plan.model {
            Model::Landscape => landscape::schedule(&plan, &plan.layers)?.explain(self.cache.as_ref()),
            Model::Planet => {
                "A planet has no stages. Each tile is computed on the GPU from noise on the sphere.\n".into()
            }
            _ => "A lattice model has no stages. It is computed whole on the GPU, and tiles are cut from it.\n".into(),
        };
        let window = plan.part().map_or(String::new(), |window| {
            let ([x, y], [all_columns, all_rows]) = (window.origin, plan.grid.size);
            format!(", from column {x} and row {y} of {all_columns}x{all_rows}")
        });
        let notes = plan.recipe.provenance.notes.iter().cloned().chain(idle_keys::notes(&plan));
        Ok(format!(
            "model {model}, seed {}: {columns}x{rows} cells of {cell_m:.2} m{window}\nlayers: {}\n\n{stages}\n\
             GPU memory: about {} MiB in tiles of {side} cells, and {} MiB in the smallest\n\
             disk: about {} of files, and {} while they are written\n{}",
            self.recipe.seed(),
            layers.join(", "),
            memory::mebibytes(memory::with_tiles(&plan, side)?),
            memory::mebibytes(self.min_memory(&plan)?),
            in_units(space::files(&spec)),
            in_units(self.disk_bytes(&plan, &spec)),
            notes.map(|note| format!("note: {note}\n")).collect::<String>(),
        ))
    }
}
