// Cheap noise at the scale of a few cells, for roughness and mottling.

// The hash of a point of the lattice that is 2^scale cells apart. It repeats round a wrapped world.
fn lattice_hash(key: u32, point: vec2i, scale: u32) -> u32 {
    let at = wrapped(point, ((frames.here.world - 1) >> vec2u(scale)) + 1);
    return scramble(key + u32(at.x) * 0x9e3779b1u + u32(at.y) * 0x85ebca77u);
}

// Gradient noise with lattice points 2^scale cells apart, from about -ONE to ONE.
fn grain(key: u32, cell: vec2i, scale: u32) -> i32 {
    let point = cell >> vec2u(scale);
    let at = ((2 * (cell - (point << vec2u(scale))) + 1) << vec2u(11u)) >> vec2u(scale);
    var corners: vec4i;
    #unroll corner in 0..4
    const offset = vec2i(corner & 1, corner >> 1u);
    let bits = lattice_hash(key, point + offset, scale);
    // A random level as well as a random tilt, or the noise would be zero on every lattice point.
    corners[corner] = (dot(two_shares(bits) - HALF, at - offset * ONE) >> 10u) + (i32(bits) >> 20u);
    #end
    return bilinear(corners, vec2i(ease(at.x), ease(at.y)));
}

// Two value noises on the same lattice, each from -ONE to ONE.
fn drift(key: u32, cell: vec2i, scale: u32) -> vec2i {
    let point = cell >> vec2u(scale);
    let at = ((2 * (cell - (point << vec2u(scale))) + 1) << vec2u(11u)) >> vec2u(scale);
    let weights = vec2i(ease(at.x), ease(at.y));
    var sum = vec2i(0);
    #unroll corner in 0..4
    const offset = vec2i(corner & 1, corner >> 1u);
    let near = select(ONE - weights, weights, offset == vec2i(1));
    sum += (two_shares(lattice_hash(key, point + offset, scale)) - HALF) * mul_q12(near.x, near.y);
    #end
    return sum >> vec2u(11u);
}

// As `grain`, on a lattice that is turned off the grid where no side has to join.
fn turned_grain(key: u32, cell: vec2i, scale: u32) -> i32 {
    if any(WRAPS) {
        return grain(key, cell, scale);
    }
    return grain(key, vec2i(2 * cell.x + cell.y, 2 * cell.y - cell.x), scale + 1u);
}
