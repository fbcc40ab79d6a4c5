// What covers a planet: its biome, its splat weights and its colour before lighting. Colours come from the palette.

#use lib/biome
#read height
#read slope
#read marks
#read tone
#read temperature
#read rain
// RGB, then the biome.
#write albedo
#write splat
// A Q12 pair: the share of the cell that the sea covers, and the share of the colour that shines by itself.
#write finish
#cells 16

struct Params {
    // Four stops each, from dark to pale and from shallow to deep.
    soil: array<vec4i, 4>,
    sea: array<vec4i, 4>,
    // Dry grass, lush grass, cold forest, warm forest.
    plants: array<vec4i, 4>,
    rock: vec4i,
    ice: vec4i,
    crack: vec4i,
    plain: vec4i,
    life: i32,
    // Whether the sea and the cracks are lava.
    molten: i32,
    // Ice lies where it is colder than this.
    frost: i32,
}

fn along(stops: array<vec4i, 4>, share: i32) -> vec3i {
    let t = clamp(3 * share - vec3i(0, ONE, 2 * ONE), vec3i(0), vec3i(ONE));
    return lerp3_q12(lerp3_q12(lerp3_q12(stops[0].xyz, stops[1].xyz, t.x), stops[2].xyz, t.y), stops[3].xyz, t.z);
}

fn scaled(colour: vec3i, gain: i32) -> vec3i {
    return (colour * gain) >> vec3u(12u);
}

fn run(cell: vec2i) {
    let level = height(cell);
    let mark = unpack_bytes(marks(cell)) * 16;
    let crest = mark.z - HALF;
    let noise = unpack_pair(tone(cell)).x;
    let inland = unpack_pair(tone(cell)).y;
    let steep = ilength(unpack_pair(slope(cell)));
    let warmth = temperature(cell) + 4 * noise;
    let thirst_mm = 280 + clamp((warmth * 36) >> 12u, -120, 2000);
    let moisture = log_two(max(rain(cell) >> 12u, 1)) - log_two(thirst_mm) + noise - crest / 2;

    var colour = along(p.soil, HALF + noise / 2 + crest / 6 + clamp(inland, -2 * ONE, 2 * ONE) / 10);
    colour = lerp3_q12(colour, scaled(p.plain.xyz, ONE + noise / 4), mark.w);
    let alive = mul_q12(p.life, smoothstep_q12(-9 * ONE, 0, warmth));
    colour = lerp3_q12(colour, p.rock.xyz, mul_q12(p.life, ONE - smoothstep_q12(-2 * ONE, 14 * ONE, warmth)) * 3 / 4);
    let grass = mul_q12(alive, smoothstep_q12(-ONE * 5 / 2, -ONE / 2, moisture));
    let forest = mul_q12(alive, smoothstep_q12(-ONE / 2, ONE, min(moisture, (warmth + ONE) / 4)));
    colour = lerp3_q12(colour, lerp3_q12(p.plants[0].xyz, p.plants[1].xyz, ramp(-ONE * 5 / 4, ONE / 3, moisture)), grass);
    let canopy = lerp3_q12(p.plants[2].xyz, p.plants[3].xyz, ramp(4 * ONE, 24 * ONE, warmth));
    colour = lerp3_q12(colour, scaled(canopy, ONE - noise / 5), forest);
    let rock = smoothstep_q12(ONE / 12, ONE * 2 / 5, steep + noise / 16 - forest / 12);
    colour = lerp3_q12(colour, scaled(p.rock.xyz, ONE + noise / 5), rock * 3 / 4);
    colour = lerp3_q12(colour, p.soil[3].xyz + 24, mul_q12(mark.y, ONE * 3 / 4 - mark.w * 3 / 8));
    let snow = smoothstep_q12(-ONE, 2 * ONE, p.frost - warmth + 5 * crest - 6 * min(steep, ONE));
    colour = lerp3_q12(colour, p.ice.xyz, snow);
    colour = lerp3_q12(colour, p.crack.xyz, mul_q12(mul_q12(mark.x, mark.x), p.crack.w));

    // Water darkens with depth. Lava is hottest at its shores and along the seams of its crust.
    let deep = ramp(3 * ONE, 12 * ONE + HALF, log_two(1 + (max(-level, 0) >> 12u)));
    let heat = max(ONE * 3 / 4 - deep * 3 / 4, ONE / 5 + crest + max(crest - ONE / 4, 0)) + noise / 6;
    // Only warm water is clear enough to be turquoise.
    let murk = clamp(HALF - (warmth >> 6u) - noise / 3, 0, HALF);
    var sea = along(p.sea, select(lerp_q12(deep + noise / 24, ONE, murk), ONE - heat, p.molten != 0));
    let frozen = smoothstep_q12(0, ONE, p.frost - 5 * ONE - warmth - 7 * crest);
    sea = lerp3_q12(sea, scaled(p.ice.xyz, ONE * 15 / 16 - max(crest, 0) / 8) + vec3i(-6, 0, 4), frozen);

    // The share of the cell under the sea, so that shores are not jagged.
    let rise = abs(height(cell + EAST) - height(cell - EAST)) + abs(height(cell + SOUTH) - height(cell - SOUTH));
    let span = clamp(rise >> 10u, 1, 1 << 16u);
    let wet = level <= 0;
    let covered = select(0, ONE - ramp(-span, span, level >> 8u), SEAS != 0);
    // Ground near lava glows with it.
    let embers = p.molten * max(mark.x, (ONE - smoothstep_q12(0, ONE / 4, inland)) / 3);
    colour = lerp3_q12(colour, along(p.sea, ONE - embers * 2 / 3), smoothstep_q12(0, HALF, embers));
    colour = lerp3_q12(colour, sea, covered);

    var biome = biome_of(warmth, select(-2 * ONE, moisture, grass > ONE / 8), forest > HALF);
    biome = select(biome, ROCK, rock > HALF || (p.life == 0 && biome == TUNDRA));
    biome = select(biome, ICE, snow > HALF);
    put_albedo(cell, pack_bytes(vec4i(colour, select(biome, SEA, wet))));
    put_splat(cell, splat_of(select(max(grass, forest), 0, wet), rock, select(snow, frozen, wet)));
    put_finish(cell, pack_pair(vec2i(mul_q12(covered, ONE - frozen), p.molten * max(covered, smoothstep_q12(0, HALF, embers)))));
}
