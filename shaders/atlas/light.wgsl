// Finishes seamless tiles: normals from heights, shade in the hollows, and light from the north-west.
// A row of the table holds: depth in Q16, light, and a factor for roughness.

#use lib/atlas/slots
#use lib/slope
#read colour
#read relief
#write albedo
#write surface

struct Params {
    slots: Slots,
}

fn run(cell: vec2i) {
    let at = row_and_pixel(p.slots, cell);
    let origin = origin_of(p.slots, at.x);
    let size = vec2i(p.slots.size);
    let here = unpack_relief(relief_texel(origin + at.yz));
    let reach = max(p.slots.size / 40, 1);
    var rise = vec2i(0);
    var hollow = 0;
    #unroll side in 0..4
    const way = vec2i(1 - (side & 1), side & 1) * (1 - (side & 2));
    rise += way * unpack_relief(relief_texel(origin + on_torus(at.yz + way, size))).x;
    hollow += unpack_relief(relief_texel(origin + on_torus(at.yz + (way + way.yx * vec2i(-1, 1)) * reach, size))).x - here.x;
    #end
    // A height of ONE is the depth's share of the tile's side.
    let depth_q16 = word(at.x, 0);
    let slope = clamp(vec2i(mul12(rise.x * size.x, depth_q16), mul12(rise.y * size.x, depth_q16)) / 32, vec2i(-4 * ONE), vec2i(4 * ONE));
    let normal = normal_of(slope);
    let open = clamp(-mul12(hollow, depth_q16) / 8, -1700, 450);
    let sun = (dot(normal, vec3i(-2300, -2900, 2400)) >> 12u) - 2400;
    let lit = scaled(unpack_colour(colour_texel(origin + at.yz)), ONE + mul_q12(open + sun, word(at.x, 1)));
    let texel = origin + at.yz;
    put_albedo_texel(texel, pack_colour(lit));
    let tilt = 128 + ((normal.xy * vec2i(127, -127) + HALF) >> vec2u(12u));
    put_surface_texel(texel, pack_bytes(vec4i(tilt, here.x >> 4u, mul_q12(here.z, word(at.x, 2)) >> 4u)));
}
