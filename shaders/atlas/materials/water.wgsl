// Wavelets, and the net of light that they cast, in the accent colour.

#use lib/atlas/material

fn ground(place: vec2i) -> Ground {
    let bent = warped(1, place, 6, 2700);
    let swell = streaks(3, bent, vec2i(4, 8)) / 2 + streaks(4, bent, vec2i(9, 17)) / 4;
    var net = 0;
    for (var level = 0; level < 2; level++) {
        let cell = patch_at(5 + level, bent, vec2i(6, 8) + level * vec2i(4, 5));
        let thread = ONE - ramp(0, 1000, cell.edge);
        let glow = mul_q12(mul_q12(thread, thread), thread) / 2 + mul_q12(cell.near, cell.near) / 3;
        net += mul_q12(glow, 600 + smoothstep_q12(-2200, 2200, noise(7 + level, place, 5))) >> u32(level);
    }
    let colour = lerp3_q12(tone(1750 + swell / 4 + fbm(9, place, 4, 2) / 10 + net / 3), colours[3], clamp(net - 900, 0, ONE) / 3);
    return Ground(colour, 500 + swell / 16 + net / 50, 350, wander(place, 800));
}
