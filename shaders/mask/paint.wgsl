// Lays a material's colour on the ground's, with the same mottling. Roads stay on top.

#read albedo
#read mask
#read mottle
#read paved
#write result
#cells 32

struct Params {
    colour: vec3i,
    key: u32,
}

fn run(cell: vec2i) {
    let before = unpack_bytes(albedo(cell));
    let tone = ONE + (mottle(cell) >> 4u) / 7 + (two_shares(hash(p.key, cell)).x - HALF) / 14;
    let share = mul_q12(mask(cell), ONE - unpack_pair(paved(cell)).x);
    put_result(cell, pack_bytes(vec4i(lerp3_q12(before.xyz, (p.colour * tone) >> vec3u(12u), share), before.w)));
}
