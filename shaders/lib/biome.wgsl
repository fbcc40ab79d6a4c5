// Whittaker biomes and splat weights. The host gives each biome's id as a constant.

// `moisture` is rain against what the warmth could evaporate, on a scale of doublings.
fn biome_of(warmth: i32, moisture: i32, wooded: bool) -> i32 {
    let tropical = warmth > 20 * ONE;
    let wet = moisture > ONE * 2 / 3;
    var forest = select(TEMPERATE_FOREST, TEMPERATE_RAINFOREST, moisture > ONE * 5 / 4);
    forest = select(forest, select(TROPICAL_SEASONAL_FOREST, TROPICAL_RAINFOREST, wet), tropical);
    forest = select(forest, BOREAL_FOREST, warmth < 6 * ONE);
    var open = select(select(GRASSLAND, SHRUBLAND, moisture < -ONE * 3 / 4), SAVANNA, tropical);
    open = select(open, select(COLD_DESERT, HOT_DESERT, warmth > 17 * ONE), moisture < -ONE * 7 / 4);
    open = select(open, TUNDRA, warmth < 2 * ONE);
    return select(open, forest, wooded);
}

// Four bytes that sum to 255. Snow lies over rock, rock over plants, and soil is the rest.
fn splat_of(plants: i32, rock: i32, snow: i32) -> i32 {
    let snow_weight = mul_q12(snow, 255);
    let rock_weight = mul_q12(rock, 255 - snow_weight);
    let plant_weight = mul_q12(plants, 255 - snow_weight - rock_weight);
    return pack_bytes(vec4i(255 - snow_weight - rock_weight - plant_weight, plant_weight, rock_weight, snow_weight));
}
