//! One look through the data that [`deflate`](super::deflate) is to code: how often each byte occurs, and where zeros run.

use std::ops::Range;

use multiversion::multiversion;

/// Words that are tallied or passed over together.
const LINE: usize = 4;
/// Words in one mask.
const MASK: usize = u64::BITS as usize;

/// What some data holds.
pub struct Survey {
    /// How often each byte occurs.
    pub counts: [u32; 256],
    /// Each longest run of zeros that holds a whole word of eight bytes.
    pub zeros: Vec<Range<usize>>,
}

/// Surveys `data`.
#[multiversion(targets("x86_64+avx2+bmi2"))]
pub fn survey(data: &[u8]) -> Survey {
    let (words, rest) = data.as_chunks::<8>();
    // A tally for each byte of a word, so that equal neighbours do not wait on one counter. They lie a little
    // apart, as addresses that differ by a page wait too.
    let (mut tallies, mut edges, mut carry) = ([[0; 256 + 16]; 8], Vec::new(), 0);
    for (first, words) in (0..).step_by(MASK).zip(words.chunks(MASK)) {
        let (lines, odd) = words.as_chunks::<LINE>();
        let mut zeros = tally(odd, &mut tallies) << (LINE * lines.len() % MASK);
        for (index, line) in lines.iter().enumerate() {
            zeros |= tally(line, &mut tallies) << (LINE * index);
        }
        // Masks find where runs of zero words start and end with few branches.
        let mut changes = zeros ^ (zeros << 1 | carry);
        while changes != 0 {
            edges.push(first + changes.trailing_zeros() as usize);
            changes &= changes - 1;
        }
        carry = zeros >> (MASK - 1);
    }
    edges.extend((carry == 1).then_some(words.len()));
    rest.iter().for_each(|byte| tallies[0][usize::from(*byte)] += 1);
    let mut counts: [u32; 256] = std::array::from_fn(|byte| tallies.iter().map(|tally| tally[byte]).sum());
    counts[0] = data.len() as u32 - counts[1..].iter().sum::<u32>();

    let mut last = [u8::MAX; 8];
    last[..rest.len()].copy_from_slice(rest);
    let word = |index: usize| u64::from_le_bytes(*words.get(index).unwrap_or(&last));
    let widened = |&[first, end]: &[usize; 2]| {
        let before = first.checked_sub(1).map_or(0, |index| word(index).leading_zeros() / 8);
        8 * first - before as usize..8 * end + word(end).trailing_zeros() as usize / 8
    };
    Survey { counts, zeros: edges.as_chunks().0.iter().map(widened).collect() }
}

/// Counts the bytes of `words`, unless all are zero. Gives a bit for each word that is zero.
#[inline(always)]
fn tally<const N: usize>(words: &[[u8; 8]], tallies: &mut [[u32; N]; 8]) -> u64 {
    let zeros = words.iter().rfold(0, |zeros, word| 2 * zeros + u64::from(*word == [0; 8]));
    if zeros != (1 << words.len()) - 1 {
        for word in words {
            tallies.iter_mut().zip(word).for_each(|(tally, byte)| tally[usize::from(*byte)] += 1);
        }
    }
    zeros
}
