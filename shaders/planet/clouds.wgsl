// Cloud cover for the globe: noise drawn out along the parallels and wound into storms.

#use lib/sphere
#use lib/perlin
#write result

struct Params {
    octaves: array<Octave, OCTAVES>,
    view: View,
    // Each storm's centre, and the share of a turn that it winds the air there.
    storms: array<vec4i, STORMS>,
    warps: vec2i,
    fronts: vec2i,
    puffs: vec2i,
    cover: i32,
}

fn run(cell: vec2i) {
    if p.cover == 0 {
        put_result(cell, 0);
        return;
    }
    var point = point_of(cell) >> vec3u(6u);
    let poleward = abs(point.z) >> 2u;
    for (var index = 0; index < STORMS; index++) {
        let storm = p_uniform.storms[index];
        let offset = point - (storm.xyz << vec3u(2u));
        let near = ONE - ramp(0, 9000, isqrt(dot(offset >> vec3u(1u), offset >> vec3u(1u))) * 2);
        if near > 0 {
            let turn_q32 = u32(mul_q12(near, near) * storm.w) << 8u;
            let across = (storm.yzx * offset.zxy - storm.zxy * offset.yzx) >> vec3u(12u);
            point += (offset * ((cosine(turn_q32) >> 6u) - 16384) + across * (sine(turn_q32) >> 6u)) >> vec3u(14u);
        }
    }
    let wound = point << vec3u(6u);
    let blown = warp(p.warps, wound * vec3i(1, 1, 2), HALF);
    // Clear in the subtropics, and cloudy in the westerlies.
    let belts = smoothstep_q12(1900, 3200, poleward) / 12 - smoothstep_q12(300, 1400, poleward) / 16;
    // Puffs follow the wind only in part, or they would be drawn out into hairs.
    let puff = fbm(p.puffs, (blown + 2 * point_of(cell)) / 3) >> 8u;
    let thickness = (fbm(p.fronts, blown) >> 8u) + puff * 5 / 8 + belts + (p.cover - HALF) / 2;
    let cloud = ramp(-260, 1000, thickness);
    put_result(cell, mul_q12(ease(cloud) / 2 + cloud / 2, min(8 * p.cover, ONE * 31 / 32)));
}
