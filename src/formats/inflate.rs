//! Reads back several streams of [`deflate::zlib`](super::deflate::zlib) side by side.
//!
//! In one stream, each code must be looked up before the next can be. With four in one loop the processor has other work
//! meanwhile, and they take little more than half the time. It knows only our own streams, and does not check their Adler
//! sums, as a record has a CRC of its own.

use std::array::from_fn;

use multiversion::multiversion;

use super::deflate::{
    CODE_LENGTHS_BIT, END_OF_BLOCK, LONGEST_CODE, LONGEST_MATCH, SHORTEST_MATCH, SYMBOL_COUNT_BIT, SYMBOLS,
};
use super::huffman::{self, Code};

/// The streams that are read together.
pub const STREAMS: usize = 4;
/// The bits that one step looks at, and the steps that one [`peek`] has bits for.
const STEP_BITS: u32 = 11;
const STEPS: usize = 5;
/// More than a stream can write in one round.
const SLACK: usize = 2 * LONGEST_MATCH;

/// The one or two bytes whose codes some bits start with. Before any other code it takes no bits and goes nowhere.
#[derive(Clone, Copy, Default)]
#[repr(C, align(4))]
struct Step {
    bytes: [u8; 2],
    advance: u8,
    bits: u8,
}

type Steps = [Step; 1 << STEP_BITS];

/// At least 57 bits of `stream`, or none near its end.
#[inline(always)]
fn peek(stream: &[u8], bit: usize) -> u64 {
    stream.get(bit / 8..).and_then(<[u8]>::first_chunk).map_or(0, |bytes| u64::from_le_bytes(*bytes)) >> (bit % 8)
}

/// What the head of a stream says.
struct Head {
    /// For the codes that are no step, by the bits that start with them: the symbol, above four bits of its length.
    others: Vec<u16>,
    /// Where the data starts.
    end: usize,
}

impl Head {
    fn read(stream: &[u8], steps: &mut Steps) -> Self {
        let used = END_OF_BLOCK + 1 + peek(stream, SYMBOL_COUNT_BIT) as usize % 32;
        let length = |symbol| u32::from((peek(stream, CODE_LENGTHS_BIT + 4 * symbol) as u8).reverse_bits() >> 4);
        let lengths = from_fn(|symbol| if symbol < used { length(symbol).min(LONGEST_CODE) } else { 0 });
        let mut others = vec![0; 1 << LONGEST_CODE];
        for (Code { bits, length }, symbol) in huffman::canonical::<SYMBOLS>(lengths).into_iter().zip(0u16..) {
            let (first, stride) = (bits as usize, 1 << length);
            match (length, u8::try_from(symbol)) {
                (0, _) => (),
                (..=STEP_BITS, Ok(byte)) => {
                    let step = Step { bytes: [byte, 0], advance: 1, bits: length as u8 };
                    steps[first..].iter_mut().step_by(stride).for_each(|own| *own = step);
                }
                _ => others[first..].iter_mut().step_by(stride).for_each(|own| *own = symbol << 4 | length as u16),
            }
        }
        // From the last, so that the second step is still a single one.
        for index in (0..steps.len()).rev() {
            let (first, second) = (steps[index], steps[index >> steps[index].bits]);
            let (advance, bits) = (first.advance + second.advance, first.bits + second.bits);
            let both = Step { bytes: [first.bytes[0], second.bytes[0]], advance, bits };
            steps[index] = std::hint::select_unpredictable(u32::from(bits) <= STEP_BITS, both, first);
        }
        // The two distance codes follow.
        Self { others, end: CODE_LENGTHS_BIT + 4 * (used + 2) }
    }

    /// The bits that a code which is no step takes, the number of bytes that it stands for, and the first of them. The rest
    /// are zeros. The end stands for none, and is never passed.
    #[inline(always)]
    fn other(&self, bits: u64) -> (usize, usize, u8) {
        let entry = usize::from(self.others[bits as usize % (1 << LONGEST_CODE)]);
        // A match ends with the one bit of its distance.
        match (entry >> 4, entry % 16) {
            (byte @ ..END_OF_BLOCK, length) => (length, 1, byte as u8),
            (END_OF_BLOCK, _) => (0, 0, 0),
            (symbol, length) if symbol == SYMBOLS - 1 => (length + 1, LONGEST_MATCH, 0),
            (symbol, length) => {
                let kind = symbol - END_OF_BLOCK - 1;
                let extra = (kind / 4).saturating_sub(1);
                let over = ((kind - 4 * extra) << extra) + (bits >> length) as usize % (1 << extra);
                (length + extra + 1, SHORTEST_MATCH + over, 0)
            }
        }
    }
}

/// The `length` bytes of each of one to [`STREAMS`] streams, through `convert`. None if any holds more or fewer.
pub fn together<T>(streams: &[impl AsRef<[u8]>], length: usize, convert: impl Fn(&[u8]) -> T) -> Option<Vec<T>> {
    let data = side_by_side(from_fn(|index| streams[index % streams.len()].as_ref()), length)?;
    Some(data.chunks(length + SLACK).take(streams.len()).map(|own| convert(&own[..length])).collect())
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn side_by_side(streams: [&[u8]; STREAMS], length: usize) -> Option<Vec<u8>> {
    let mut steps = [[Step::default(); 1 << STEP_BITS]; STREAMS];
    let heads: [_; STREAMS] = from_fn(|index| Head::read(streams[index], &mut steps[index]));
    let (mut data, mut read) = (vec![0; STREAMS * (length + SLACK)], heads.each_ref().map(|head| head.end));
    let mut written: [_; STREAMS] = from_fn(|index| index * (length + SLACK));
    let (ends, mut ended) = (written.map(|start| start + length), 0);
    while ended != (1 << STREAMS) - 1 {
        // The highest bit is a mark, which shows how far the rest have been shifted.
        let mut words: [_; STREAMS] = from_fn(|index| peek(streams[index], read[index]) | 1 << 63);
        for _ in 0..STEPS {
            for index in 0..STREAMS {
                let step = &steps[index][words[index] as usize % (1 << STEP_BITS)];
                data[written[index]..written[index] + 2].copy_from_slice(&step.bytes);
                written[index] += usize::from(step.advance);
                words[index] >>= step.bits;
            }
        }
        for index in 0..STREAMS {
            let taken = words[index].leading_zeros() as usize;
            read[index] += taken;
            if taken == 0 {
                let (bits, count, first) = heads[index].other(words[index]);
                data[written[index]] = first;
                (read[index], written[index]) = (read[index] + bits, written[index] + count);
                ended |= u32::from(count == 0) << index;
            }
            if written[index] > ends[index] {
                return None;
            }
        }
    }
    (written == ends).then_some(data)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::formats::deflate::zlib;

    fn back(streams: &[Vec<u8>], length: usize) -> Option<Vec<Vec<u8>>> {
        together(streams, length, <[u8]>::to_vec)
    }

    #[test]
    fn every_run_and_very_long_codes_come_back() {
        let runs = (0..800).flat_map(|run| [vec![0; run], vec![9; 1 + run % 3]].concat());
        let skewed = (0..18).flat_map(|byte| std::iter::repeat_n(byte + 1, 1 << byte)).chain(0..=255);
        let data = [Vec::from_iter(runs), skewed.collect(), Vec::new()].map(|mut data| {
            data.resize(330_000, 0);
            data
        });
        assert!(back(&data.each_ref().map(|data| zlib(data)), 330_000).unwrap() == data);
    }

    proptest! {
        #![proptest_config(crate::formats::writer_tests::seeded(128))]

        #[test]
        fn any_streams_come_back_at_their_length_and_no_damage_panics(
            marks in prop::collection::vec(prop::collection::vec((0usize..3000, any::<u8>()), 0..2000), 1..=STREAMS),
            damage in prop::collection::vec((any::<usize>(), 1u8..), 1..40),
        ) {
            let mut data = vec![vec![0; 3000]; marks.len()];
            for (data, marks) in data.iter_mut().zip(marks) {
                marks.into_iter().for_each(|(at, byte)| data[at] = byte >> (at % 8));
            }
            let mut streams: Vec<_> = data.iter().map(|data| zlib(data)).collect();
            prop_assert_eq!(back(&streams, 3000), Some(data));
            prop_assert!(back(&streams, 2999).is_none() && back(&streams, 3001).is_none());
            let length = streams[0].len();
            damage.into_iter().for_each(|(at, bits)| streams[0][at % length] ^= bits);
            prop_assert!(back(&streams, 3000).is_none_or(|data| data[0].len() == 3000));
            streams[0].truncate(length / 2);
            prop_assert!(back(&streams, 3000).is_none_or(|data| data[0].len() == 3000));
        }
    }
}
