// Soft drifts that the wind has carved, with glints in the accent colour.

#use lib/atlas/material

fn ground(place: vec2i) -> Ground {
    let bent = warped(1, place, 4, 2600);
    let drift = rough(3, place, 4, 3, 1700);
    let carved = streaks(4, bent, vec2i(4, 11));
    let crest = mul_q12(ONE - isqrt(carved * carved + 90000), smoothstep_q12(-2500, 2500, noise(5, place, 4)));
    let grain = fbm(6, place, 36, 2);
    var here = Ground(tone(2500 + drift / 6 + crest / 7 + grain / 12), 3100 + drift / 11 + crest / 18 + grain / 130, 2600 + grain / 10, crest / 16);
    let stamp = stamp_at(10, place, 26);
    let glint = select(0, covered(stamp, 450 - ilength(stamp.offset)), share_of(stamp.bits, 1u) < 450);
    here = laid(here, Ground(colours[3], here.height, 700, here.claim), glint);
    here.claim += wander(place, 1300);
    return here;
}
