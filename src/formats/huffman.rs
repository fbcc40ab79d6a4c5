//! Canonical Huffman codes of bounded length, as deflate defines them.

/// Some bits, the first of them lowest.
#[derive(Debug, Clone, Copy)]
pub struct Code {
    /// Their value.
    pub bits: u64,
    /// How many there are.
    pub length: u32,
}

impl Code {
    /// No bits.
    pub const NONE: Self = Self { bits: 0, length: 0 };

    /// The `length` bits of a number, lowest first.
    pub fn new(bits: u64, length: u32) -> Self {
        Self { bits, length }
    }

    /// The `length` bits of a number, highest first.
    pub fn reversed(bits: u32, length: u32) -> Self {
        Self::new((bits.reverse_bits() >> (32 - length)).into(), length)
    }

    /// The first `length` of these bits.
    pub fn first(self, length: u32) -> Self {
        Self::new(self.bits & ((1 << length) - 1), length)
    }

    /// These bits, then those of `next`.
    pub fn then(self, next: Self) -> Self {
        Self::new(self.bits | next.bits << self.length, self.length + next.length)
    }
}

/// A code of at most `longest` bits for each symbol that occurs, of which there must be two or more.
pub fn codes<const N: usize>(counts: &[u32; N], longest: u32) -> [Code; N] {
    let occurring = counts.iter().zip(0..).filter(|(count, _)| **count > 0);
    let mut rising: Vec<_> = occurring.map(|(&count, symbol)| u64::from(count) << 32 | symbol).collect();
    rising.sort_unstable();
    // Rare symbols are counted as more and more common until the tree is shallow enough.
    let mut floor = (counts.iter().sum::<u32>() >> longest).max(1);
    let depths = loop {
        let depths = depths(rising.iter().map(|key| ((key >> 32) as u32).max(floor)).collect());
        if depths.iter().all(|depth| *depth <= longest) {
            break depths;
        }
        floor *= 2;
    };
    let mut lengths = [0; N];
    rising.into_iter().zip(depths).for_each(|(key, depth)| lengths[key as u32 as usize] = depth);
    canonical(lengths)
}

/// The codes of these lengths, each below 16: shorter ones come first, and then earlier symbols.
pub fn canonical<const N: usize>(lengths: [u32; N]) -> [Code; N] {
    let (mut counts, mut next) = ([0; 16], [0; 16]);
    lengths.iter().for_each(|&length| counts[length as usize] += 1);
    for length in 2..16 {
        next[length] = 2 * (next[length - 1] + counts[length - 1]);
    }
    lengths.map(|length| {
        next[length as usize] += 1;
        if length == 0 { Code::NONE } else { Code::reversed(next[length as usize] - 1, length) }
    })
}

/// The depth of each leaf in a Huffman tree over rising `weights`.
fn depths(mut weights: Vec<u32>) -> Vec<u32> {
    // Joined nodes are made in rising order too, so the lightest is at the front of the leaves or of those.
    let leaves = weights.len();
    let (mut parents, mut leaf, mut joined) = (vec![0; 2 * leaves - 2], 0, leaves);
    for parent in leaves..2 * leaves - 1 {
        let mut weight = 0;
        for _ in 0..2 {
            let take_leaf = leaf < leaves && (joined == parent || weights[leaf] <= weights[joined]);
            let front = if take_leaf { &mut leaf } else { &mut joined };
            (parents[*front], weight) = (parent, weight + weights[*front]);
            *front += 1;
        }
        weights.push(weight);
    }
    let mut depths = vec![0; weights.len()];
    for (node, parent) in parents.into_iter().enumerate().rev() {
        depths[node] = depths[parent] + 1;
    }
    depths.truncate(leaves);
    depths
}
