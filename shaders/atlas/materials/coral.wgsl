// A reef under water of the dark colour: brain corals, polyps and fans, each the middle, light or accent colour.

#use lib/atlas/material

fn ground(place: vec2i) -> Ground {
    let bent = warped(1, place, 9, 1300);
    let grain = fbm(3, place, 14, 3);
    let maze = abs(sine(mul_q12(noise(4, place, 24), 1700)));
    let polyps = ONE - min(mul_q12(patch_at(5, place, vec2i(36)).near, 6000), ONE);
    var here = Ground(scaled(colours[0], 3700 + grain / 7), 350 + grain / 40, 1200, -500);
    for (var layer = 0; layer < 10; layer++) {
        let stamp = stamp_at(10 + layer, bent, 8 - layer / 2);
        let radius = 1300 + share_of(stamp.bits, 1u) / 7;
        let reach = ilength(stamp.offset);
        let out = min(divide(reach * ONE, radius), ONE);
        let dome = isqrt(ONE * ONE - out * out);
        let form = share_of(stamp.bits, 2u);
        let ribs = abs(sine(divide(abs(stamp.offset.x) * 9000, abs(stamp.offset.x) + abs(stamp.offset.y) + 1) + grain / 10));
        let detail = select(select(maze, polyps, form > 1900), lerp_q12(HALF, ribs, out), form > 3200);
        let kind = share_of(stamp.bits, 3u);
        let hue = select(select(colours[1], colours[2], kind > 1700), colours[3], kind > 3200);
        let own = scaled(warmed(hue, (share_of(stamp.bits, 4u) - HALF) / 10), 2400 + dome / 7 + detail / 3);
        // The water hides what lies deeper.
        let seen = lerp3_q12(colours[0], own, 250 + 330 * layer + dome / 6);
        let colony = Ground(seen, 420 + 45 * layer + dome / 12 + detail / 30, 2200, 400);
        let share = covered(stamp, radius - reach + (detail - ONE) / 14);
        here = laid(here, colony, select(0, share, share_of(stamp.bits, 5u) < 2700 - 200 * layer));
    }
    here.claim += wander(place, 900);
    return here;
}
