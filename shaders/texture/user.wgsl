// Runs a user's shader, whose text takes the place of the last line. `src/user_shader/texture.wgsl` declares the part
// of this that it may see. Its own names get the prefix `user_`.

#use lib/user_maths
#use lib/texture/sheet
#use lib/texture/lattice
#read relief
#read colour
// It may be one cell for all.
#read mask
#write new_relief
#write new_colour

const MM: i32 = 4096;
const SIDE: i32 = 65536;
const MAX_HEIGHT: i32 = (1 << 23u) - 1;
// Of a noise along a side.
const MAX_FEATURES: i32 = 2048;
// From a share to a byte's sixteenths.
const TO_BYTE: i32 = 4080;

struct Surface {
    height: i32,
    colour: vec3i,
    roughness: i32,
}

var<private> own_pixel: vec2i;
var<private> key: u32;
var<private> reach: i32;
// The side in 256ths of a millimetre.
var<private> side_q8: i32;

fn prepare() {
    key = u32(setting(KEY));
    reach = setting(REACH);
    side_q8 = setting(SIDE_Q8);
}

fn surface(east: i32, north: i32) -> Surface {
    let step = clamp(vec2i(east, north), vec2i(-reach), vec2i(reach)) * vec2i(1, -1);
    // On a very small texture, a step may go round more than once.
    let texel = texel_at(own_pixel + step - vec2i(divide(step.x, side), divide(step.y, side)) * side);
    let shares = (unpack_bytes(colour_texel(texel)) * 4113) >> vec4u(8u);
    let height = height_of(relief_texel(texel));
    let size = i32((mul_high(magnitude(height), u32(side_q8)) << 12u) | ((magnitude(height) * u32(side_q8)) >> 20u));
    return Surface(select(size, -size, height < 0), shares.xyz, shares.w);
}

fn place() -> vec2i {
    return place_of(vec2i(own_pixel.x, side - 1 - own_pixel.y)) >> vec2u(2u);
}

fn pixels() -> i32 {
    return side;
}

fn random(x: i32, y: i32) -> i32 {
    return two_shares(hash(key, vec2i(x, y))).x;
}

fn noise(at: vec2i, features: vec2i, salt: i32) -> i32 {
    let counts = clamp(features, vec2i(1), vec2i(MAX_FEATURES));
    let lattice = Lattice(vec2i(counts.x, 0), vec2i(0, counts.y));
    return clamp(noise_pair(lattice, (at & vec2i(SIDE - 1)) << vec2u(2u), hash(key, vec2i(salt, -1))).x >> 1u, -ONE, ONE);
}

fn draw(pixel: vec2i) {
    own_pixel = pixel;
    let texel = origin + pixel;
    let made = user_new_surface();
    let share = mask_texel(min(texel, frames.mask.size - 1));
    let own = min(long_ratio(magnitude(made.height), 1u << 20u, u32(side_q8)), u32(MAX_HEIGHT));
    let height = lerp_q12(height_of(relief_texel(texel)), select(i32(own), -i32(own), made.height < 0), share);
    put_new_relief_texel(texel, (height << 8u) | min(share >> 4u, 255));
    let old = unpack_bytes(colour_texel(texel)) << vec4u(4u);
    let paint = (clamp(vec4i(made.colour, made.roughness), vec4i(0), vec4i(ONE)) * TO_BYTE) >> vec4u(12u);
    put_new_colour_texel(texel, pack_bytes((old + (((paint - old) * share) >> vec4u(12u)) + 8) >> vec4u(4u)));
}

fn user_new_surface() -> Surface { return Surface(); }
