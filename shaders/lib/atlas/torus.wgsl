// Noise, cells and scattered stamps that repeat across a tile. A place is a Q16 share of the tile's side.
//
// Variants join because whatever can reach the tile's border takes its random bits from a key that they share.
// Only the rest takes them from the variant's own. Nothing is faded from one variant into another.

#use lib/sine

struct Torus {
    shared_key: u32,
    own_key: u32,
    // Multiplies every count of features.
    frequency: i32,
    // The width of a sample, as a place.
    pixel_q16: i32,
}

var<private> torus: Torus;

fn count(features: i32) -> i32 {
    return max((features * torus.frequency + HALF) >> 12u, 2);
}

// The bits of a lattice point. The first `border.x` and last `border.y` points of each axis are shared, and so
// are those within the few pixels that lighting looks across.
fn point_bits(salt: i32, point: vec2i, period: vec2i, border: vec2i) -> u32 {
    let at = on_torus(point, period);
    let band = (period + 7) >> vec2u(4u);
    let inner = all(at >= band + border.x) && all(at < period - band - border.y);
    let key = select(torus.shared_key, torus.own_key, inner) + u32(salt) * 0xc2b2ae3du;
    return scramble(key + u32(at.x) * 0x9e3779b1u + u32(at.y) * 0x85ebca77u);
}

// Another number from 0 up to ONE for each `index`.
fn share_of(bits: u32, index: u32) -> i32 {
    return i32((bits * (0x9e3779b1u + 0x632be5aau * index * index)) >> 20u);
}

// Gradient noise from about -ONE to ONE, with these counts of features across and down.
fn streaks(salt: i32, place: vec2i, features: vec2i) -> i32 {
    let period = vec2i(count(features.x), count(features.y));
    let at = (place * period) >> vec2u(4u);
    let inside = at & vec2i(ONE - 1);
    var corners: vec4i;
    #unroll corner in 0..4
    const offset = vec2i(corner & 1, corner >> 1u);
    let bits = point_bits(salt, (at >> vec2u(12u)) + offset, period, vec2i(1, 0));
    corners[corner] = (dot(two_shares(bits) - HALF, inside - offset * ONE) >> 10u) + (i32(bits) >> 20u);
    #end
    return bilinear(corners, vec2i(ease(inside.x), ease(inside.y)));
}

fn noise(salt: i32, place: vec2i, features: i32) -> i32 {
    return streaks(salt, place, vec2i(features));
}

// Octaves of noise, each `gain` times as strong as the last. One finer than the samples is left out.
fn rough(salt: i32, place: vec2i, features: i32, octaves: i32, gain: i32) -> i32 {
    var sum = 0;
    var layer = vec2i(features, ONE - gain / 2);
    for (var octave = 0; octave < octaves && count(layer.x) * torus.pixel_q16 < 65536; octave++) {
        sum += mul_q12(noise(salt + 64 * octave, place, layer.x), layer.y);
        layer = vec2i(2 * layer.x + 1, mul_q12(layer.y, gain));
    }
    return sum;
}

fn fbm(salt: i32, place: vec2i, features: i32, octaves: i32) -> i32 {
    return rough(salt, place, features, octaves, 2300);
}

// A place pushed about by up to `reach_q16`. A place on the border stays on it.
fn warped(salt: i32, place: vec2i, features: i32, reach_q16: i32) -> vec2i {
    let push = vec2i(fbm(salt, place, features, 3), fbm(salt + 1, place, features, 3));
    let free = min(min(place, 65536 - place) >> vec2u(1u), vec2i(ONE));
    let reach = divide(reach_q16 * ONE, max(torus.frequency, HALF));
    return clamp(place + ((((push * free) >> vec2u(12u)) * reach) >> vec2u(12u)), vec2i(0), vec2i(65535));
}

// The Voronoi cell that a place is in. Lengths are in widths of a cell.
struct Patch {
    bits: u32,
    // From its site.
    offset: vec2i,
    near: i32,
    // How much further the next site is: 0 on the edge.
    edge: i32,
}

fn patch_at(salt: i32, place: vec2i, features: vec2i) -> Patch {
    let period = vec2i(count(features.x), count(features.y));
    let whole = ((place * period) >> vec2u(4u)) + vec2i(0, HALF);
    var found = Patch(0u, vec2i(0), 1 << 29u, 1 << 29u);
    for (var index = 0; index < 9; index++) {
        let down = (index * 11) >> 5u;
        let row = (whole.y >> 12u) + down - 1;
        // Each row of sites is shifted, or edges would line up with one another and with the tile's border.
        let at = whole + vec2i((on_torus(vec2i(row), period).y * 2531 + salt * 700) & (ONE - 1), 0);
        let point = vec2i((at.x >> 12u) + index - 3 * down - 1, row);
        let bits = point_bits(salt, point, period, vec2i(2, 1));
        let offset = at - point * ONE - 320 - ((two_shares(bits) * 27) >> vec2u(5u));
        let squared = dot(offset, offset);
        found.edge = min(found.edge, max(squared, found.near));
        if squared < found.near {
            found = Patch(scramble(bits), offset, squared, found.edge);
        }
    }
    return Patch(found.bits, found.offset, isqrt(found.near), isqrt(found.edge) - isqrt(found.near));
}

// One square of a grid that each `salt` shifts and turns. What is drawn in it must stay within HALF of its centre.
// Lengths are in its widths.
struct Stamp {
    bits: u32,
    // From its centre.
    offset: vec2i,
    pixel: i32,
    // Whether it is off the border, and so in this variant alone.
    inner: bool,
}

// A tile's side is a whole step (a, b) of the grid, so the grid repeats. Layers that all ran one way would make a plaid.
fn stamp_at(salt: i32, place: vec2i, features: i32) -> Stamp {
    let n = count(features);
    let key = scramble(torus.shared_key + u32(salt));
    let b = mul_q12((salt * 2531) & (ONE - 1), n);
    let a = isqrt(n * n - b * b + n);
    let shift = two_shares(key);
    let at = (vec2i(dot(vec2i(a, b), place), dot(vec2i(-b, a), place)) >> vec2u(4u)) + shift;
    // Turned back, a square's number is its place on the tile in steps of 1 / period.
    let period = a * a + b * b;
    let point = on_torus(back(at >> vec2u(12u), a, b), vec2i(period));
    let centre = point * ONE + back(HALF - shift, a, b);
    // Lighting looks a few pixels in from the border, so a square keeps clear of those too.
    let inner = all(min(centre, period * ONE - centre) > vec2i(2200 * n + 130 * period));
    let bits = scramble(select(key, torus.own_key + u32(salt) * 0xc2b2ae3du, inner) + u32(point.x) * 0x9e3779b1u + u32(point.y) * 0x85ebca77u);
    let offset = (back((at & vec2i(ONE - 1)) - HALF, a, b) * divide(65536, n)) >> vec2u(16u);
    return Stamp(bits, offset, max((torus.pixel_q16 * n) >> 4u, 1), inner);
}

fn back(turned: vec2i, a: i32, b: i32) -> vec2i {
    return vec2i(a * turned.x - b * turned.y, b * turned.x + a * turned.y);
}

// The share of a sample that a shape covers, from how far inside the shape its centre is.
fn covered(stamp: Stamp, inside: i32) -> i32 {
    return ramp(-stamp.pixel, stamp.pixel, 2 * inside);
}
