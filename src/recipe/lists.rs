//! All of a recipe's entries, with their files read, as the lists of stages that the pipeline runs.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::entries::Entry;
use super::files::Files;
use super::stage_entry::STAGE_KEYS;
use super::stage_order::StageOrder;
use super::surface::{COMMON_KEYS, Checked, Surface};
use super::values::{self, HASH_KEY};
use crate::error::{Error, Result};
use crate::formats::Voids;
use crate::params::materials::MATERIALS;
use crate::params::schema::{Key, Table, Values};
use crate::pipeline::{Fault, Listed, Phase, Quantity, Stage};
use crate::stages::fields;
use crate::stages::map_reader::OpenMap;
use crate::stages::mask::{Mask, Masking, TESTED};
use crate::stages::masked::Masked;
use crate::stages::material::{Extent, Paint, Weight};
use crate::stages::scatter::Chance;

/// The stages that a recipe's entries make, and those entries as `world.json` holds them.
#[derive(Default)]
pub struct Built {
    /// For each `[[stage]]`, if it is an enabled one of the recipe's own.
    stages: Vec<Option<Arc<dyn Stage>>>,
    /// For each enabled `[[mask]]`.
    masks: Vec<Option<Arc<dyn Stage>>>,
    pub resolved: toml::Table,
}

/// A recipe's entries, checked.
pub struct Lists<'a> {
    pub order: StageOrder<'a>,
    pub surface: Surface<'a>,
}

/// Makes a stage with `build`, from an entry's values with its files read. Gives the entry as it is stored, too.
fn with_files(
    files: &Files,
    (entry, keys, others): (&Entry, &[Key], &[&str]),
    values: &Values,
    build: impl FnOnce(&Values, OpenMap) -> Result<Arc<dyn Stage>>,
) -> Result<(Option<Arc<dyn Stage>>, toml::Table)> {
    let mut values = values.clone();
    let hash = std::cell::RefCell::new(files.inline(entry, keys, &mut values)?);
    let open = |voids| files.map(entry, keys, voids).map(|(map, own)| (map, hash.replace(Some(own))).0);
    let stage = build(&values, &open)
        .map_err(|cause| entry.error(if entry.get("text").is_some() { "text" } else { "file" }, cause))?;
    let mut stored = values::resolved(entry, &values, others);
    stored.extend(hash.take().map(|hash| (HASH_KEY.into(), hash.into())));
    Ok((Some(stage), stored))
}

fn added<'s>(phase: Phase, kind: &'static str, name: &str, stage: Arc<dyn Stage + 's>) -> Listed<'s> {
    Listed { name: format!("{kind}.{name}"), kind, phase, enabled: true, added: true, stage }
}

impl Lists<'_> {
    /// Reads the files of the enabled entries, and checks their shaders.
    pub fn build(&self, files: &Files) -> Result<Built> {
        let (mut built, Surface { masks, materials, scatter }) = (Built::default(), &self.surface);
        let (mut stages, mut stored_masks) = (Vec::new(), Vec::new());
        for own in self.order.entries() {
            let (stage, stored) = match own.kind.filter(|_| own.enabled) {
                Some(kind) => with_files(files, (own.entry, &(kind.keys)(), &STAGE_KEYS), &own.values, kind.build)?,
                None => (None, values::resolved(own.entry, &own.values, &STAGE_KEYS)),
            };
            built.stages.push(stage);
            stages.push(stored);
        }
        for Checked { entry, enabled, values, .. } in masks {
            let build = |values: &Values, open: OpenMap| -> Result<Arc<dyn Stage>> {
                let (name, keys) = (entry.name.clone(), Mask::read(values));
                Ok(Arc::new(Masking { name, picture: keys.file.as_ref().map(|_| open(Voids::Sea)).transpose()?, keys }))
            };
            let (stage, stored) = match enabled {
                true => with_files(files, (entry, &Mask::keys(), &COMMON_KEYS), values, build)?,
                false => (None, values::resolved(entry, values, &COMMON_KEYS)),
            };
            built.masks.push(stage);
            stored_masks.push(stored);
        }
        let materials = materials.iter().map(|own| values::resolved(own.entry, &own.values, &COMMON_KEYS)).collect();
        let scatter = scatter.iter().map(|own| values::resolved(own.entry, &own.values, &COMMON_KEYS)).collect();
        let lists: [(_, Vec<_>); 4] =
            [("stage", stages), ("mask", stored_masks), ("material", materials), ("scatter", scatter)];
        built.resolved.extend(
            lists.into_iter().filter(|list| !list.1.is_empty()).map(|(heading, list)| (heading.into(), list.into())),
        );
        Ok(built)
    }

    /// Appends the steps that write the mask `name`, but for those that are `done`. Gives its field.
    fn push_mask<'s>(
        &self,
        list: &mut Vec<Listed<'s>>,
        built: &Built,
        (user, phase): (&Entry, Phase),
        name: &str,
        done: &mut BTreeSet<usize>,
    ) -> Result<Quantity> {
        for part in self.surface.parts(user, "mask", name)?.into_iter().filter(|&part| done.insert(part)) {
            let name = &self.surface.masks[part].entry.name;
            list.extend(built.masks[part].clone().map(|stage| added(phase, "mask", name, stage)));
        }
        Ok(fields::mask(name))
    }

    /// The steps of the materials, scatter and masks, on the final ground.
    fn surface_steps<'s>(&self, built: &Built, paved: bool) -> Result<Vec<Listed<'s>>> {
        let (mut list, done, surface) = (Vec::new(), &mut BTreeSet::new(), &self.surface);
        for (Checked { entry, keys, .. }, mask) in surface.own_materials() {
            let mask = self.push_mask(&mut list, built, (entry, Phase::Finish), mask, done)?;
            let paint = keys.colour.map(|colour| Paint { mask, colour, paved });
            list.extend(paint.map(|paint| added(Phase::Finish, "colour", &entry.name, Arc::new(paint))));
        }
        for (place, name) in surface.material_names().into_iter().rev().enumerate() {
            let extent = match surface.own_materials().find(|own| own.0.entry.name == name) {
                Some((_, mask)) => Extent::Mask(fields::mask(mask)),
                None => Extent::BuiltIn(MATERIALS.iter().position(|own| *own == name).unwrap_or(0)),
            };
            let weight = Weight { name: name.into(), extent, is_top: place == 0, paved };
            list.push(Listed { added: false, ..added(Phase::Finish, "material", name, Arc::new(weight)) });
        }
        for Checked { entry, keys, .. } in surface.scatter.iter().filter(|own| own.enabled) {
            let mask =
                keys.mask.as_ref().map(|mask| self.push_mask(&mut list, built, (entry, Phase::Finish), mask, done));
            let chance = Chance { name: entry.name.clone(), mask: mask.transpose()?, paved };
            list.push(added(Phase::Finish, "scatter", &entry.name, Arc::new(chance)));
        }
        for Checked { entry, .. } in surface.masks.iter().filter(|own| own.enabled) {
            self.push_mask(&mut list, built, (entry, Phase::Finish), &entry.name, done)?;
        }
        Ok(list)
    }

    /// `built_in` with all that the recipe adds and changes. `paved` says whether anything is built on the ground.
    pub fn apply<'s>(&self, built: &Built, built_in: Vec<Listed<'s>>, paved: bool) -> Result<Vec<Listed<'s>>> {
        let (mut list, mut surveys) = (Vec::new(), Vec::new());
        for mut listed in self.order.apply(built_in, &built.stages) {
            let own = self.order.entries().iter().find(|own| own.entry.name == listed.name);
            if let Some((entry, name)) = own.and_then(|own| Some((own.entry, own.mask?))).filter(|_| listed.enabled) {
                // A stage's mask is of the ground as that stage finds it.
                let mask = self.push_mask(&mut list, built, (entry, listed.phase), name, &mut BTreeSet::new())?;
                listed.stage = Arc::new(Masked { stage: listed.stage, mask });
            }
            surveys.extend(listed.stage.survey().map(|stage| Listed { phase: Phase::World, stage, ..listed.clone() }));
            list.push(listed);
        }
        let before =
            |list: &[Listed], name: &str| list.iter().position(|listed| listed.name == name).unwrap_or(list.len());
        let at = before(&list, "shade");
        list.splice(at..at, self.surface_steps(built, paved)?);
        let at = before(&list, "clearings");
        list.splice(at..at, surveys);
        Ok(list)
    }

    /// A schedule's fault, at the line of the entry that is most likely to blame.
    pub fn blame(&self, fault: Fault) -> Error {
        let name = fault.suspects.first().and_then(|name| name.strip_prefix("mask."));
        match self.surface.masks.iter().find(|mask| Some(&*mask.entry.name) == name) {
            Some(mask) => {
                let tested = TESTED.iter().find(|tested| fault.cause.contains(&format!("field `{}`", tested.0.name)));
                let cause = tested.map_or(String::new(), |tested| format!("`{}` cannot be tested there: ", tested.1))
                    + &fault.cause;
                mask.entry.error(mask.entry.key_that_opens(&cause).unwrap_or("name"), &cause)
            }
            None => self.order.blame(fault),
        }
    }
}
