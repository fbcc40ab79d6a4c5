// Random bits from a key and a world cell. The host derives the key from the seed, the pass and the step.

// A bijection on 32 bits, with the multipliers of Chris Wellons's lowbias32.
fn scramble(word: u32) -> u32 {
    var bits = (word ^ (word >> 16u)) * 0x7feb352du;
    bits = (bits ^ (bits >> 15u)) * 0x846ca68bu;
    return bits ^ (bits >> 16u);
}

fn hash(key: u32, cell: vec2i) -> u32 {
    return scramble(scramble(key + u32(cell.y)) + u32(cell.x) * 0x9e3779b1u);
}

// Two numbers from 0 up to ONE.
fn two_shares(bits: u32) -> vec2i {
    return vec2i(vec2u(bits, bits >> 12u) & vec2u(4095u));
}
