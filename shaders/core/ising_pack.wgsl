// Packs one checkerboard colour of an Ising lattice into words, and marks the spins that the border leaves free.

// Above zero is up. It may be coarser than the lattice.
#read start
#write spins
#write open

struct Params {
    lattice: vec2i,
    // Cells held at sea along each side, and the radii of the corners of what is left.
    border: vec2i,
    radii: vec2i,
    colour: i32,
    key: u32,
    // The Q16 chance that a spin starts up whatever `start` holds.
    chance_q16: u32,
}

fn is_open(cell: vec2i) -> bool {
    let inset = min(cell, p.lattice - 1 - cell) - p.border;
    let past = max(p.radii - inset - 1, vec2i(0));
    let share = vec2i(divide(past.x << 8u, max(p.radii.x, 1)), divide(past.y << 8u, max(p.radii.y, 1)));
    return all(inset >= vec2i(0)) && dot(share, share) <= 65536;
}

fn run(word: vec2i) {
    var up = 0u;
    var free = 0u;
    for (var bit = 0u; bit < 32u; bit++) {
        let cell = vec2i(64 * word.x + 2 * i32(bit) + ((word.y + p.colour) & 1), word.y);
        let scaled = (2 * cell + 1) * frames.start.world;
        let coarse = vec2i(divide(scaled.x, 2 * p.lattice.x), divide(scaled.y, 2 * p.lattice.y));
        up |= u32(start(coarse) > 0 || (hash(p.key, cell) >> 16u) < p.chance_q16) << bit;
        free |= u32(is_open(cell)) << bit;
    }
    put_spins(word, i32(up & free));
    put_open(word, i32(free));
}
