//! Deflate (RFC 1951) for predicted samples, which are small numbers and runs of zeros.
//!
//! A search for matches gains little on such data, so this only codes bytes and zero runs. It is not left to a
//! library because any release of one may choose other bits, and a world's bytes must depend on our version alone.

use std::ops::Range;

use multiversion::multiversion;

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
/// What one write takes.
const MOST_BITS: u32 = 56;
pub(super) const LONGEST_CODE: u32 = MOST_BITS / 4;
/// The most bits that follow the symbol of a match.
const MATCH_BITS: usize = 6;

/// Adds `data` to `out` as deflate blocks that end on a byte, so that pieces made apart can be joined.
pub fn piece(data: &[u8], out: &mut Vec<u8>) {
    let (Survey { counts: bytes, zeros: mut runs }, mut kept) = (survey(data), 0);
    // A filter with no branch, which would be mispredicted.
    for index in 0..runs.len() {
        let zeros = runs[index].clone();
        runs[kept] = matched(zeros.clone());
        kept += usize::from(zeros.len() >= SHORTEST_RUN);
    }
    runs.truncate(kept);
    let mut counts = [0; SYMBOLS];
    counts[..END_OF_BLOCK].copy_from_slice(&bytes);
    for run in &runs {
        counts[0] -= run.len() as u32;
        counts[SYMBOLS - 1] += (run.len() / LONGEST_MATCH) as u32;
        last_match(run.len()).into_iter().for_each(|(symbol, _)| counts[symbol] += 1);
    }
    // A code needs two symbols, even for no data.
    counts[0] += 1;
    counts[END_OF_BLOCK] += 1;
    let codes = huffman::codes(&counts, LONGEST_CODE);
    let length = |symbol: usize| codes[symbol].length as usize + if symbol > END_OF_BLOCK { MATCH_BITS } else { 0 };
    let at = out.len();
    out.resize(
        at + (0..SYMBOLS).map(|symbol| counts[symbol] as usize * length(symbol)).sum::<usize>() / 8 + SYMBOLS,
        0,
    );
    let mut bits = Bits { bytes: out, at, pending: 0, count: 0 };
    describe(&codes, &mut bits);
    encode(data, &runs, &codes, &mut bits);
    bits.put(codes[END_OF_BLOCK]);
    // An empty stored block pads to a byte.
    bits.put(Code::new(0, 3));
    bits.put(Code::new(0, (8 - bits.count) % 8));
    bits.put(Code::new(0xffff_0000, 32));
    let length = bits.at;
    out.truncate(length);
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

/// Writes the `runs` of `data` as matches, and all else byte by byte.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn encode(data: &[u8], runs: &[Range<usize>], codes: &[Code; SYMBOLS], out: &mut Bits) {
    // A copy, which stays in registers.
    let mut bits = Bits { bytes: out.bytes, ..*out };
    // Apart, so that a byte is an index as it stands.
    let (values, lengths) = (codes.map(|code| code.bits), codes.map(|code| code.length));
    let code = |byte: u8| Code::new(values[usize::from(byte)], lengths[usize::from(byte)]);
    let four = |&[a, b, c, d]: &[u8; 4]| code(a).then(code(b).then(code(c).then(code(d))));
    // Each match is one byte back, which is the distance code 0.
    let of_match = |(symbol, extra): (usize, Code)| codes[symbol].then(extra).then(Code::new(0, 1));
    let longest = of_match((SYMBOLS - 1, Code::NONE));
    let last: [_; LONGEST_MATCH] = std::array::from_fn(|length| last_match(length).map_or(Code::NONE, of_match));
    let mut at = 0;
    for run in runs {
        let (fours, rest) = data[at..run.start].as_chunks();
        fours.iter().for_each(|bytes| bits.put(four(bytes)));
        // The rest is coded with the zeros that follow it, and those are cut off: a loop would be mispredicted.
        let padded = four(&data[run.start - rest.len()..].as_chunks().0[0]);
        bits.put(padded.first(padded.length - (4 - rest.len() as u32) * lengths[0]));
        (0..run.len() / LONGEST_MATCH).for_each(|_| bits.put(longest));
        bits.put(last[run.len() % LONGEST_MATCH]);
        at = run.end;
    }
    let (fours, rest) = data[at..].as_chunks();
    fours.iter().for_each(|bytes| bits.put(four(bytes)));
    rest.iter().for_each(|&byte| bits.put(code(byte)));
    (out.at, out.pending, out.count) = (bits.at, bits.pending, bits.count);
}

/// Opens a block that is not the last, with these codes and two distance codes of one bit.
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

/// Packs bits into bytes, lowest first.
struct Bits<'a> {
    bytes: &'a mut [u8],
    at: usize,
    pending: u64,
    count: u32,
}

impl Bits<'_> {
    /// Takes up to [`MOST_BITS`].
    #[inline]
    fn put(&mut self, code: Code) {
        self.pending |= code.bits << self.count;
        self.count += code.length;
        self.bytes[self.at..self.at + 8].copy_from_slice(&self.pending.to_le_bytes());
        self.at += self.count as usize / 8;
        self.pending >>= self.count & !7;
        self.count &= 7;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn survives(data: &[u8]) -> bool {
        let (stream, mut by_zlib) = (zlib(data), Vec::new());
        std::io::Read::read_to_end(&mut flate2::read::ZlibDecoder::new(&stream[..]), &mut by_zlib).unwrap();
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
        fn any_mix_of_bytes_and_runs_inflates(parts in prop::collection::vec((prop::collection::vec(any::<u8>(), 0..12), 0usize..600), 0..30)) {
            let data: Vec<u8> = parts.into_iter().flat_map(|(bytes, zeros)| [bytes, vec![0; zeros]].concat()).collect();
            prop_assert!(survives(&data));
        }
    }
}
