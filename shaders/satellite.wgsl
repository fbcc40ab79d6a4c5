// The map picture: ground cover under sun and sky, and water coloured by its depth.

#use lib/slope
#read height
#read depth
#read river
#read albedo
#read temperature
#read mottle
#sample sun
#sample sky
#write result

struct Params {
    spacing: Spacing,
    // A unit vector toward the sun: east, south, up.
    toward_sun: vec3i,
}

fn run(cell: vec2i) {
    let level = height(cell);
    let rise = vec2i(height(cell + EAST) - height(cell - EAST), height(cell + SOUTH) - height(cell - SOUTH));
    let normal = normal_of(slope_of(p.spacing, rise >> vec2u(1u)));
    // The sky that the nearest few cells hide, which the world grid is too coarse to show.
    let wide = vec2i(height(cell + vec2i(3, 1)) + height(cell - vec2i(3, 1)), height(cell + vec2i(-1, 3)) + height(cell - vec2i(-1, 3)));
    let bend = slope_of(p.spacing, (wide - 2 * level) >> vec2u(3u));
    let open = clamp(sky_under(cell) - (bend.x + bend.y) * 3 / 4, ONE / 4, ONE * 9 / 8);
    let shadow = ONE / 4 + sun_under(cell) * 3 / 4;
    // Light wraps a little past the edge of a slope, as haze makes it. Level ground gets 1.
    let facing = max((dot(normal, p.toward_sun) >> 12u) + 300, 0);
    let lit = min(divide(facing * ONE, p.toward_sun.z + 300), 2 * ONE);
    // Slopes toward the sun are lifted, or they would show less shape than those in shade.
    let direct = times(times(lit, HALF + lit / 2), shadow);
    // Warm sun and blue sky, summed as light and then brought back to the picture's gamma.
    let light = vec3i(3350, 3150, 2800) * direct + vec3i(800, 1000, 1400) * times(open, open);
    let gain = vec3i(root(light.x), root(light.y), root(light.z));
    let base = unpack_bytes(albedo(cell)).xyz;
    var land = (base * gain * 16) >> vec3u(12u);
    // Bright snow rolls off instead of clipping.
    land -= max(land - 3400, vec3i(0)) * 3 / 5;

    let sea = level <= 0;
    let deep = log_two(ONE + depth(cell) / 2) - 12 * ONE;
    let noise = mottle(cell) >> 4u;
    var water = blend3(vec3i(104, 176, 172), vec3i(44, 128, 156), ramp(0, 3 * ONE, deep));
    water = blend3(water, vec3i(26, 82, 126), ramp(2 * ONE, 6 * ONE, deep));
    water = blend3(water, vec3i(16, 44, 84), ramp(5 * ONE, 9 * ONE, deep));
    let fresh = blend3(vec3i(84, 150, 176), vec3i(34, 88, 128), ramp(0, 4 * ONE, deep));
    water = select(fresh, water, sea);
    let frozen = fade(0, ONE, -temperature(cell) - select(4, 9, sea) * ONE + 3 * noise);
    water = blend3(water, vec3i(206, 222, 236), frozen);
    // The floor shows through shallow water.
    let floor = times(gain.y - ONE, ONE / 8 + (ONE - ramp(0, 7 * ONE, deep)) / 4);
    water = (water * (ONE * 3 / 4 + shadow / 4 + floor)) >> vec3u(8u);

    // The share of the cell under water, so that shores are not jagged.
    let span = clamp((abs(rise.x) + abs(rise.y)) >> 1u, 2, 1 << 17u);
    let shore = ONE - ramp(-span / 2, span / 2, level);
    let covered = select(max(unpack_pair(river(cell)).x, shore), max(shore, HALF), sea);
    put_result(cell, pack_bytes(vec4i((blend3(land, water, covered) + 8) >> vec3u(4u), 255)));
}
