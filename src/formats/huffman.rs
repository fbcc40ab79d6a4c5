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
    let mut symbols: Vec<usize> = (0..N).filter(|symbol| counts[*symbol] > 0).collect();
    symbols.sort_by_key(|symbol| counts[*symbol]);
    // Rare symbols are counted as more and more common until the tree is shallow enough.
    let mut floor = (counts.iter().sum::<u32>() >> longest).max(1);
    let lengths = loop {
        let lengths = depths(symbols.iter().map(|symbol| counts[*symbol].max(floor)).collect());
        if lengths.iter().all(|length| *length <= longest) {
            break lengths;
        }
        floor *= 2;
    };
    let mut order: Vec<_> = lengths.into_iter().zip(symbols).collect();
    order.sort_unstable();
    let (mut codes, mut next) = ([Code::NONE; N], 0);
    for (length, symbol) in order {
        codes[symbol] = Code::reversed(next >> (longest - length), length);
        next += 1 << (longest - length);
    }
    codes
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
