//! How a parameter is declared: its type, default, range and help stand in one place.

use toml::Value;

/// One recipe key.
pub struct Key {
    /// `table.name`.
    pub name: &'static str,
    /// Its documentation, a line at a time.
    pub help: &'static [&'static str],
    /// What it accepts, in words.
    pub accepts: String,
    /// Its value in `island`, unless that recipe says otherwise.
    pub default: Value,
    /// The value in its usual form, if it is one that the key accepts.
    pub accept: fn(&Value) -> Option<Value>,
}

/// A type that a recipe value can have.
pub trait Setting: Sized {
    /// What limits it beyond its type.
    type Limits;
    /// Reads a value that is inside the limits.
    fn read(value: &Value, limits: Self::Limits) -> Option<Self>;
    /// The value as TOML.
    fn write(&self) -> Value;
    /// What is accepted, in words.
    fn describe(limits: Self::Limits) -> String;
}

impl Setting for f64 {
    type Limits = std::ops::RangeInclusive<f64>;
    fn read(value: &Value, limits: Self::Limits) -> Option<Self> {
        value.as_float().or(value.as_integer().map(|whole| whole as f64)).filter(|number| limits.contains(number))
    }
    fn write(&self) -> Value {
        Value::Float(*self)
    }
    fn describe(limits: Self::Limits) -> String {
        format!("a number from {} to {}", limits.start(), limits.end())
    }
}

impl Setting for u32 {
    type Limits = std::ops::RangeInclusive<u32>;
    fn read(value: &Value, limits: Self::Limits) -> Option<Self> {
        let number = f64::read(value, f64::from(*limits.start())..=f64::from(*limits.end()))?;
        (number.fract() == 0.0).then_some(number as u32)
    }
    fn write(&self) -> Value {
        Value::Integer((*self).into())
    }
    fn describe(limits: Self::Limits) -> String {
        format!("a whole number from {} to {}", limits.start(), limits.end())
    }
}

impl Setting for bool {
    type Limits = std::ops::RangeFull;
    fn read(value: &Value, _: Self::Limits) -> Option<Self> {
        value.as_bool()
    }
    fn write(&self) -> Value {
        Value::Boolean(*self)
    }
    fn describe(_: Self::Limits) -> String {
        "true or false".into()
    }
}

/// Declares an enum whose values are written as words.
macro_rules! choice {
    ($(#[doc = $doc:literal])+ $name:ident { $($(#[doc = $variant_doc:literal])+ $variant:ident = $word:literal,)+ }) => {
        $(#[doc = $doc])+
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum $name { $($(#[doc = $variant_doc])+ $variant,)+ }

        impl $crate::recipe::schema::Setting for $name {
            type Limits = std::ops::RangeFull;
            fn read(value: &toml::Value, _: Self::Limits) -> Option<Self> {
                match value.as_str()? { $($word => Some(Self::$variant),)+ _ => None }
            }
            fn write(&self) -> toml::Value {
                match self { $(Self::$variant => $word,)+ }.into()
            }
            fn describe(_: Self::Limits) -> String {
                format!("one of {}", [$(concat!('"', $word, '"')),+].join(", "))
            }
        }
    };
}
pub(crate) use choice;

/// Declares the tables of a recipe: a struct for each, `Params` to hold them all, and their keys.
macro_rules! tables {
    ($($(#[doc = $doc:literal])+ $table:ident: $name:ident {
        $($(#[doc = $help:literal])+ $key:ident: $type:ty = $default:expr, $limits:expr;)+
    })+) => {
        $(
            $(#[doc = $doc])+
            #[derive(Debug, Clone, PartialEq)]
            pub struct $name { $($(#[doc = $help])+ pub $key: $type,)+ }

            impl Default for $name {
                fn default() -> Self { Self { $($key: $default,)+ } }
            }
        )+

        /// Every table of a recipe, typed.
        #[derive(Debug, Clone, Default, PartialEq)]
        pub struct Params { $($(#[doc = $doc])+ pub $table: $name,)+ }

        /// Each table's name and help.
        pub const TABLES: &[(&str, &[&str])] = &[$((stringify!($table), &[$($doc),+])),+];

        /// Every key, table by table.
        pub fn keys() -> Vec<$crate::recipe::schema::Key> {
            use $crate::recipe::schema::{Key, Setting};
            vec![$($(Key {
                name: concat!(stringify!($table), ".", stringify!($key)),
                help: &[$($help),+],
                accepts: <$type>::describe($limits),
                default: <$type>::write(&$default),
                accept: |value| <$type>::read(value, $limits).map(|accepted| accepted.write()),
            },)+)+]
        }

        impl Params {
            /// Takes each key from `values`, or its default if it is not there.
            pub fn read(values: &std::collections::BTreeMap<&'static str, toml::Value>) -> Self {
                use $crate::recipe::schema::Setting;
                Self { $($table: $name { $(
                    $key: values.get(concat!(stringify!($table), ".", stringify!($key)))
                        .and_then(|value| <$type>::read(value, $limits))
                        .unwrap_or($default),
                )+ },)+ }
            }
        }
    };
}
pub(crate) use tables;
