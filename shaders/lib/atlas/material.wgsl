// Draws every tile of one pattern. The pattern supplies `ground(place)`.
// A row of the table holds: slot, four colours, the shared key, the own key, frequency, and four words of the pattern's.

#use lib/atlas/slots
#use lib/atlas/torus
#write colour
#write relief

struct Params {
    slots: Slots,
    // Samples along each side of a pixel.
    samples: i32,
}

// Declared here, as only a kernel's own file has that done for it.
@group(0) @binding(1) var<uniform> p: Params;

struct Ground {
    colour: vec3i,
    height: i32,
    roughness: i32,
    // How much more or less than usual it holds its own where it meets another material.
    claim: i32,
}

// Dark, middle, light, and an accent.
var<private> colours: array<vec3i, 4>;
var<private> knobs: vec4i;

// Dark at 0, middle at HALF and light at ONE.
fn tone(share: i32) -> vec3i {
    let steps = clamp(2 * share - vec2i(0, ONE), vec2i(0), vec2i(ONE));
    return lerp3_q12(lerp3_q12(colours[0], colours[1], steps.x), colours[2], steps.y);
}

// Warmer above 0 and cooler below.
fn warmed(colour: vec3i, amount: i32) -> vec3i {
    return colour + ((colour * vec3i(amount, amount / 4, -amount / 2)) >> vec3u(12u));
}

fn laid(under: Ground, over: Ground, share: i32) -> Ground {
    let rest = lerp3_q12(vec3i(under.height, under.roughness, under.claim), vec3i(over.height, over.roughness, over.claim), share);
    return Ground(lerp3_q12(under.colour, over.colour, share), rest.x, rest.y, rest.z);
}

// The edge of a material, wandering by up to `reach`.
fn wander(place: vec2i, reach: i32) -> i32 {
    return mul_q12(rough(900, place, 3, 3, 2500), reach);
}

// A stone in a stamp: its radius is up to `size`, and its top is `rise` above `base`.
fn with_stone(under: Ground, stamp: Stamp, colour: vec3i, size: i32, base: i32, rise: i32) -> Ground {
    let radius = mul_q12(size, 2000 + share_of(stamp.bits, 1u) / 2);
    let at = turned(stamp.offset, share_of(stamp.bits, 2u));
    let long = vec2i(at.x, mul_q12(at.y, ONE + share_of(stamp.bits, 3u) / 2));
    // Two flat sides make it less of an egg.
    let chipped = max(ilength(long), max(mul_q12(long.x + long.y, 3300), mul_q12(long.y / 2 - long.x, 4200)));
    let out = min(divide(chipped * ONE, radius), ONE);
    let dome = isqrt(ONE * ONE - mul_q12(out, out) * out);
    let stone = Ground(scaled(colour, 3300 + share_of(stamp.bits, 4u) / 4), base + mul_q12(dome, rise), 2900, under.claim + 300);
    return laid(under, stone, covered(stamp, radius - chipped));
}

// Grain on rough ground, so fine that only a large tile has any. Plain noise, which has knobs, stays plain.
fn grainy(under: Ground, place: vec2i) -> Ground {
    let grain = mul_q12(rough(950, place, 150, select(3, 0, knobs.x > 0), 3200), under.roughness);
    return Ground(scaled(under.colour, ONE + grain / 14), under.height + grain / 220, under.roughness, under.claim);
}

fn run(cell: vec2i) {
    let at = row_and_pixel(p.slots, cell);
    let side = p.slots.size * p.samples;
    colours = colours_of(at.x);
    torus = Torus(u32(word(at.x, 5)), u32(word(at.x, 6)), word(at.x, 7), divide(65536, side));
    knobs = vec4i(word(at.x, 8), word(at.x, 9), word(at.x, 10), word(at.x, 11));
    var sum = Ground();
    for (var index = 0; index < p.samples * p.samples; index++) {
        let row = divide(index, p.samples);
        let centre = (2 * (at.yz * p.samples + vec2i(index - row * p.samples, row)) + 1) << vec2u(15u);
        let place = vec2i(divide(centre.x, side), divide(centre.y, side));
        sum = laid(sum, grainy(ground(place), place), divide(ONE, index + 1));
    }
    let texel = origin_of(p.slots, word(at.x, 0)) + at.yz;
    put_colour_texel(texel, pack_colour(sum.colour));
    put_relief_texel(texel, pack_relief(vec3i(sum.height, HALF + clamp(sum.claim, -MAX_CLAIM, MAX_CLAIM), sum.roughness)));
}
