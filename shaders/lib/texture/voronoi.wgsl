// The sites round a place, one to each cell of a lattice. Lengths are in cells across the grain.

struct Sites {
    bits: array<u32, 9>,
    // From each to the place.
    offsets: array<vec2i, 9>,
    // How much more each one's squared distance is than the nearest's.
    excess: array<i32, 9>,
    nearest: vec2i,
}

var<private> sites: Sites;

// `jitter` is the share of its cell over which a site may lie.
fn find_sites(lattice: Lattice, place: vec2i, key: u32, jitter: i32) {
    let spot = spot_at(lattice, place, key);
    var least = 1 << 30u;
    #unroll index in 0..9
    const cells = vec2i(index % 3 - 1, index / 3 - 1);
    let bits = bits_at(spot, cells);
    let offset = (spot.inside_q14 >> vec2u(2u)) - cells * ONE - HALF - (((two_shares(bits) - HALF) * jitter) >> vec2u(12u));
    let squared = dot(offset, offset);
    sites.bits[index] = bits;
    sites.offsets[index] = offset;
    sites.excess[index] = squared;
    sites.nearest = select(sites.nearest, offset, squared < least);
    least = min(least, squared);
    #end
    #unroll index in 0..9
    sites.excess[index] -= least;
    #end
}

// The distance to the edge of the nearest site's cell, up to `reach`, within which corners are rounded.
// `squeeze` is the width of the lattice's cells against their length.
fn to_edge(reach: i32, squeeze: i32) -> i32 {
    var crowding = 0;
    #unroll index in 0..9
    let apart = sites.offsets[index] - sites.nearest;
    let span = ilength(vec2i(mul_q12(apart.x, squeeze), apart.y));
    let distance = divide(min(sites.excess[index], 2 * span * reach), max(2 * span, 1));
    let near = select(ONE - divide(distance * ONE, reach), 0, all(apart == vec2i(0)));
    crowding += near * near;
    #end
    return mul_q12(max(ONE - isqrt(crowding), 0), reach);
}
