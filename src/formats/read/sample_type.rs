//! The types that samples are stored in.

use exr::prelude::f16;

use super::Number;

/// A sample of a whole number of bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SampleType {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    U64,
    I64,
    F16,
    F32,
    F64,
}

impl SampleType {
    /// The type that holds such a number in so many bits.
    pub fn of(number: Number, bits: u64) -> Option<Self> {
        Some(match (number, bits) {
            (Number::Unsigned(_), 8) => Self::U8,
            (Number::Unsigned(_), 16) => Self::U16,
            (Number::Unsigned(_), 32) => Self::U32,
            (Number::Unsigned(_), 64) => Self::U64,
            (Number::Signed, 8) => Self::I8,
            (Number::Signed, 16) => Self::I16,
            (Number::Signed, 32) => Self::I32,
            (Number::Signed, 64) => Self::I64,
            (Number::Float, 16) => Self::F16,
            (Number::Float, 32) => Self::F32,
            (Number::Float, 64) => Self::F64,
            _ => return None,
        })
    }

    pub fn bytes(self) -> usize {
        match self {
            Self::U8 | Self::I8 => 1,
            Self::U16 | Self::I16 | Self::F16 => 2,
            Self::U32 | Self::I32 | Self::F32 => 4,
            Self::U64 | Self::I64 | Self::F64 => 8,
        }
    }

    pub fn number(self) -> Number {
        match self {
            Self::U8 => Number::Unsigned(u8::MAX.into()),
            Self::U16 => Number::Unsigned(u16::MAX.into()),
            Self::U32 | Self::U64 => Number::Unsigned(u32::MAX),
            Self::I8 | Self::I16 | Self::I32 | Self::I64 => Number::Signed,
            Self::F16 | Self::F32 | Self::F64 => Number::Float,
        }
    }

    /// The samples in `bytes`.
    pub fn decode(self, bytes: &[u8], big_endian: bool) -> Vec<f32> {
        macro_rules! decoded {
            ($type:ty, $widen:expr) => {{
                let stored = bytes.as_chunks().0.iter();
                match big_endian {
                    true => stored.map(|&sample| <$type>::from_be_bytes(sample)).map($widen).collect(),
                    false => stored.map(|&sample| <$type>::from_le_bytes(sample)).map($widen).collect(),
                }
            }};
        }
        match self {
            Self::U8 => decoded!(u8, f32::from),
            Self::I8 => decoded!(i8, f32::from),
            Self::U16 => decoded!(u16, f32::from),
            Self::I16 => decoded!(i16, f32::from),
            Self::U32 => decoded!(u32, |sample| sample as f32),
            Self::I32 => decoded!(i32, |sample| sample as f32),
            Self::U64 => decoded!(u64, |sample| sample as f32),
            Self::I64 => decoded!(i64, |sample| sample as f32),
            Self::F16 => decoded!(f16, f32::from),
            Self::F32 => decoded!(f32, |sample| sample),
            Self::F64 => decoded!(f64, |sample| sample as f32),
        }
    }
}
