// Courses of chipped blocks, in mortar of the accent colour.

#use lib/atlas/material

fn ground(place: vec2i) -> Ground {
    // An even number of courses, so that their stagger repeats.
    let period = vec2i(count(4), 2 * count(4));
    var at = (place * period) >> vec2u(4u);
    at.y += HALF;
    at.x += ONE / 4 + ((at.y >> 12u) & 1) * HALF;
    let bits = point_bits(1, at >> vec2u(12u), period, vec2i(1, 0));
    let offset = (at & vec2i(ONE - 1)) - HALF;
    let grit = rough(2, place, 12, 4, 2900);
    let corner = max(vec2i(700) - (HALF - abs(offset)) * vec2i(2, 1), vec2i(0));
    let inside = 700 - ilength(corner) + min(grit, 600) / 14;
    let own = share_of(bits, 1u) - HALF;
    let colour = warmed(tone(2000 + own / 3 + grit / 5), (share_of(bits, 2u) - HALF) / 22);
    let tilt = dot(offset, two_shares(bits) - HALF) >> 16u;
    let block = Ground(colour, 3250 + smoothstep_q12(100, 700, inside) / 12 + own / 30 + tilt + grit / 50, 3300 + grit / 8, 0);
    return laid(Ground(scaled(colours[3], ONE + grit / 5), 3150, 4000, 0), block, smoothstep_q12(100, 330, inside));
}
