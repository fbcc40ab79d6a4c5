//! Deflate (RFC 1951) for predicted samples, which are small numbers and runs of zeros.
//!
//! A search for matches gains little on such data, so this only codes bytes and zero runs. It is not left to a
//! library because any release of one may choose other bits, and a world's bytes must depend on our version alone.

use std::array::from_fn;
use std::hint::black_box;
use std::ops::Range;

use super::bits::{Bits, EMPTY_WINDOW, MOST_BITS};
use super::huffman::{self, Code};
use super::survey::{Survey, survey};

/// Opens a zlib stream.
pub const HEADER: [u8; 2] = [0x78, 0x01];

/// Where in such a stream [`describe`] gives the number of symbols, and the length of the first one's code.
pub(super) const SYMBOL_COUNT_BIT: usize = 8 * HEADER.len() + 3;
pub(super) const CODE_LENGTHS_BIT: usize = SYMBOL_COUNT_BIT + 5 + 5 + 4 + 19 * 3;

pub(super) const END_OF_BLOCK: usize = 256;
pub(super) const SYMBOLS: usize = 286;
pub(super) const SHORTEST_MATCH: usize = 3;
pub(super) const LONGEST_MATCH: usize = 258;
/// Shorter runs cost about as much as their zeros.
const SHORTEST_RUN: usize = 12;
pub(super) const LONGEST_CODE: u32 = MOST_BITS / 4;
/// The most bits that follow the symbol of a match.
const MATCH_BITS: usize = 6;
/// The bytes that are coded in one step.
const STEP: usize = 32;

/// Adds `data` to `out` as deflate blocks that end on a byte, so that pieces made apart can be joined.
pub fn piece(data: &[u8], out: &mut Vec<u8>) {
    let plan = Plan::of(data);
    out.reserve(plan.most_bytes);
    encode(data, &plan, out);
}

/// How some data is to be coded.
struct Plan {
    /// The zeros that matches copy.
    runs: Vec<Range<usize>>,
    codes: [Code; SYMBOLS],
    most_bytes: usize,
}

impl Plan {
    fn of(data: &[u8]) -> Self {
        let (Survey { counts: bytes, zeros: mut runs }, mut kept) = (survey(data), 0);
        // Runs are tallied by the length of their last match. The filter has no branch, which would be mispredicted.
        let (mut counts, mut lasts) = ([0; SYMBOLS], [0; LONGEST_MATCH]);
        counts[..END_OF_BLOCK].copy_from_slice(&bytes);
        for index in 0..runs.len() {
            let (run, is_kept) = (matched(runs[index].clone()), u32::from(runs[index].len() >= SHORTEST_RUN));
            counts[0] -= is_kept * run.len() as u32;
            counts[SYMBOLS - 1] += is_kept * (run.len() / LONGEST_MATCH) as u32;
            lasts[run.len() % LONGEST_MATCH] += is_kept;
            runs[kept] = run;
            kept += is_kept as usize;
        }
        runs.truncate(kept);
        for (length, count) in lasts.into_iter().enumerate() {
            last_match(length).into_iter().for_each(|(symbol, _)| counts[symbol] += count);
        }
        // A code needs two symbols, even for no data.
        counts[0] += 1;
        counts[END_OF_BLOCK] += 1;
        let codes = huffman::codes(&counts, LONGEST_CODE);
        let length = |symbol: usize| codes[symbol].length as usize + if symbol > END_OF_BLOCK { MATCH_BITS } else { 0 };
        let bits: usize = (0..SYMBOLS).map(|symbol| counts[symbol] as usize * length(symbol)).sum();
        Self { runs, codes, most_bytes: bits / 8 + SYMBOLS }
    }
}

/// Closes a zlib stream whose data has the checksum `adler`.
pub fn trailer(adler: u32) -> [u8; 6] {
    let [a, b, c, d] = adler.to_be_bytes();
    [0x03, 0x00, a, b, c, d]
}

/// `data` as a whole zlib stream.
pub fn zlib(data: &[u8]) -> Vec<u8> {
    let mut stream = HEADER.to_vec();
    piece(data, &mut stream);
    stream.extend(trailer(zlib_rs::adler32::adler32(1, data)));
    stream
}

/// The `length` bytes of any zlib stream.
pub fn inflate(stream: &[u8], length: usize) -> Option<Vec<u8>> {
    // With a byte to spare, a longer stream shows.
    let (mut data, mut decoder) = (vec![0; length + 1], fdeflate::Decompressor::new());
    let (_, filled) = decoder.read(stream, &mut data, 0, true).ok()?;
    data.pop();
    (decoder.is_done() && filled == length).then_some(data)
}

/// The part of some `zeros` that matches copy: not the first, nor a tail too short for a match.
fn matched(zeros: Range<usize>) -> Range<usize> {
    let tail = (zeros.len() - 1) % LONGEST_MATCH;
    zeros.start + 1..zeros.end - if tail < SHORTEST_MATCH { tail } else { 0 }
}

/// The symbol and extra bits of the match that ends a run of `length`, after those of the longest kind.
fn last_match(length: usize) -> Option<(usize, Code)> {
    (length % LONGEST_MATCH).checked_sub(SHORTEST_MATCH).map(|over| {
        let extra = (over | 4).ilog2() - 2;
        (257 + 4 * extra as usize + (over >> extra), Code::new(over as u64 % (1 << extra), extra))
    })
}

/// Writes a block in the quickest way that this processor has.
#[allow(unsafe_code)]
fn encode(data: &[u8], plan: &Plan, out: &mut Vec<u8>) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2") {
        #[target_feature(enable = "avx2,bmi2")]
        fn with_avx2(data: &[u8], plan: &Plan, out: &mut Vec<u8>) {
            let narrow = super::narrow::Narrow::new(&plan.codes);
            block(data, plan, |bytes, count| narrow.eights(bytes, count), out);
        }
        // SAFETY: the processor has those instructions.
        return unsafe { with_avx2(data, plan, out) };
    }
    block(data, plan, |_, _| None, out);
}

/// Writes the `runs` of `data` as matches, and all else byte by byte. `quick` may give the codes of a step's first bytes.
#[inline(always)]
fn block(
    data: &[u8],
    Plan { runs, codes, .. }: &Plan,
    quick: impl Fn(&[u8; STEP], usize) -> Option<[Code; 4]>,
    out: &mut Vec<u8>,
) {
    let mut window = EMPTY_WINDOW;
    let mut bits = Bits::new(out, &mut window);
    describe(codes, &mut bits);
    // Apart, so that a byte is an index as it stands.
    let (values, lengths) = (codes.map(|code| code.bits), codes.map(|code| code.length));
    let code = |byte: u8| Code::new(values[usize::from(byte)], lengths[usize::from(byte)]);
    let four = |&[a, b, c, d]: &[u8; 4]| code(a).then(code(b).then(code(c).then(code(d))));
    // Each match is one byte back, which is the distance code 0.
    let of_match = |(symbol, extra): (usize, Code)| codes[symbol].then(extra).then(Code::new(0, 1));
    let longest = of_match((SYMBOLS - 1, Code::NONE));
    let last: [_; LONGEST_MATCH] = from_fn(|length| last_match(length).map_or(Code::NONE, of_match));
    let mut at = 0;
    // An empty run ends the last bytes.
    for run in runs.iter().chain([&(data.len()..data.len())]) {
        let (steps, rest) = data[at..run.start].as_chunks();
        for step in steps {
            match quick(step, STEP) {
                Some(eights) => eights.into_iter().for_each(|eight| bits.put(eight)),
                // Loaded afresh, as taking bytes out of a vector is slow.
                None => black_box(step).as_chunks().0.iter().for_each(|bytes| bits.put(four(bytes))),
            }
            bits.make_room();
        }
        if let Some(eights) = data[run.start - rest.len()..].first_chunk().and_then(|step| quick(step, rest.len())) {
            eights.into_iter().for_each(|eight| bits.put(eight));
        } else {
            let (fours, rest) = rest.as_chunks();
            fours.iter().for_each(|bytes| bits.put(four(bytes)));
            // Where zeros follow, the rest is coded with them and they are cut off: a loop would be mispredicted.
            match data[run.start - rest.len()..].first_chunk().map(four) {
                Some(padded) => bits.put(padded.first(padded.length - (4 - rest.len() as u32) * lengths[0])),
                None => rest.iter().for_each(|&byte| bits.put(code(byte))),
            }
        }
        for _ in 0..run.len() / LONGEST_MATCH {
            bits.put(longest);
            bits.make_room();
        }
        bits.put(last[run.len() % LONGEST_MATCH]);
        bits.make_room();
        at = run.end;
    }
    bits.put(codes[END_OF_BLOCK]);
    // An empty stored block pads to a byte.
    bits.put(Code::new(0, 3));
    bits.finish();
    out.extend([0, 0, 0xff, 0xff]);
}

/// Opens a block that is not the last, with these codes and two distance codes of one bit.
#[inline(always)]
fn describe(codes: &[Code; SYMBOLS], bits: &mut Bits) {
    let used = codes.iter().rposition(|code| code.length > 0).unwrap_or(END_OF_BLOCK) + 1;
    for (value, length) in [(0, 1), (2, 2), (used as u64 - 257, 5), (2 - 1, 5), (19 - 4, 4)] {
        bits.put(Code::new(value, length));
    }
    // The three repeat symbols come first and go unused. Each length from 0 to 15 then has a code of four bits.
    (0..19).for_each(|place| bits.put(Code::new(if place < 3 { 0 } else { 4 }, 3)));
    for length in codes[..used].iter().map(|code| code.length).chain([1, 1]) {
        bits.put(Code::reversed(length, 4));
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn survives(data: &[u8]) -> bool {
        let (stream, mut by_zlib) = (zlib(data), Vec::new());
        std::io::Read::read_to_end(&mut flate2::read::ZlibDecoder::new(&stream[..]), &mut by_zlib).unwrap();
        let mut portable = HEADER.to_vec();
        block(data, &Plan::of(data), |_, _| None, &mut portable);
        assert!(stream[..stream.len() - trailer(0).len()] == portable, "the bytes depend on the processor");
        by_zlib == data && inflate(&stream, data.len()).as_deref() == Some(data)
    }

    #[test]
    fn a_run_of_any_length_at_any_offset_inflates() {
        for (offset, run) in (0..9).flat_map(|offset| (0..800).map(move |run| (offset, run))) {
            let data = [vec![7; offset], vec![0; run], vec![9; run % 3]].concat();
            assert!(survives(&data), "{run} zeros after {offset} bytes");
        }
    }

    #[test]
    fn counts_that_ask_for_very_long_codes_inflate() {
        let data: Vec<u8> = (0..20).flat_map(|byte| std::iter::repeat_n(byte + 1, 1 << byte)).chain(0..=255).collect();
        assert!(survives(&data) && zlib(&data).len() < data.len() * 21 / 80);
    }

    #[test]
    fn zeros_shrink_some_hundred_times_and_noise_hardly_grows() {
        let noise: Vec<u8> = (0u32..1 << 16).flat_map(|at| crc32fast::hash(&at.to_le_bytes()).to_le_bytes()).collect();
        assert!(zlib(&[0; 1 << 18]).len() < 600 && zlib(&noise).len() < noise.len() + 600);
    }

    proptest! {
        #![proptest_config(crate::formats::writer_tests::seeded(256))]

        #[test]
        fn small_differences_with_rare_large_ones_inflate(
            parts in prop::collection::vec((prop::collection::vec((any::<i8>(), 0u32..40), 0..150), 0usize..40), 0..60),
        ) {
            let small = |(value, shift): (i8, u32)| (value >> if shift == 0 { 0 } else { 3 + shift % 5 }) as u8;
            let part = |(values, zeros): (Vec<_>, _)| values.into_iter().map(small).chain(vec![0; zeros]);
            prop_assert!(survives(&Vec::from_iter(parts.into_iter().flat_map(part))));
        }

        #[test]
        fn any_mix_of_bytes_and_runs_inflates(parts in prop::collection::vec((prop::collection::vec(any::<u8>(), 0..12), 0usize..600), 0..30)) {
            let data: Vec<u8> = parts.into_iter().flat_map(|(bytes, zeros)| [bytes, vec![0; zeros]].concat()).collect();
            prop_assert!(survives(&data));
        }
    }
}
