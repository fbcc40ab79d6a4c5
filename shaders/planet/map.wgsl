// The map picture: the planet's colour, with its relief shaded.

#use lib/sphere
#use lib/relief
#read albedo
#read slope
#read finish
#write result
#cells 16

struct Params {
    view: View,
    // A unit vector toward the sun: east, south, up.
    toward_sun: vec3i,
    exaggeration: i32,
}

fn run(cell: vec2i) {
    let surface = unpack_pair(finish(cell));
    // A light from one compass point would turn about the pole, so it fades there.
    let strength = mul_q12(min(sine(turns_of(cell).y) >> 6u, ONE), ONE - max(surface.x * 7 / 8, surface.y));
    let facing = max((dot(steepened(unpack_pair(slope(cell)), p.exaggeration), p.toward_sun) >> 12u) + 900, 500);
    let lit = lerp_q12(ONE, min(divide(facing * ONE, p.toward_sun.z + 900), 2 * ONE), strength);
    var colour = (unpack_bytes(albedo(cell)).xyz * isqrt(lit * ONE)) >> vec3u(8u);
    // Bright snow rolls off instead of clipping.
    colour -= max(colour - 3600, vec3i(0)) * select(2, 0, surface.y > 0) / 3;
    put_result(cell, pack_bytes(vec4i((colour + 8) >> vec3u(4u), 255)));
}
