// Blades in layers, darker toward the ground, that lean together in tufts. The accent is for a few flowers.

#use lib/atlas/material

fn ground(place: vec2i) -> Ground {
    let lush = fbm(1, place, 5, 3);
    var here = Ground(tone(700 + lush / 8), 1500, 3800, -350);
    for (var layer = 0; layer < 48; layer++) {
        let stamp = stamp_at(10 + layer, place, 7 + (layer & 3));
        let at = turned(stamp.offset, (share_of(stamp.bits, 1u) - HALF) / 3 + 60);
        // From 0 at the root to ONE at the tip.
        let along = clamp(HALF - mul_q12(at.y, 4500), 0, ONE);
        let bend = mul_q12(mul_q12(along, along), share_of(stamp.bits, 2u) - HALF) / 3;
        let width = mul_q12(330, ONE - mul_q12(along, along));
        let share = mul_q12(covered(stamp, min(width - abs(at.x - bend), 1800 - abs(at.y))), min(4 * along, ONE));
        let bright = 250 + 28 * layer + mul_q12(along, 1500) + share_of(stamp.bits, 3u) / 4 + lush / 9;
        let colour = warmed(tone(bright), (share_of(stamp.bits, 4u) - HALF) / 8);
        here = laid(here, Ground(colour, 1600 + 10 * layer + along / 7, 3200 - along / 8, 6 * layer - 100), share);
    }
    here.colour = warmed(here.colour, fbm(2, place, 5, 2) / 28);
    for (var layer = 0; layer < 2; layer++) {
        let stamp = stamp_at(80 + layer, place, 9);
        let share = covered(stamp, 400 - ilength(stamp.offset));
        let flower = Ground(colours[3], 2800, 2800, here.claim);
        here = laid(here, flower, select(0, share, stamp.inner && share_of(stamp.bits, 1u) < 45));
    }
    here.claim += wander(place, 1200);
    return here;
}
