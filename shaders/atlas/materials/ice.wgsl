// Clear sheets with cracks at several depths, bubbles and frost, all in the accent colour.

#use lib/atlas/material

fn ground(place: vec2i) -> Ground {
    let bent = warped(1, place, 10, 450);
    let frost = rough(3, place, 5, 5, 2800);
    var here = Ground(vec3i(0), 1100 + frost / 90, 500, 0);
    var bright = 1900 + frost / 8;
    var white = smoothstep_q12(600, 3600, frost) / 5;
    for (var level = 0; level < 3; level++) {
        let cell = patch_at(4 + level, bent, vec2i(5 + 3 * level));
        let crack = mul_q12(ONE - smoothstep_q12(0, 170 + 150 * level, cell.edge), smoothstep_q12(-2200, 1500, noise(7 + level, place, 5) - 500 * level));
        bright += (dot(cell.offset, two_shares(cell.bits) - HALF) >> 13u) >> u32(level);
        white = max(white, mul_q12(crack, 3200) >> u32(level));
        here.height -= select(0, crack / 40, level == 0);
        here.claim += (share_of(cell.bits, 1u) - HALF) / 9;
    }
    let stamp = stamp_at(10, place, 19);
    white = max(white, select(0, covered(stamp, 450 - ilength(stamp.offset)) / 3, share_of(stamp.bits, 1u) < 500));
    return Ground(lerp3_q12(tone(bright), colours[3], white), here.height, 450 + white / 2, here.claim + wander(place, 800));
}
