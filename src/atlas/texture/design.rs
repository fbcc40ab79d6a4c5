//! A texture as its entry describes it, in metres, checked with no GPU.

use std::path::PathBuf;

use super::builtin;
use super::keys::{Common, Mask, Stack, Whole};
use super::kind::Kind;
use crate::error::Result;
use crate::params::materials::BuiltinTexture;
use crate::params::schema::{Key, MAX_NAMES, Setting, Table, Values};
use crate::params::settings::NameList;
use crate::phrases::{excerpt, suggest};
use crate::recipe::entries::Entry;
use crate::recipe::files::{self, Files};
use crate::recipe::text::shortened;
use crate::recipe::values;
use crate::stages::operators::wgsl::Wgsl;
use crate::user_shader::{Purpose, UserShader};

/// The keys that every entry of an atlas takes.
const ENTRY_KEYS: [&str; 4] = ["kind", "size", "variants", "seed"];
/// The most that each length may be, as a share of the side. That of a mask's heights is free.
const LONGEST: [(&str, f64); 9] = [
    ("relief.height_m", 0.25),
    ("relief.level_m", 0.25),
    ("relief.blend_m", 0.25),
    ("things.height_m", 0.25),
    ("things.length_m", 0.4),
    ("strands.width_m", 0.25),
    ("warp.warp_m", 0.125),
    ("heat.radius_m", 0.25),
    ("mask.radius_m", 0.125),
];

/// How an earlier layer's cover enters a mask.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Logic {
    Any,
    All,
    Not,
}

pub struct Layer {
    pub name: String,
    pub kind: Kind,
    /// Of [`Kind::keys`].
    pub values: Values,
    pub mask: Mask,
    /// The places of the layers that its mask names, those of `any` first.
    pub masked_by: Vec<(Logic, usize)>,
    pub shader: Option<UserShader>,
}

pub struct Design {
    pub whole: Whole,
    /// Those that are enabled, the lowest first.
    pub layers: Vec<Layer>,
    /// The shaders that were read.
    pub files: Vec<PathBuf>,
}

impl Layer {
    pub fn keys<T: Table>(&self) -> T {
        T::read(&self.values)
    }

    pub fn seed(&self) -> u64 {
        self.keys::<Common>().seed.into()
    }
}

impl Design {
    /// Reads a `layers` entry.
    pub fn of_layers(entry: &Entry) -> Result<Self> {
        let keys: Vec<_> = Whole::keys().into_iter().chain(Stack::keys()).collect();
        let own = |entry: &Entry| values::read(&entry.only(|key| !key.contains('.')), &keys, &ENTRY_KEYS, "It");
        let Stack { layers, from } = Stack::read(&own(entry)?);
        let by_name = || BuiltinTexture::read(&entry.name.as_str().into(), ..).filter(|_| layers.is_none());
        let entry =
            from.or_else(by_name).into_iter().fold(entry.clone(), |entry, from| entry.over(builtin::entry(from)));
        let values = own(&entry)?;
        let Some(NameList(names)) = Stack::read(&values).layers else {
            let cause = format!("it needs `layers`, up to {MAX_NAMES} names, or `from`: {}", BuiltinTexture::kind(..));
            return Err(entry.error("name", cause));
        };
        check_names(&entry, &names)?;
        let mut design = Self { whole: Whole::read(&values), layers: Vec::new(), files: Vec::new() };
        for name in &names {
            let part = entry.part(name);
            if values::is_enabled(&part)? {
                let kind = part.get("kind");
                let Some(kind) = kind.and_then(|kind| Kind::read(kind, ..)) else {
                    let given = kind.map_or("missing".into(), shortened);
                    return Err(part.error("kind", format!("`kind` is {given}, but must be {}", Kind::kind(..))));
                };
                design.add(&part, name, kind, &["kind", "enabled", "mask"])?;
            }
        }
        Ok(design)
    }

    /// Reads a `wgsl` entry, which is its one layer.
    pub fn of_shader(entry: &Entry) -> Result<Self> {
        let keys: Vec<_> = Whole::keys().into_iter().chain(Wgsl::keys()).collect();
        let whole = Whole::read(&values::read(entry, &keys, &ENTRY_KEYS, "It")?);
        let others: Vec<_> = Whole::keys().iter().map(Key::short_name).chain(ENTRY_KEYS).collect();
        let mut design = Self { whole, layers: Vec::new(), files: Vec::new() };
        design.add(entry, "shader", Kind::Wgsl, &others).map(|()| design)
    }

    fn add(&mut self, part: &Entry, name: &str, kind: Kind, others: &[&str]) -> Result<()> {
        let (keys, owner) = (kind.keys(), format!("A layer of kind {}", kind.write()));
        let mut values = values::read(&part.only(|key| !key.starts_with("mask.")), &keys, others, &owner)?;
        self.check_lengths(part, &values)?;
        let curve = values.get("relief.curve").and_then(|curve| Vec::<[f64; 2]>::read(curve, 0.0..=1.0));
        if curve.is_some_and(|points| points.len() == 1 || points.array_windows().any(|[a, b]| b[0] <= a[0])) {
            return Err(part.error("curve", "`curve` needs two or more points, whose first numbers rise"));
        }
        let shader = (kind == Kind::Wgsl).then(|| shader(part, &keys, &mut values)).transpose()?;
        self.files.extend(files::paths(part, &keys));
        let (mask, masked_by) = self.mask(part)?;
        self.layers.push(Layer { name: name.into(), kind, values, mask, masked_by, shader });
        Ok(())
    }

    fn mask(&self, layer: &Entry) -> Result<(Mask, Vec<(Logic, usize)>)> {
        let part = layer.part("mask");
        let values = values::read(&part, &Mask::keys(), &[], "A mask")?;
        self.check_lengths(&part, &values)?;
        let mask = Mask::read(&values);
        for (key, range) in [("height_m", mask.height_m), ("slope_deg", mask.slope_deg), ("cavity", mask.cavity)] {
            if let Some([least, most]) = range.filter(|[least, most]| least > most) {
                return Err(part.error(key, format!("`{key}` is [{least}, {most}], but the least comes first")));
            }
        }
        let accepts = "the name of an earlier layer, or a table of conditions";
        let read = |value| NameList::read(value, ..).ok_or_else(|| values::wrong(layer, "mask", value, accepts));
        let named = layer.get("mask").map(read).transpose()?;
        let lists = [
            (Logic::Any, "mask.any", &mask.any),
            (Logic::All, "mask", &named),
            (Logic::All, "mask.all", &mask.all),
            (Logic::Not, "mask.not", &mask.not),
        ];
        let mut masked_by = Vec::new();
        for (logic, key, names) in lists {
            for name in names.iter().flat_map(|names| &names.0) {
                let Some(place) = self.layers.iter().position(|earlier| earlier.name == *name) else {
                    let near = suggest(name, self.layers.iter().map(|earlier| &*earlier.name));
                    let cause = format!("no enabled layer under this one is named `{}`{near}", excerpt(name));
                    return Err(layer.error(key, cause));
                };
                masked_by.push((logic, place));
            }
        }
        Ok((mask, masked_by))
    }

    /// Refuses a length that was given and is too long for this texture.
    fn check_lengths(&self, part: &Entry, values: &Values) -> Result<()> {
        let size_m = self.whole.size_m;
        for (name, value) in values.iter().filter(|(name, _)| name.ends_with("_m") && **name != "mask.height_m") {
            let key = name.split_once('.').map_or(*name, |parts| parts.1);
            let most = size_m * LONGEST.iter().find(|limit| limit.0 == *name).map_or(1.0, |limit| limit.1);
            let numbers = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
            if numbers.iter().filter_map(toml::Value::as_float).any(|length| length.abs() > most) {
                let given = shortened(part.get(key).unwrap_or(value));
                let cause =
                    format!("`{key}` is {given}, but with a `size_m` of {size_m} it must be within {}", most as f32);
                return Err(part.error(key, cause));
            }
        }
        Ok(())
    }
}

/// Each name must have a table, and each table a name.
fn check_names(entry: &Entry, names: &[String]) -> Result<()> {
    let mut tables: Vec<_> = entry.iter().filter_map(|(key, _)| Some((key.split_once('.')?.0, key))).collect();
    tables.dedup_by_key(|table| table.0);
    for (place, name) in names.iter().enumerate() {
        if names[..place].contains(name) {
            return Err(entry.error("layers", format!("`layers` has `{name}` twice")));
        } else if tables.iter().all(|table| table.0 != name) {
            let near = suggest(name, tables.iter().map(|table| table.0));
            return Err(entry.error("layers", format!("`layers` has `{name}`, but no table has that name{near}")));
        }
    }
    for (table, key) in tables.into_iter().filter(|table| names.iter().all(|name| name != table.0)) {
        if values::is_enabled(&entry.part(table))? {
            let near = suggest(table, names.iter().map(String::as_str));
            let cause =
                format!("`{}` is not in `layers`{near} Add it there, or give it `enabled = false`", excerpt(table));
            return Err(entry.error(key, cause));
        }
    }
    Ok(())
}

fn shader(part: &Entry, keys: &[Key], values: &mut Values) -> Result<UserShader> {
    if part.get("file").is_some() == part.get("text").is_some() {
        return Err(part.error("text", "it needs either `file`, the path of a shader, or `text`"));
    }
    Files::default().inline(part, keys, values)?;
    let key = if part.get("file").is_some() { "file" } else { "text" };
    Wgsl::read(values).shader(&Purpose::TEXTURE).map_err(|cause| part.error(key, cause))
}
