// Worn stones set in earth of the accent colour.

#use lib/atlas/material

fn ground(place: vec2i) -> Ground {
    let stone = patch_at(3, warped(1, place, 9, 600), vec2i(6, 7));
    let grit = rough(4, place, 14, 4, 2900);
    // Corners, which are far from the site, wear first.
    let inside = stone.edge - mul_q12(mul_q12(stone.near, stone.near), 900) + grit / 50;
    let own = share_of(stone.bits, 1u) - HALF;
    let colour = warmed(tone(2000 + own / 3 + grit / 6), (share_of(stone.bits, 2u) - HALF) / 26);
    let crown = ONE - mul_q12(ONE - ramp(0, 1300, inside), ONE - ramp(0, 1300, inside));
    let tilt = dot(stone.offset, two_shares(stone.bits) - HALF) >> 16u;
    let top = Ground(colour, 1250 + crown / 10 + own / 24 + tilt + grit / 70, 2800 + grit / 8, 0);
    return laid(Ground(scaled(colours[3], ONE + grit / 5), 1200 + grit / 40, 4000, 0), top, smoothstep_q12(40, 300, inside));
}
