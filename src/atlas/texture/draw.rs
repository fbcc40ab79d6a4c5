//! Lays the layers of a sheet of textures, one over another.

use std::collections::BTreeMap;

use super::design::Layer;
use super::keys::Relief;
use super::kind::Kind;
use super::row::{Row, Sheet};
use super::scale::Scale;
use super::{Texture, mask, paint, patterns, scatter, simulation};
use crate::error::Result;
use crate::gpu::{Dispatch, Field, Shader, shader};
use crate::grid::{Edges, Grid};
use crate::kernels::paint::plain;
use crate::stages::operators::wgsl::Wgsl;
use crate::units::{fixed, q12};

/// What lies under the lowest layer: level, mid grey and rough.
const BARE: i32 = i32::from_le_bytes([128, 128, 128, 204]);
const SIMULATED: Shader = shader!("texture/simulated");

/// One layer of one texture, as dispatches.
pub struct Pass<'a> {
    layer: &'a Layer,
    scale: Scale,
    warp: Option<Row>,
    mask: Vec<mask::Step>,
    shader: Shader,
    /// One for each dispatch of that shader.
    rounds: Vec<Row>,
}

/// Textures whose passes have the same forms share their dispatches.
pub type Form = (&'static str, bool, Vec<Option<usize>>, usize);

impl<'a> Pass<'a> {
    pub fn all(texture: &'a Texture) -> Vec<Self> {
        let whole = Scale { size_m: texture.design.whole.size_m, side: texture.side, key: texture.key };
        texture.design.layers.iter().map(|layer| Self::new(layer, whole)).collect()
    }

    fn new(layer: &'a Layer, whole: Scale) -> Self {
        let scale = Scale { key: whole.key.named(&layer.name).at(layer.seed()), ..whole };
        let row = paint::row(layer, scale, layer.keys::<Relief>().height_m, false);
        let (shader, rounds) = match (&layer.shader, layer.kind) {
            (Some(own), _) => {
                let row = Row::default().with("KEY", scale.key.bits()).with("REACH", layer.keys::<Wgsl>().reach);
                (own.shader, vec![row.with("SIDE_Q8", fixed(1000.0 * scale.size_m, 8)).costing(32 + own.steps / 4)])
            }
            (_, Kind::Fill | Kind::Wgsl) => (shader!("texture/noise"), vec![patterns::fill(row, scale)]),
            (_, Kind::Noise) => (shader!("texture/noise"), vec![patterns::noise(row, layer, scale)]),
            (_, Kind::Cells) => (shader!("texture/cells"), vec![patterns::cells(row, layer, scale)]),
            (_, Kind::Cracks) => (shader!("texture/cracks"), vec![patterns::cracks(row, layer, scale)]),
            (_, Kind::Bands) => (shader!("texture/bands"), vec![patterns::bands(row, layer, scale)]),
            (_, Kind::Ripples) => (shader!("texture/ripples"), vec![patterns::ripples(row, layer, scale)]),
            (_, Kind::Stones) => (shader!("texture/stones"), scatter::stones(layer, scale)),
            (_, Kind::Strands) => (shader!("texture/strands"), vec![scatter::strands(layer, scale)]),
            (_, Kind::GrayScott | Kind::Ising | Kind::Heat | Kind::Droplets) => {
                (SIMULATED, vec![simulation::row(row, layer, scale)])
            }
        };
        Self { layer, scale, warp: paint::warp(layer, whole), mask: mask::steps(layer, scale), shader, rounds }
    }

    pub fn form(&self) -> Form {
        (self.shader.name, self.warp.is_some(), self.mask.iter().map(|step| step.layer).collect(), self.rounds.len())
    }
}

/// The fields that layers are laid on.
pub struct Ground {
    /// Heights, and under each a byte for the cover of the last layer.
    pub relief: Field,
    /// sRGB and roughness.
    pub colour: Field,
}

/// The same layer of every texture on a sheet.
struct Level<'a> {
    sheet: Sheet<'a>,
    passes: Vec<&'a Pass<'a>>,
}

/// Draws textures of one form, each from its passes.
pub fn draw(sheet: Sheet, textures: &[&[Pass]]) -> Result<Ground> {
    let run = sheet.run;
    let fill = |word: i32| run.kernel(shader!("atlas/fill")).set("word", word).make(sheet.region());
    let mut ground = Ground { relief: fill(0)?, colour: fill(BARE)? };
    let [unwarped, unmasked] = [0, q12(1.0)].map(|word| plain(run, word.to_le_bytes()));
    let (unwarped, unmasked) = (unwarped?, unmasked?);
    let (mut relief_from_layer, mut last_warp) = (BTreeMap::new(), (Vec::new(), unwarped.clone()));
    for place in 0..textures[0].len() {
        let level = Level { sheet, passes: textures.iter().map(|passes| &passes[place]).collect() };
        let bends: Vec<_> = level.passes.iter().filter_map(|pass| pass.warp.as_ref()).collect();
        if !bends.is_empty() && bends != last_warp.0 {
            let warp = run.pass("warp", || sheet.kernel(shader!("texture/warp"), &bends)?.make(sheet.region()))?;
            last_warp = (bends.clone(), warp);
        }
        let warp = if bends.is_empty() { &unwarped } else { &last_warp.1 };
        let mask = run.pass("masks", || level.mask(&unmasked, &ground.relief, &relief_from_layer))?;
        let name = level.passes[0].shader.name.split(['/', ' ']).nth(1).unwrap_or_default();
        for round in 0..level.passes[0].rounds.len() {
            ground = run.pass(name, || level.lay(round, &ground, warp, &mask))?;
        }
        relief_from_layer.insert(place, ground.relief.clone());
        let later = || textures[0][place + 1..].iter().flat_map(|pass| &pass.mask);
        relief_from_layer.retain(|&kept, _| later().any(|step| step.layer == Some(kept)));
    }
    Ok(ground)
}

impl Level<'_> {
    fn mask(&self, unmasked: &Field, relief: &Field, relief_from_layer: &BTreeMap<usize, Field>) -> Result<Field> {
        self.passes[0].mask.iter().enumerate().try_fold(unmasked.clone(), |so_far, (nth, step)| {
            let (shader, relief) = match step.layer {
                Some(place) => (shader!("texture/mask_by_layer"), &relief_from_layer[&place]),
                None => (shader!("texture/mask"), relief),
            };
            let rows: Vec<_> = self.passes.iter().map(|pass| &pass.mask[nth].row).collect();
            self.sheet.kernel(shader, &rows)?.read("so_far", &so_far).read("relief", relief).make(self.sheet.region())
        })
    }

    fn lay(&self, round: usize, under: &Ground, warp: &Field, mask: &Field) -> Result<Ground> {
        let (Sheet { run, .. }, Pass { shader, layer, .. }) = (self.sheet, self.passes[0]);
        let made = Ground { relief: run.field(self.sheet.region())?, colour: run.field(self.sheet.region())? };
        let bound = |kernel: Dispatch<'_>, sheet: Sheet, count: usize| {
            (kernel.read("relief", &under.relief).read("colour", &under.colour).read("mask", mask))
                .write("new_relief", &made.relief)
                .write("new_colour", &made.colour)
                .run(sheet.cells(count))
        };
        let rows: Vec<_> = self.passes.iter().map(|pass| &pass.rounds[round]).collect();
        if layer.shader.is_some() {
            let sheet = self.sheet.pixel_by_pixel();
            bound(sheet.kernel(*shader, &rows)?, sheet, rows.len())?;
        } else if shader.name != SIMULATED.name {
            bound(self.sheet.kernel(*shader, &rows)?.read("warp", warp), self.sheet, rows.len())?;
        } else {
            for (slot, pass) in self.passes.iter().enumerate() {
                let source = simulation::run(run, pass.layer, pass.scale, || self.heights(slot, &under.relief))?;
                let kernel = self.sheet.kernel_from(slot, *shader, &rows[slot..=slot])?;
                bound(kernel.read("warp", warp).read("source", &source), self.sheet, 1)?;
            }
        }
        Ok(made)
    }

    /// Those of one texture, as a torus.
    fn heights(&self, slot: usize, relief: &Field) -> Result<Field> {
        let kernel = self.sheet.run.kernel(shader!("texture/cut")).read("relief", relief);
        let torus = Grid::new([self.sheet.side; 2], Edges::WrapBoth).whole();
        kernel.set("origin", self.sheet.slots.rect(slot).origin).make(torus)
    }
}
