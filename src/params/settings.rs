//! The types of the keys that only entries have: places, files, colours and names of other entries.

use std::ops::{RangeFull, RangeInclusive};

use toml::Value;

use super::schema::{Form, Kind, MAX_CODE_BYTES, MAX_NAMES, MAX_PLACES, MAX_POINTS, Setting};

/// No place is further from a map's corner, in metres.
const FURTHEST_M: f64 = 1e9;
/// The longest path that any system takes.
const MAX_PATH_BYTES: usize = 4096;

/// What a key holds when it has no value.
pub fn unset() -> Value {
    Value::Array(Vec::new())
}

impl<T: Setting> Setting for Option<T> {
    type Limits = T::Limits;
    fn read(value: &Value, limits: Self::Limits) -> Option<Self> {
        if *value == unset() { Some(None) } else { T::read(value, limits).map(Some) }
    }
    fn write(&self) -> Value {
        self.as_ref().map_or_else(unset, T::write)
    }
    fn kind(limits: Self::Limits) -> Kind {
        T::kind(limits)
    }
}

impl Setting for [f64; 2] {
    type Limits = RangeInclusive<f64>;
    fn read(value: &Value, limits: Self::Limits) -> Option<Self> {
        match value.as_array()?.as_slice() {
            [first, second] => Some([f64::read(first, limits.clone())?, f64::read(second, limits)?]),
            _ => None,
        }
    }
    fn write(&self) -> Value {
        self.to_vec().into()
    }
    fn kind(limits: Self::Limits) -> Kind {
        Kind::Pair(limits)
    }
}

/// Metres east and north of the map's south-west corner.
#[derive(Debug, Clone, PartialEq)]
pub struct Places(pub Vec<[f64; 2]>, Form);

impl Setting for Places {
    type Limits = Form;
    fn read(value: &Value, form: Form) -> Option<Self> {
        let place = |value| <[f64; 2]>::read(value, -FURTHEST_M..=FURTHEST_M);
        let places = match form {
            Form::Point => vec![place(value)?],
            _ => value.as_array().filter(|all| all.len() <= MAX_PLACES)?.iter().map(place).collect::<Option<_>>()?,
        };
        (places.len() >= form.fewest()).then_some(Self(places, form))
    }
    fn write(&self) -> Value {
        match self.1 {
            Form::Point => self.0[0].write(),
            _ => self.0.iter().map(Setting::write).collect::<Vec<_>>().into(),
        }
    }
    fn kind(form: Form) -> Kind {
        Kind::Places(form)
    }
}

/// A path, relative to the recipe that gives it.
#[derive(Debug, Clone, PartialEq)]
pub struct FileName(pub String);

impl Setting for FileName {
    type Limits = RangeFull;
    fn read(value: &Value, _: RangeFull) -> Option<Self> {
        let fits = |name: &&str| (1..=MAX_PATH_BYTES).contains(&name.len()) && !name.contains(char::is_control);
        value.as_str().filter(fits).map(|name| Self(name.into()))
    }
    fn write(&self) -> Value {
        self.0.as_str().into()
    }
    fn kind(_: RangeFull) -> Kind {
        Kind::File
    }
}

/// The text of a shader.
#[derive(Debug, Clone, PartialEq)]
pub struct Code(pub String);

impl Setting for Code {
    type Limits = RangeFull;
    fn read(value: &Value, _: RangeFull) -> Option<Self> {
        value.as_str().filter(|text| text.len() <= MAX_CODE_BYTES).map(|text| Self(text.into()))
    }
    fn write(&self) -> Value {
        self.0.as_str().into()
    }
    fn kind(_: RangeFull) -> Kind {
        Kind::Code
    }
}

/// Red, green and blue.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Colour(pub [u8; 3]);

impl Setting for Colour {
    type Limits = RangeFull;
    fn read(value: &Value, _: RangeFull) -> Option<Self> {
        let digits = value.as_str()?.strip_prefix('#')?.chars().map(|digit| Some(digit.to_digit(16)? as u8));
        match digits.collect::<Option<Vec<_>>>()?[..] {
            [red, green, blue] => Some(Self([red, green, blue].map(|digit| 17 * digit))),
            ref six @ [_, _, _, _, _, _] => Some(Self([0, 2, 4].map(|at| 16 * six[at] + six[at + 1]))),
            _ => None,
        }
    }
    fn write(&self) -> Value {
        let [red, green, blue] = self.0;
        format!("#{red:02x}{green:02x}{blue:02x}").into()
    }
    fn kind(_: RangeFull) -> Kind {
        Kind::Colour
    }
}

impl Setting for Vec<Colour> {
    type Limits = RangeFull;
    fn read(value: &Value, _: RangeFull) -> Option<Self> {
        let all = value.as_array().filter(|all| (1..=MAX_POINTS).contains(&all.len()))?;
        all.iter().map(|colour| Colour::read(colour, ..)).collect()
    }
    fn write(&self) -> Value {
        self.iter().map(Setting::write).collect::<Vec<_>>().into()
    }
    fn kind(_: RangeFull) -> Kind {
        Kind::Colours
    }
}

/// One name, or a list of them.
#[derive(Debug, Clone, PartialEq)]
pub struct NameList(pub Vec<String>);

impl Setting for NameList {
    type Limits = RangeFull;
    fn read(value: &Value, _: RangeFull) -> Option<Self> {
        let names = String::read(value, ..).map(|one| vec![one]).or_else(|| Vec::read(value, ..));
        names.filter(|names| names.len() <= MAX_NAMES).map(Self)
    }
    fn write(&self) -> Value {
        self.0.write()
    }
    fn kind(_: RangeFull) -> Kind {
        Kind::Names
    }
}

/// Numbers under names of the user's own.
#[derive(Debug, Clone, PartialEq)]
pub struct Numbers(pub Vec<(String, f64)>);

impl Setting for Numbers {
    type Limits = RangeInclusive<f64>;
    fn read(value: &Value, limits: Self::Limits) -> Option<Self> {
        let number = |(name, value): (&String, &Value)| {
            let is_word = name.starts_with(|first: char| first.is_ascii_alphabetic())
                && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
            Some((is_word.then(|| name.clone())?, f64::read(value, limits.clone())?))
        };
        value.as_table().filter(|table| table.len() <= MAX_NAMES)?.iter().map(number).collect::<Option<_>>().map(Self)
    }
    fn write(&self) -> Value {
        Value::Table(self.0.iter().map(|(name, number)| (name.clone(), number.write())).collect())
    }
    fn kind(limits: Self::Limits) -> Kind {
        Kind::Numbers(limits)
    }
}
