// Lays one layer on a texture. The kernel supplies `prepare_pattern()`, and `pattern(place)`, which gives a `Mark`.

#use lib/band
#use lib/texture/sheet
#use lib/texture/lattice
#read relief
// sRGB and roughness, a byte each.
#read colour
// These two may be one cell for all.
#read warp
#read mask
#write new_relief
#write new_colour

struct Mark {
    height: i32,
    // Its place on the ramps of colour and roughness.
    tone: i32,
    // The share of the pixel that it is on.
    cover: i32,
    // How much of all that the mask allows.
    allowed: i32,
}

struct Layer {
    key: u32,
    blend: i32,
    height: i32,
    level: i32,
    blend_edge: i32,
    colour_count: i32,
    opacity: i32,
    tints: bool,
    shade: i32,
    // Below 0 it is left as it is.
    roughness: vec2i,
    // Whether the last dispatch was of this layer too.
    continues: bool,
}

const HALF_Q16: i32 = 1 << 15u;
const MAX_HEIGHT: i32 = (1 << 23u) - 1;

var<private> layer: Layer;
var<private> own_pixel: vec2i;
// The height under the layer there.
var<private> below: i32;

fn prepare() {
    layer = Layer(
        u32(setting(KEY)), setting(BLEND), setting(HEIGHT), setting(LEVEL), setting(BLEND_EDGE), setting(COLOUR_COUNT),
        setting(OPACITY), setting(TINTS) != 0, setting(SHADE), setting_pair(ROUGHNESS), setting(CONTINUES) != 0,
    );
    prepare_pattern();
}

fn mask_at(texel: vec2i) -> i32 {
    return mask_texel(min(texel, frames.mask.size - 1));
}

fn marked(height: i32, tone: i32, cover: i32) -> Mark {
    return Mark(height, tone, cover, mask_at(origin + own_pixel));
}

// A Q16 value through the layer's curve, which has a word with the two ends of each 256th.
fn curved(value_q16: i32) -> i32 {
    let held = clamp(value_q16, 0, 65535);
    let ends = unpack_pair(setting(CURVE + (held >> 8u))) + HALF_Q16;
    return ends.x + (((ends.y - ends.x) * (held & 255)) >> 8u);
}

// The height of a Q16 value: the layer's own below 0 at 0, and above it at 1.
fn raised(value_q16: i32) -> i32 {
    return mul12(layer.height, value_q16 - HALF_Q16) >> 3u;
}

// A pattern whose value is its tone too, on the part of the ground where that lies within `coverage`.
fn graded_mark(value_q16: i32, coverage: vec4i) -> Mark {
    let shaped = curved(value_q16);
    let cover = band(coverage, value_q16);
    return marked(mul12(raised(shaped), cover), shaped >> 4u, cover);
}

fn ramp_colour(tone: i32) -> vec3i {
    let at = tone * max(layer.colour_count - 1, 0);
    let first = COLOURS + (at >> 12u);
    return lerp3_q12(unpack_colour(setting(first)), unpack_colour(setting(first + 1)), at & (ONE - 1));
}

// The new height, and the share of the pixel that the layer takes.
fn blended(mark: Mark) -> vec2i {
    let share = mul_q12(mark.cover, mark.allowed);
    let own = layer.level + mark.height;
    let higher = across(vec2i(-layer.blend_edge, layer.blend_edge), own - below);
    let near = ONE - abs(2 * higher - ONE);
    let fillet = mul12(layer.blend_edge, mul_q12(near, near)) >> 2u;
    let added = vec2i(below + mul12(own, mark.allowed), share);
    let by_height = vec2i(lerp_q12(below, max(below, own) + fillet, share), mul_q12(share, ease(higher)));
    let mixed = vec2i(lerp_q12(below, own, share), share);
    return select(select(added, by_height, layer.blend == BY_HEIGHT), mixed, layer.blend == BY_MIXING);
}

fn draw(pixel: vec2i) {
    let texel = origin + pixel;
    let ground = relief_texel(texel);
    own_pixel = pixel;
    below = height_of(ground);
    let mark = pattern((place_of(pixel) + unpack_pair(warp_texel(min(texel, frames.warp.size - 1)))) & vec2i(SIDE_Q18 - 1));
    let made = blended(mark);
    let cover = max(min(made.y >> 4u, 255), select(0, ground & 255, layer.continues));
    put_new_relief_texel(texel, (clamp(made.x, -MAX_HEIGHT, MAX_HEIGHT) << 8u) | cover);

    let tone = clamp(mark.tone, 0, ONE - 1);
    let old = unpack_bytes(colour_texel(texel)) << vec4u(4u);
    let own = ramp_colour(tone);
    let paint = select(own, (old.xyz * own) >> vec3u(11u), layer.tints);
    let painted = lerp3_q12(old.xyz, paint, select(0, mul_q12(made.y, layer.opacity), layer.colour_count > 0));
    let shaded = scaled(painted, ONE + mul_q12(mul_q12(2 * tone - ONE, layer.shade), made.y));
    let own_roughness = lerp_q12(layer.roughness.x, layer.roughness.y, tone);
    let roughness = lerp_q12(old.w, own_roughness, select(0, made.y, layer.roughness.x >= 0));
    // Rounded at random, so that a faint layer leaves no bands.
    let dither = i32(hash(layer.key, pixel) >> 28u);
    put_new_colour_texel(texel, pack_bytes((vec4i(shaded, roughness) + dither) >> vec4u(4u)));
}
