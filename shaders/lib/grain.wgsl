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
