// Plates that curl up as they dry, split again by finer cracks. The accent is the colour deep in a crack.

#use lib/atlas/material

fn ground(place: vec2i) -> Ground {
    let bent = warped(1, place, 8, 1100);
    let plate = patch_at(3, bent, vec2i(7));
    let flake = patch_at(4, bent, vec2i(15));
    let gap = 330 + noise(5, place, 8) / 14;
    let whole = smoothstep_q12(gap / 3, gap + 200, plate.edge);
    let hair = mul_q12(ONE - smoothstep_q12(0, 480, flake.edge), smoothstep_q12(-600, 1600, noise(6, place, 7)));
    let curl = ONE - smoothstep_q12(gap, 2400, plate.edge);
    let grain = rough(7, place, 14, 3, 3000);
    let own = share_of(plate.bits, 1u) - HALF;
    let colour = scaled(tone(1900 + own / 5 + curl / 5 + grain / 7), ONE - hair / 4);
    let top = Ground(warmed(colour, fbm(8, place, 5, 2) / 30), 1650 + own / 16 + curl / 22 + grain / 70 - hair / 30, 3700, own / 6);
    var here = laid(Ground(colours[3], 1250, 4000, -300), top, whole);
    here.claim += wander(place, 1100);
    return here;
}
