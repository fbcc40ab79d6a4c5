// Fallen leaves and twigs on dark soil, with cushions of moss in the accent colour.

#use lib/atlas/material

fn ground(place: vec2i) -> Ground {
    let grain = fbm(1, place, 24, 2);
    var here = Ground(tone(300 + grain / 8), 1400 + grain / 24, 3900, -300);
    for (var layer = 0; layer < 22; layer++) {
        let stamp = stamp_at(10 + layer, place, 7 + (layer & 3));
        let at = turned(stamp.offset, share_of(stamp.bits, 1u));
        let twig = (layer & 7) == 5;
        let long = select(1300 + share_of(stamp.bits, 2u) / 7, 1900, twig);
        let along = clamp(divide(at.x * ONE, long), -ONE, ONE);
        let across = abs(at.y - mul_q12(mul_q12(along, along), share_of(stamp.bits, 5u) - HALF) / 6);
        let width = select(mul_q12(mul_q12(ONE - mul_q12(along, along), ONE - along / 3), long / 2), 130, twig);
        let share = covered(stamp, min(width - across, long - abs(at.x)));
        let vein = covered(stamp, 30 - across);
        let bright = 500 + 60 * layer + mul_q12(share_of(stamp.bits, 3u), 1700) - vein / 5 + grain / 12;
        let colour = warmed(tone(select(bright, 1300, twig)), (share_of(stamp.bits, 4u) - HALF) / 6);
        here = laid(here, Ground(colour, 1550 + 42 * layer + across / 5, 3200, 25 * layer - 150), share);
    }
    let cushion = rough(2, place, 6, 4, 2700) + 2 * (2200 - here.height);
    let fuzz = noise(3, place, 56);
    let moss = Ground(scaled(colours[3], 3500 + fuzz / 5 + cushion / 8), 2100 + cushion / 12 + fuzz / 28, 4000, 100);
    here = laid(here, moss, smoothstep_q12(1000, 2000, cushion + fuzz / 4));
    here.claim += wander(place, 1200);
    return here;
}
