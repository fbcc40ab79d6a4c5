// The picture of a simulation's state. STAGE is 0 for spins, 1 for Gray-Scott's B in Q16, and 2 for heights.

#use lib/slope
// Spins are on any grid. The others are on this one.
#read state
#write result

struct Params {
    spacing: Spacing,
}

const SEA = vec3i(46, 92, 136);
const LAND = vec3i(214, 204, 156);

fn relief(cell: vec2i) -> vec3i {
    let metres = state(cell) >> 12u;
    let rise = vec2i(state(cell + EAST) - state(cell - EAST), state(cell + SOUTH) - state(cell - SOUTH)) >> vec2u(1u);
    let sun = dot(normal_of(slope_of(p.spacing, rise)), vec3i(-2300, -2300, 2480)) >> 12u;
    let ground = lerp3_q12(lerp3_q12(vec3i(122, 156, 98), LAND, ramp(0, 1200, metres)), vec3i(240), ramp(1200, 4000, metres));
    return select(SEA, (ground * (1400 + max(sun, 0))) >> vec3u(12u), state(cell) > 0);
}

fn run(cell: vec2i) {
    var colour = relief(cell);
    if STAGE == 0 {
        colour = select(SEA, LAND, state(nearest(position_on(frames.state, cell))) > 0);
    } else if STAGE == 1 {
        colour = lerp3_q12(LAND, vec3i(28, 74, 52), ramp(0, 1500, state(cell) >> 4u));
    }
    put_result(cell, pack_bytes(vec4i(min(colour, vec3i(255)), 255)));
}
