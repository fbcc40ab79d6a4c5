// Trodden earth with clods, and stones in the accent colour.

#use lib/atlas/material

fn ground(place: vec2i) -> Ground {
    let lumps = rough(1, place, 6, 5, 2700);
    let clods = patch_at(2, warped(3, place, 12, 900), vec2i(17));
    let clod = mul_q12(min(clods.edge, 1800), smoothstep_q12(-1000, 2500, noise(5, place, 7)));
    var here = Ground(tone(1950 + lumps / 5 + clod / 5 + noise(6, place, 60) / 9), 1500 + lumps / 12 + clod / 9, 3800, lumps / 14);
    here.colour = warmed(here.colour, fbm(7, place, 5, 2) / 24);
    for (var layer = 0; layer < 6; layer++) {
        let stamp = stamp_at(10 + layer, place, 20 - 2 * layer);
        let stone = with_stone(here, stamp, lerp3_q12(colours[2], colours[3], share_of(stamp.bits, 6u)), 1300, here.height, 200 + 50 * layer);
        here = laid(here, stone, select(0, ONE, share_of(stamp.bits, 5u) < 500 - 60 * layer));
    }
    here.claim += wander(place, 1200);
    return here;
}
