// A dark crust that floats on melt, which glows from the middle colour through the light one to the accent.

#use lib/atlas/material

fn ground(place: vec2i) -> Ground {
    let bent = warped(1, place, 7, 1900);
    let plate = patch_at(3, bent, vec2i(6));
    let flake = patch_at(4, bent, vec2i(15));
    let grit = rough(5, place, 16, 3, 3000);
    let gap = max(480 + noise(6, place, 6) / 6, 130);
    let melt = ONE - ramp(0, gap, plate.edge + grit / 24);
    let glow = ONE - ramp(0, 2 * gap + 500, plate.edge);
    let heat = max(mul_q12(melt, 2100 + gap) + mul_q12(glow, glow) / 5, mul_q12(ONE - smoothstep_q12(0, 600, flake.edge), mul_q12(glow, 1900)));
    let crust = scaled(colours[0], ONE + grit / 3 + (share_of(flake.bits, 1u) - HALF) / 3);
    let solid = ONE - smoothstep_q12(0, 2200, heat);
    let height = 900 + mul_q12(solid, 350 + min(plate.edge, 2400) / 9 + min(flake.edge, 1500) / 14 + grit / 26);
    return Ground(graded(array(crust, colours[1], colours[2], colours[3]), heat), height, 1500 + solid / 2, wander(place, 1000) + solid / 12);
}
