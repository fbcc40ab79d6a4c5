// Plain fractal noise through four colours. The knobs are octaves, gain, warp and ridges.

#use lib/atlas/material

fn ground(place: vec2i) -> Ground {
    let plain = rough(3, warped(1, place, 4, 2 * knobs.z), 4, knobs.x, knobs.y);
    let level = lerp_q12(HALF + mul_q12(plain, 2400), ONE - abs(plain), knobs.w);
    return Ground(graded(colours, level), level, PLAIN_ROUGHNESS, wander(place, 1100));
}
