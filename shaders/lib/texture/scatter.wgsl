// Things strewn in throws. A throw has a lattice of its own, and at most one thing in each cell, which it stays inside.
// `Throw` in src/atlas/texture/scatter.rs has its words. The kernel supplies `lying(thing)`, which gives its `Piece` of a pixel.

#use lib/sine
#use lib/texture/layer

struct Thing {
    bits: u32,
    // From its middle, in cells.
    offset: vec2i,
    // Half its length and width, half those of the box that it may take, and the width of a pixel, in the same.
    half: vec2i,
    room: vec2i,
    pixel: i32,
    // The pixel at its middle, and half its length in pixels.
    middle: vec2i,
    reach: i32,
    // Its own size against the largest of the layer.
    scale: i32,
    // From 0 for the first throw of the dispatch to ONE for the last.
    turn: i32,
}

struct Piece {
    height: i32,
    tone: i32,
    cover: i32,
}

// A thing fades in over this height above what is there.
const EMERGING: i32 = 600;

fn pattern(place: vec2i) -> Mark {
    var top = Piece(below, HALF, 0);
    let count = setting(THROW_COUNT);
    for (var nth = 0; nth < count; nth++) {
        let column = THROWS + THROW_WORDS * nth;
        let key = u32(setting(column + 2));
        let spot = spot_at(setting_lattice(column), place, key);
        let most = unpack_pair(setting(column + 4));
        let odds = unpack_pair(setting(column + 5));
        let per_area_q32 = u32(setting(column + 6));
        let home = home_of(spot, vec2i(0));
        let bits = hash(key, home);
        let size = SMALLEST + mul_q12(share_from(bits, 1u), ONE - SMALLEST);
        let room = (unpack_pair(setting(column + 3)) * size) >> vec2u(12u);
        let centre = HALF + (((two_shares(bits) - HALF) * (HALF - room)) >> vec2u(11u));
        let middle_q32 = vec2u(home) * per_area_q32 + vec2u(step_of(spot.lattice, centre - shift_of(key))) * (per_area_q32 >> 12u);
        let middle = vec2i(i32(mul_high(middle_q32.x, u32(side))), i32(mul_high(middle_q32.y, u32(side))));
        let half = max((most * size) >> vec2u(12u), vec2i(1));
        let pixel = max(divide(ilength(spot.lattice.across) * ONE, side), 1);
        let reach = divide(half.x * side, max(ilength(spot.lattice.along), 1)) >> 12u;
        let offset = (spot.inside_q14 >> vec2u(2u)) - centre;
        let piece = lying(Thing(scramble(bits), offset, half, room, pixel, middle, reach, mul_q12(odds.y, size), divide(nth * ONE, count)));
        let is_there = share_from(bits, 2u) < mul_q12(odds.x, mask_at(origin + middle));
        let shown = select(0, mul_q12(piece.cover, ramp(0, EMERGING, piece.height - top.height)), is_there);
        let cover = top.cover + mul_q12(ONE - top.cover, shown);
        top = Piece(lerp_q12(top.height, piece.height, shown), lerp_q12(top.tone, piece.tone, divide(shown * ONE, max(cover, 1))), cover);
    }
    return Mark(top.height - below, top.tone, top.cover, ONE);
}
