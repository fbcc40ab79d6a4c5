//! How a parameter is declared: its type, default, range and help stand in one place.

use std::ops::{RangeFull, RangeInclusive};

use toml::Value;

pub use crate::phrases::MAX_CHARACTERS;

/// One recipe key.
pub struct Key {
    /// `table.name`.
    pub name: &'static str,
    /// Its documentation, a line at a time.
    pub help: &'static [&'static str],
    /// What it accepts.
    pub kind: Kind,
    /// Its value in `island`, unless that recipe says otherwise.
    pub default: Value,
    /// The value in its usual form, if it is one that the key accepts.
    pub accept: fn(&Value) -> Option<Value>,
}

/// The most items in a list.
pub const MAX_ITEMS: usize = 10_000;

impl Key {
    /// Its name without its table's.
    pub fn short_name(&self) -> &'static str {
        self.name.split_once('.').map_or(self.name, |parts| parts.1)
    }
}

/// The most pairs in a list of them.
pub const MAX_POINTS: usize = 32;

/// The most places in a line or a polygon, the most names in a list of entries, and the longest shader.
pub const MAX_PLACES: usize = 4096;
pub const MAX_NAMES: usize = 32;
pub const MAX_CODE_BYTES: usize = 1 << 16;

/// What some places make.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Form {
    Point,
    Line,
    Polygon,
}

impl Form {
    /// How many places it takes.
    pub fn fewest(self) -> usize {
        self as usize + 1
    }
}

/// The values that a key accepts.
#[derive(Debug, Clone, PartialEq)]
pub enum Kind {
    Number(RangeInclusive<f64>),
    Whole(RangeInclusive<u32>),
    Switch,
    /// One of these words.
    Choice(&'static [&'static str]),
    /// Short lines of text.
    List,
    /// One such line, or none.
    Text,
    /// Pairs of such numbers.
    Points(RangeInclusive<f64>),
    /// One pair.
    Pair(RangeInclusive<f64>),
    /// Places on the map, or the GeoJSON file that holds them.
    Places(Form),
    File,
    /// A shader.
    Code,
    Colour,
    /// One or more.
    Colours,
    /// One name or several.
    Names,
    /// A table of such numbers.
    Numbers(RangeInclusive<f64>),
}

impl Kind {
    /// Some values that it accepts, which differ.
    pub fn examples(&self) -> Vec<Value> {
        match self {
            Self::Number(range) => vec![range.start().write(), range.end().write()],
            Self::Whole(range) => vec![range.start().write(), range.end().write()],
            Self::Switch => vec![true.into(), false.into()],
            Self::Choice(words) => words.iter().map(|&word| word.into()).collect(),
            _ => Vec::new(),
        }
    }
}

impl std::fmt::Display for Kind {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Number(range) => write!(out, "a number from {} to {}", range.start(), range.end()),
            Self::Whole(range) => write!(out, "a whole number from {} to {}", range.start(), range.end()),
            Self::Points(range) => {
                write!(
                    out,
                    "at most {MAX_POINTS} pairs, as [[1, 2], [3, 4]], of numbers from {} to {}",
                    range.start(),
                    range.end()
                )
            }
            Self::Pair(range) => write!(out, "two numbers, as [1, 2], from {} to {}", range.start(), range.end()),
            Self::Places(Form::Point) => write!(out, "a place, as [east, north] in metres, or a GeoJSON file"),
            Self::Places(form) => {
                let fewest = form.fewest();
                write!(out, "{fewest} to {MAX_PLACES} places, as [[east, north], ...] in metres, or a GeoJSON file")
            }
            Self::File => write!(out, "a path, in quotes"),
            Self::Code => write!(out, "WGSL of at most {} KiB", MAX_CODE_BYTES >> 10),
            Self::Colour => write!(out, "a colour, as \"#8a8580\""),
            Self::Colours => write!(out, "1 to {MAX_POINTS} colours, as [\"#8a8580\", \"#b06a45\"]"),
            Self::Names => write!(out, "a name, or a list of at most {MAX_NAMES}"),
            Self::Numbers(range) => write!(
                out,
                "a table, as {{ depth = 2.5 }}, of at most {MAX_NAMES} plain words with numbers from {} to {}",
                range.start(),
                range.end()
            ),
            Self::Switch => write!(out, "true or false"),
            Self::Choice(words) => write!(out, "one of \"{}\"", words.join("\", \"")),
            Self::Text => {
                write!(out, "a text of at most {MAX_CHARACTERS} characters, none of them a control character")
            }
            Self::List => write!(
                out,
                "a list such as [\"A\", \"B\"], of at most {MAX_ITEMS} texts of 1 to {MAX_CHARACTERS} characters, \
                 none of them a control character"
            ),
        }
    }
}

/// Joins the lines of a doc comment.
pub fn sentence(help: &[&str]) -> String {
    help.concat().trim().into()
}

/// A type that a recipe value can have.
pub trait Setting: Sized {
    /// What limits it beyond its type.
    type Limits;
    /// Reads a value that is inside the limits.
    fn read(value: &Value, limits: Self::Limits) -> Option<Self>;
    /// The value as TOML.
    fn write(&self) -> Value;
    /// What is accepted.
    fn kind(limits: Self::Limits) -> Kind;
}

impl Setting for f64 {
    type Limits = RangeInclusive<f64>;
    fn read(value: &Value, limits: Self::Limits) -> Option<Self> {
        value.as_float().or(value.as_integer().map(|whole| whole as f64)).filter(|number| limits.contains(number))
    }
    fn write(&self) -> Value {
        Value::Float(*self)
    }
    fn kind(limits: Self::Limits) -> Kind {
        Kind::Number(limits)
    }
}

impl Setting for u32 {
    type Limits = RangeInclusive<u32>;
    fn read(value: &Value, limits: Self::Limits) -> Option<Self> {
        let number = f64::read(value, f64::from(*limits.start())..=f64::from(*limits.end()))?;
        (number.fract() == 0.0).then_some(number as u32)
    }
    fn write(&self) -> Value {
        Value::Integer((*self).into())
    }
    fn kind(limits: Self::Limits) -> Kind {
        Kind::Whole(limits)
    }
}

impl Setting for bool {
    type Limits = RangeFull;
    fn read(value: &Value, _: Self::Limits) -> Option<Self> {
        value.as_bool()
    }
    fn write(&self) -> Value {
        Value::Boolean(*self)
    }
    fn kind(_: Self::Limits) -> Kind {
        Kind::Switch
    }
}

impl Setting for String {
    type Limits = RangeFull;
    fn read(value: &Value, _: Self::Limits) -> Option<Self> {
        let fits = |text: &&str| text.chars().count() <= MAX_CHARACTERS && !text.contains(char::is_control);
        value.as_str().filter(fits).map(String::from)
    }
    fn write(&self) -> Value {
        self.as_str().into()
    }
    fn kind(_: Self::Limits) -> Kind {
        Kind::Text
    }
}

impl Setting for Vec<String> {
    type Limits = RangeFull;
    fn read(value: &Value, _: Self::Limits) -> Option<Self> {
        let items = value.as_array().filter(|items| items.len() <= MAX_ITEMS)?;
        items.iter().map(|item| String::read(item, ..).filter(|text| !text.is_empty())).collect()
    }
    fn write(&self) -> Value {
        self.clone().into()
    }
    fn kind(_: Self::Limits) -> Kind {
        Kind::List
    }
}

impl Setting for Vec<[f64; 2]> {
    type Limits = RangeInclusive<f64>;
    fn read(value: &Value, limits: Self::Limits) -> Option<Self> {
        let pair = |pair| <[f64; 2]>::read(pair, limits.clone());
        value.as_array().filter(|pairs| pairs.len() <= MAX_POINTS)?.iter().map(pair).collect()
    }
    fn write(&self) -> Value {
        self.iter().map(|pair| pair.to_vec()).collect::<Vec<_>>().into()
    }
    fn kind(limits: Self::Limits) -> Kind {
        Kind::Points(limits)
    }
}

/// Declares an enum whose values are written as words.
macro_rules! choice {
    ($(#[doc = $doc:literal])+ $name:ident { $($(#[doc = $variant_doc:literal])+ $variant:ident = $word:literal,)+ }) => {
        $(#[doc = $doc])+
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum $name { $($(#[doc = $variant_doc])+ $variant,)+ }

        impl $crate::params::schema::Setting for $name {
            type Limits = std::ops::RangeFull;
            fn read(value: &toml::Value, _: Self::Limits) -> Option<Self> {
                match value.as_str()? { $($word => Some(Self::$variant),)+ _ => None }
            }
            fn write(&self) -> toml::Value {
                match self { $(Self::$variant => $word,)+ }.into()
            }
            fn kind(_: Self::Limits) -> $crate::params::schema::Kind {
                $crate::params::schema::Kind::Choice(&[$($word),+])
            }
        }
    };
}
pub(crate) use choice;

/// Values under their keys' names.
pub type Values = std::collections::BTreeMap<&'static str, Value>;

/// A struct whose members are keys.
pub trait Table {
    /// Its documentation, a line at a time.
    const HELP: &[&str];
    /// Its keys, in order.
    fn keys() -> Vec<Key>;
    /// Takes each key from `values`, or its default if it is not there.
    fn read(values: &Values) -> Self;
}

/// Declares a [`Table`]. Each member has its help, type, default and limits.
macro_rules! table {
    ($(#[doc = $doc:literal])+ $table:ident: $name:ident {
        $($(#[doc = $help:literal])+ $key:ident: $type:ty = $default:expr, $limits:expr;)+
    }) => {
        $(#[doc = $doc])+
        #[derive(Debug, Clone, PartialEq)]
        pub struct $name { $($(#[doc = $help])+ pub $key: $type,)+ }

        impl $name {
            /// Each key at its default.
            pub const DEFAULT: Self = Self { $($key: $default,)+ };
        }

        impl Default for $name {
            fn default() -> Self { Self::DEFAULT }
        }

        impl $crate::params::schema::Table for $name {
            const HELP: &[&str] = &[$($doc),+];

            fn keys() -> Vec<$crate::params::schema::Key> {
                use $crate::params::schema::{Key, Setting};
                vec![$(Key {
                    name: concat!(stringify!($table), ".", stringify!($key)),
                    help: &[$($help),+],
                    kind: <$type>::kind($limits),
                    default: <$type>::write(&$default),
                    accept: |value| <$type>::read(value, $limits).map(|accepted| accepted.write()),
                },)+]
            }

            fn read(values: &$crate::params::schema::Values) -> Self {
                use $crate::params::schema::Setting;
                Self { $(
                    $key: values.get(concat!(stringify!($table), ".", stringify!($key)))
                        .and_then(|value| <$type>::read(value, $limits))
                        .unwrap_or($default),
                )+ }
            }
        }
    };
}
pub(crate) use table;

/// Declares several tables.
macro_rules! tables {
    ($($(#[doc = $doc:literal])+ $table:ident: $name:ident { $($keys:tt)+ })+) => {
        $($crate::params::schema::table! { $(#[doc = $doc])+ $table: $name { $($keys)+ } })+
    };
}
pub(crate) use tables;

/// Declares `Params`, which holds all the tables of a recipe. They are printed in this order.
macro_rules! params {
    ($($table:ident: $name:ident,)+) => {
        /// Every table of a recipe, typed.
        #[derive(Debug, Clone, Default, PartialEq)]
        pub struct Params { $(#[doc = concat!("The table `", stringify!($table), "`.")] pub $table: $name,)+ }

        /// Each table's name and help.
        pub const TABLES: &[(&str, &[&str])] =
            &[$((stringify!($table), <$name as $crate::params::schema::Table>::HELP)),+];

        /// Every key, table by table.
        pub fn keys() -> Vec<$crate::params::schema::Key> {
            [$(<$name as $crate::params::schema::Table>::keys()),+].into_iter().flatten().collect()
        }

        impl Params {
            /// Takes each key from `values`, or its default if it is not there.
            pub fn read(values: &$crate::params::schema::Values) -> Self {
                Self { $($table: $crate::params::schema::Table::read(values),)+ }
            }
        }
    };
}
pub(crate) use params;
