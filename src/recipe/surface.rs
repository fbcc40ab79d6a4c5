//! The lists `[[mask]]`, `[[material]]` and `[[scatter]]`, checked against one another.

use std::collections::BTreeSet;

use super::entries::{Entry, List};
use super::values;
use crate::error::Result;
use crate::kernels::cover::Tint;
use crate::params::materials::MATERIALS;
use crate::params::schema::{Table, Values};
use crate::phrases::{excerpt, suggest};
use crate::stages::mask::Mask;
use crate::stages::material::Material;
use crate::stages::scatter::Scatter;

/// The most masks that one may be made from, with all that those are made from.
const MAX_PARTS: usize = 32;
/// The keys that the entries of all three lists take.
pub const COMMON_KEYS: [&str; 1] = ["enabled"];

macro_rules! lists {
    ($($list:ident: $heading:literal, $plural:literal, $most:literal;)+) => {$(
        #[derive(Debug, Clone, Default, PartialEq)]
        pub struct $list;

        impl List for $list {
            const HEADING: &str = $heading;
            const PLURAL: &str = $plural;
            const MAX_ENTRIES: usize = $most;

            fn is_reserved(_: &str) -> bool {
                false
            }

            fn replaces(new: (&str, &toml::Value), old: (&str, &toml::Value)) -> bool {
                super::stage_entry::StageList::replaces(new, old)
            }
        }
    )+};
}

lists! {
    MaskList: "mask", "masks", 256;
    MaterialList: "material", "materials", 128;
    ScatterList: "scatter", "scatter entries", 64;
}

/// An entry whose keys are each in range.
pub struct Checked<'a, T> {
    pub entry: &'a Entry,
    pub enabled: bool,
    pub values: Values,
    pub keys: T,
}

impl<'a, T: Table> Checked<'a, T> {
    pub fn read(entry: &'a Entry) -> Result<Self> {
        let values = values::read(entry, &T::keys(), &COMMON_KEYS, &format!("A {}", entry.heading))?;
        Ok(Self { entry, enabled: values::is_enabled(entry)?, keys: T::read(&values), values })
    }

    /// Names become those of files, which some systems do not tell apart by their case.
    fn all(entries: &'a [Entry]) -> Result<Vec<Self>> {
        let mut names = BTreeSet::new();
        let read = |entry: &'a Entry| match names.insert(entry.name.to_lowercase()) {
            true => Self::read(entry),
            false => Err(entry.error("name", "another has this name, but for its capitals")),
        };
        entries.iter().map(read).collect()
    }
}

/// What lies on a landscape's ground.
pub struct Surface<'a> {
    pub masks: Vec<Checked<'a, Mask>>,
    pub materials: Vec<Checked<'a, Material>>,
    pub scatter: Vec<Checked<'a, Scatter>>,
}

impl<'a> Surface<'a> {
    pub fn new(masks: &'a [Entry], materials: &'a [Entry], scatter: &'a [Entry]) -> Result<Self> {
        let own =
            Self { masks: Checked::all(masks)?, materials: Checked::all(materials)?, scatter: Checked::all(scatter)? };
        for mask in own.masks.iter().filter(|mask| mask.enabled) {
            own.parts(mask.entry, "name", &mask.entry.name)?;
        }
        for Checked { entry, enabled, keys, .. } in &own.materials {
            match (&keys.mask, MATERIALS.iter().position(|name| *name == entry.name)) {
                (_, Some(0)) if !enabled || keys.mask.is_some() => {
                    return Err(
                        entry.error("name", "this built-in one lies under all others, so it takes only a `colour`")
                    );
                }
                (Some(mask), _) if *enabled => drop(own.parts(entry, "mask", mask)?),
                (None, None) if *enabled => {
                    let (near, all) = (suggest(&entry.name, MATERIALS.into_iter()), MATERIALS.join(", "));
                    return Err(entry
                        .error("name", format!("it has no `mask`, and is not a built-in one{near} Those are {all}")));
                }
                _ => {}
            }
        }
        for Checked { entry, keys, .. } in own.scatter.iter().filter(|scatter| scatter.enabled) {
            keys.mask.iter().try_for_each(|mask| own.parts(entry, "mask", mask).map(drop))?;
        }
        Ok(own)
    }

    /// The places in `masks` of all that the mask `name` is made from, and last its own. `key` of `user` names it.
    pub fn parts(&self, user: &Entry, key: &str, name: &str) -> Result<Vec<usize>> {
        let mut parts = Vec::new();
        self.gather(user, key, name, &mut Vec::new(), &mut parts).map(|()| parts)
    }

    /// `chain` holds the masks that wait for this one.
    fn gather(
        &self,
        user: &Entry,
        key: &str,
        name: &str,
        chain: &mut Vec<usize>,
        parts: &mut Vec<usize>,
    ) -> Result<()> {
        let Some(index) = self.masks.iter().position(|mask| mask.entry.name == name) else {
            let near = suggest(name, self.masks.iter().map(|mask| &*mask.entry.name));
            return Err(user.error(key, format!("no mask is named `{}`{near}", excerpt(name))));
        };
        let mask = &self.masks[index];
        if !mask.enabled {
            return Err(user.error(key, format!("the mask `{name}` is not enabled")));
        } else if chain.contains(&index) {
            let names: Vec<_> = chain.iter().chain([&index]).map(|&link| &*self.masks[link].entry.name).collect();
            return Err(user.error(key, format!("masks make a circle: {}", excerpt(&names.join(" -> ")))));
        } else if parts.contains(&index) {
            return Ok(());
        } else if chain.len() + parts.len() > MAX_PARTS {
            return Err(self.masks[chain[0]]
                .entry
                .error("name", format!("a mask may be made from at most {MAX_PARTS} others")));
        }
        chain.push(index);
        mask.keys.others().try_for_each(|(key, other)| self.gather(mask.entry, key, other, chain, parts))?;
        parts.extend(chain.pop());
        Ok(())
    }

    /// What the recipe does to each built-in material.
    pub fn tints(&self) -> [Tint; MATERIALS.len()] {
        MATERIALS.map(|name| match self.materials.iter().find(|material| material.entry.name == name) {
            Some(material) if !material.enabled || material.keys.mask.is_some() => Tint::Dropped,
            Some(Checked { keys: Material { colour: Some(colour), .. }, .. }) => Tint::Colour(colour.0),
            _ => Tint::Natural,
        })
    }

    /// The recipe's own materials with their masks, the lowest first.
    pub fn own_materials(&self) -> impl DoubleEndedIterator<Item = (&Checked<'a, Material>, &str)> {
        self.materials
            .iter()
            .filter(|material| material.enabled)
            .filter_map(|material| Some((material, material.keys.mask.as_deref()?)))
    }

    /// The name of every material, the lowest first. Roads lie over the recipe's own.
    pub fn material_names(&self) -> Vec<&str> {
        let kept =
            MATERIALS.into_iter().zip(self.tints()).filter(|(_, tint)| *tint != Tint::Dropped).map(|kept| kept.0);
        let (road, under): (Vec<_>, Vec<_>) = kept.partition(|name| Some(name) == MATERIALS.last());
        under.into_iter().chain(self.own_materials().map(|own| &*own.0.entry.name)).chain(road).collect()
    }
}
