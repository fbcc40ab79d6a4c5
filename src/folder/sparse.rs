//! Rows of filtered bytes, less their stretches of zeros. It costs no more than a copy, and flat ground takes no room.
//!
//! Each row is a 32-bit mask, lowest byte first, and then each unit of the row that is not all zero.

use bytes::Bytes;
use multiversion::multiversion;

/// The bytes that one bit of a mask stands for. So a row has at most 1024.
const UNIT: usize = 32;
const MASK_BYTES: usize = 4;
const CACHE_LINE: usize = 64;

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
pub fn pack<'a>(rows: impl ExactSizeIterator<Item = &'a [u8]> + Clone) -> Vec<u8> {
    let room = MASK_BYTES + rows.clone().next().map_or(0, <[u8]>::len).next_multiple_of(UNIT);
    let mut packed = Vec::with_capacity(rows.len() * room);
    for row in rows {
        let (start, mut mask, (units, rest)) = (packed.len(), 0u32, row.as_chunks::<UNIT>());
        let mut last = [0; UNIT];
        last[..rest.len()].copy_from_slice(rest);
        packed.extend([0; MASK_BYTES]);
        for (index, unit) in units.iter().chain([&last]).enumerate().filter(|(_, unit)| **unit != [0; UNIT]) {
            mask |= 1 << index;
            packed.extend_from_slice(unit);
        }
        packed[start..][..MASK_BYTES].copy_from_slice(&mask.to_le_bytes());
    }
    packed.shrink_to_fit();
    packed
}

/// What [`pack`] made, with a way to each row.
pub struct Rows {
    packed: Bytes,
    /// Each row's mask, and where its units start.
    rows: Vec<(u32, usize)>,
}

impl Rows {
    /// None unless it holds `count` rows.
    pub fn new(packed: Bytes, count: usize) -> Option<Self> {
        // Read straight through, it comes into the processor's cache several times faster than by the hops that follow.
        std::hint::black_box(packed.iter().step_by(CACHE_LINE).fold(0, |all, byte| all | byte));
        let (mut rows, mut end) = (Vec::with_capacity(count), 0);
        for _ in 0..count {
            let mask = u32::from_le_bytes(*packed.get(end..)?.first_chunk()?);
            rows.push((mask, end + MASK_BYTES));
            end += MASK_BYTES + UNIT * mask.count_ones() as usize;
        }
        (end == packed.len()).then_some(Self { packed, rows })
    }

    /// Writes one row over the first of `zeros`.
    pub fn paste(&self, row: usize, zeros: &mut [u8]) {
        let (mut mask, start) = self.rows[row];
        for unit in &self.packed[start..].as_chunks::<UNIT>().0[..mask.count_ones() as usize] {
            let from = (UNIT * mask.trailing_zeros() as usize).min(zeros.len());
            match &mut zeros[from..] {
                place if place.len() >= UNIT => place[..UNIT].copy_from_slice(unit),
                place => place.copy_from_slice(&unit[..place.len()]),
            }
            mask &= mask - 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::formats::writer_tests::seeded(128))]

        #[test]
        fn any_rows_come_back(length in 1usize..=1024, marks in prop::collection::vec((0usize..3072, 1u8..), 0..40)) {
            let mut bytes = vec![0; 3 * length];
            marks.iter().for_each(|&(at, byte)| bytes[at % (3 * length)] = byte);
            let packed = Bytes::from(pack(bytes.chunks(length)));
            prop_assert!(packed.len() <= 3 * MASK_BYTES + UNIT * marks.len());
            prop_assert!(Rows::new(packed.clone(), 2).is_none() && Rows::new(packed.slice(1..), 3).is_none());
            let (rows, mut back) = (Rows::new(packed, 3).unwrap(), vec![0; bytes.len()]);
            back.chunks_mut(length).enumerate().for_each(|(index, row)| rows.paste(index, row));
            prop_assert_eq!(back, bytes);
        }
    }
}
