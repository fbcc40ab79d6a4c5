// The maps of a finished texture.
//
// Ambient occlusion is the share of an even sky's light that reaches a level patch: the mean, over the directions, of
// the squared cosine of the horizon's angle.

#use lib/sine
#use lib/slope
#use lib/texture/sheet
#read relief
#read colour
// sRGB, and ambient occlusion.
#write albedo
// The normal as OpenGL has it, and roughness.
#write surface
// From 0 at the lowest to 65535 at the highest.
#write height

const DIRECTIONS: i32 = 12;
// The horizon is looked for at this many distances, from a pixel to this part of the side.
const STEPS: i32 = 5;
const HORIZON_PARTS: i32 = 24;

var<private> lowest: i32;
var<private> per_height_q24: u32;
var<private> tint: vec3i;

fn prepare() {
    lowest = setting(LOWEST);
    per_height_q24 = u32(setting(PER_HEIGHT_Q24));
    tint = vec3i(setting_pair(TINT), setting(TINT + 2));
}

fn height_at(pixel: vec2i) -> i32 {
    return height_of(relief_texel(texel_at(pixel)));
}

fn openness(pixel: vec2i, own: i32) -> i32 {
    let doublings = max(log_two(side) - log_two(HORIZON_PARTS), 0);
    var open = 0;
    for (var direction = 0; direction < DIRECTIONS; direction++) {
        let way = heading(divide(direction * ONE, DIRECTIONS));
        let stagger = direction - 3 * divide(direction, 3);
        var horizon = 0;
        #unroll step in 0..5
        // Neighbouring directions look at other distances, so that an edge casts no rings.
        let distance_q4 = power_two(4 * ONE + mul_q12(doublings, (3 * step + 1 + stagger) * (ONE / (3 * STEPS))));
        let offset = (way * distance_q4 + (1 << 15u)) >> vec2u(16u);
        horizon = max(horizon, steepness(height_at(pixel + offset) - own, ilength(16 * offset)));
        #end
        open += divide(ONE * ONE, ONE + mul_q12(horizon, horizon));
    }
    return divide(open, DIRECTIONS);
}

fn draw(pixel: vec2i) {
    let texel = origin + pixel;
    let own = height_at(pixel);
    let rise = vec2i(height_at(pixel + EAST) - height_at(pixel - EAST), height_at(pixel + SOUTH) - height_at(pixel - SOUTH));
    let normal = normal_of(vec2i(steepness(rise.x, 32), steepness(rise.y, 32)));
    let paint = unpack_bytes(colour_texel(texel));
    put_albedo_texel(texel, pack_bytes(vec4i((paint.xyz * tint + HALF) >> vec3u(12u), (openness(pixel, own) * 255 + HALF) >> 12u)));
    put_surface_texel(texel, pack_bytes(vec4i(128 + ((normal * vec3i(127, -127, 127) + HALF) >> vec3u(12u)), paint.w)));
    put_height_texel(texel, min(i32(mul_high(u32(own - lowest) << 8u, per_height_q24)), 65535));
}
