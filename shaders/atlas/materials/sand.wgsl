// Wind ripples that fork and die away, grain, and specks of shell in the accent colour.

#use lib/atlas/material

// Gentle to windward and steep in the lee.
fn ripple(phase: i32) -> i32 {
    return sine(phase + sine(phase) / 12);
}

fn ground(place: vec2i) -> Ground {
    let slant = (place.y * count(9) + place.x * count(3)) >> 4u;
    let first = ripple(slant + mul_q12(fbm(1, place, 4, 2), 2300));
    let second = ripple(slant + ((place.y * count(2) - place.x) >> 4u) + mul_q12(fbm(2, place, 4, 2), 2300));
    let ripples = mul_q12(lerp_q12(first, second, smoothstep_q12(-1200, 1200, noise(3, place, 4))), 2900 + noise(4, place, 5) / 3);
    let drift = fbm(5, place, 4, 3);
    let grain = rough(6, place, 53, 2, 4000);
    var here = Ground(tone(2200 + ripples / 10 + drift / 9 + grain / 5), 1200 + ripples / 44 + drift / 40 + grain / 200, 3600 + grain / 12, ripples / 40);
    for (var layer = 0; layer < 2; layer++) {
        let stamp = stamp_at(10 + layer, place, 15 + 6 * layer);
        let speck = with_stone(here, stamp, lerp3_q12(colours[0], colours[3], share_of(stamp.bits, 6u)), 750, here.height, 100);
        here = laid(here, speck, select(0, ONE, share_of(stamp.bits, 5u) < 130));
    }
    here.claim += wander(place, 1000);
    return here;
}
