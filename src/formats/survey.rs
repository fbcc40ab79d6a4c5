//! One look through the data that [`deflate`](super::deflate) is to code: how often each byte occurs, and where zeros run.

use std::iter::successors;
use std::ops::Range;

use multiversion::multiversion;

/// Words in one mask.
const MASK: usize = u64::BITS as usize;

/// What some data holds.
pub struct Survey {
    /// How often each byte occurs.
    pub counts: [u32; 256],
    /// Each longest run of zeros that holds a whole word of eight bytes.
    pub zeros: Vec<Range<usize>>,
}

/// Surveys `data`. Masks of the words that are not zero lead through it with few branches.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
pub fn survey(data: &[u8]) -> Survey {
    let (words, rest) = data.as_chunks::<8>();
    // Several tallies, so that equal neighbours do not wait on one counter. They lie a little apart, as addresses
    // that differ by a page wait too.
    let (mut tallies, mut edges, mut carry) = ([[0; 256 + 16]; 8], Vec::with_capacity(1024), 1);
    let ((whole, odd), mut last) = (words.as_chunks::<MASK>(), [[0; 8]; MASK]);
    last[..odd.len()].copy_from_slice(odd);
    for (first, words) in (0..).step_by(MASK).zip(whole.iter().chain([&last])) {
        let mut filled = 0;
        for (index, word) in words.iter().enumerate() {
            filled |= u64::from(*word != [0; 8]) << index;
        }
        for index in set_bits(filled) {
            for (place, &byte) in words[index % MASK].iter().enumerate() {
                tallies[place][usize::from(byte)] += 1;
            }
        }
        for index in set_bits(filled ^ (filled << 1 | carry)) {
            edges.push(first + index);
        }
        carry = filled >> (MASK - 1);
    }
    // The padding is a run too, or the end of one.
    if edges.pop_if(|start| *start == words.len()).is_none() {
        edges.push(words.len());
    }
    let mut counts = [0; 256];
    rest.iter().for_each(|byte| counts[usize::from(*byte)] += 1);
    for tally in &tallies {
        counts.iter_mut().zip(tally).for_each(|(count, more)| *count += more);
    }
    counts[0] = data.len() as u32 - counts[1..].iter().sum::<u32>();

    let mut last = [u8::MAX; 8];
    last[..rest.len()].copy_from_slice(rest);
    let mut zeros = vec![0..0; edges.len() / 2];
    for (zeros, &[first, end]) in zeros.iter_mut().zip(edges.as_chunks().0) {
        let before = words.get(first.wrapping_sub(1)).map_or(0, |word| u64::from_le_bytes(*word).leading_zeros() / 8);
        let after = u64::from_le_bytes(*words.get(end).unwrap_or(&last)).trailing_zeros() / 8;
        *zeros = 8 * first - before as usize..8 * end + after as usize;
    }
    Survey { counts, zeros }
}

/// The place of each bit that is set, lowest first.
#[inline(always)]
fn set_bits(mask: u64) -> impl Iterator<Item = usize> {
    successors(Some(mask), |left| Some(left & left.wrapping_sub(1)))
        .take_while(|left| *left != 0)
        .map(|left| left.trailing_zeros() as usize)
}
