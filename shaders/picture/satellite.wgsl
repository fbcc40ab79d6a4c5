// The map picture: ground cover under sun and sky, and water coloured by its depth.

#use lib/slope
#read height
#window height 0 3
#read depth
#read river
#read albedo
#read temperature
#read mottle
#sample sun
#sample sky
// On a sphere: the share of the year that the sea is frozen.
#sample sea_ice
#write result
#cells 32

struct Params {
    spacing: Spacing,
    // A unit vector toward the sun: east, south, up.
    toward_sun: vec3i,
    silt: i32,
}

fn run(cell: vec2i) {
    let level = height_near(cell, vec2i(0));
    let rise = vec2i(height(cell + EAST) - height(cell - EAST), height_near(cell, SOUTH) - height_near(cell, -SOUTH));
    let slope = slope_at(p.spacing, cell, rise >> vec2u(1u));
    let far = vec4i(height(cell + 3 * EAST), height_near(cell, 3 * SOUTH), height(cell - 3 * EAST), height_near(cell, -3 * SOUTH)) - level;
    // The sky that the nearest few cells hide, which the world grid is too coarse to show.
    let bend = slope_of(p.spacing, (far.xy + far.zw) >> vec2u(3u));
    let open = clamp(sky_under(cell) - (bend.x + bend.y), ONE / 4, ONE * 9 / 8);
    let shadow = ONE / 3 + sun_under(cell) * 2 / 3;
    // Light wraps a little past the edge of a slope, as haze makes it. Level ground gets 1.
    let facing = max((dot(normal_of(slope), p.toward_sun) >> 12u) + 400, 0);
    let lit = min(divide(facing * ONE, p.toward_sun.z + 400), 2 * ONE);
    // A slope that faces the sun, or lies in shade, is lit evenly whatever its shape. Its fine relief is put back here.
    let fine = slope - slope_at(p.spacing, cell, (far.xy - far.zw) / 6);
    let relief = clamp(ONE - (dot(fine + slope / 6, p.toward_sun.xy) >> 12u)  - (bend.x + bend.y) / 2, HALF, ONE * 3 / 2);
    let direct = mul_q12(mul_q12(lit, HALF + lit / 2), shadow);
    // Warm sun and blue sky, summed as light and then brought back to the picture's gamma.
    let light = vec3i(3250, 3180, 2850) * mul_q12(direct, relief) + vec3i(1000, 1200, 1500) * mul_q12(mul_q12(open, open), relief);
    let gain = vec3i(isqrt(light.x), isqrt(light.y), isqrt(light.z));
    let base = unpack_bytes(albedo(cell)).xyz;
    var land = (base * gain * 16) >> vec3u(12u);
    // Bright snow rolls off instead of clipping.
    land -= max(land - 3000, vec3i(0)) * 2 / 3;

    let sea = level <= 0;
    // From orbit, only the shallowest water is pale.
    let deep = log_two(ONE + depth(cell) / 2) - select(12, 11, SPHERE != 0) * ONE;
    let noise = mottle(cell) >> 4u;
    var water = lerp3_q12(vec3i(88, 164, 170), vec3i(44, 124, 154), ramp(0, 3 * ONE, deep));
    water = lerp3_q12(water, vec3i(26, 82, 126), ramp(2 * ONE, 6 * ONE, deep));
    water = lerp3_q12(water, vec3i(16, 44, 84), ramp(5 * ONE, 9 * ONE, deep));
    let fresh = lerp3_q12(vec3i(66, 138, 186), vec3i(34, 88, 128), ramp(0, 4 * ONE, deep));
    water = select(fresh, water, sea);
    water = lerp3_q12(water, vec3i(66, 88, 76), mul_q12(p.silt, ONE - select(0, ramp(ONE, 4 * ONE, deep), sea)));
    var frozen = smoothstep_q12(0, ONE, -temperature(cell) - select(4, 9, sea) * ONE + 3 * noise);
    var ice = vec3i(206, 222, 236);
    if SPHERE != 0 {
        // The picture is of summer, so it shows the ice that lasts most of the year, and any under very cold air.
        let lasting = max(select(0, sea_ice_under(cell), sea), ramp(0, 16 * ONE, -temperature(cell)));
        // Where the ice never melts, it has no holes.
        let pack = mul_q12(lasting, ONE + mul_q12(noise, ONE * 5 / 8 - ramp(ONE * 7 / 8, ONE, lasting) / 2));
        frozen = smoothstep_q12(ONE * 3 / 4, ONE * 7 / 8, pack);
        ice = lerp3_q12(vec3i(168, 192, 212), vec3i(216, 226, 236), ramp(ONE * 3 / 4, ONE * 17 / 16, pack));
    }
    water = lerp3_q12(water, ice, frozen);
    // The floor shows through shallow water.
    let floor = mul_q12(gain.y - ONE, ONE / 8 + (ONE - ramp(0, 7 * ONE, deep)) / 4);
    water = (water * (ONE * 3 / 4 + shadow / 4 + select(floor, mul_q12(floor, ONE - frozen), SPHERE != 0))) >> vec3u(8u);

    // The share of the cell under water, so that shores are not jagged.
    let span = clamp((abs(rise.x) + abs(rise.y)) >> 1u, 2, 1 << 17u);
    let shore = ONE - ramp(-span / 2, span / 2, level);
    let covered = select(max(unpack_pair(river(cell)).x, shore), max(shore, HALF), sea);
    put_result(cell, pack_bytes(vec4i((lerp3_q12(land, water, covered) + 8) >> vec3u(4u), 255)));
}
