// The first state of Gray-Scott: A = 1 - 0.8 h, B = 0.7 h, from a height h in Q16.
// A smooth start dies out, so the nucleated one applies it to a random quarter of the 4x4 blocks only.

#read level
#write result

struct Params {
    key: u32,
    nucleated: u32,
}

fn run(cell: vec2i) {
    let seeded = p.nucleated == 0u || hash(p.key, cell >> vec2u(2u)) < 0x40000000u;
    let h_q15 = select(0, clamp(level(cell) >> 1u, 0, 32768), seeded);
    put_result(cell, (32768 - (h_q15 * 8 + 5) / 10) | (((h_q15 * 7 + 5) / 10) << 16u));
}
