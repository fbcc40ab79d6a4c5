// A cell's climate in one word. Its class is the last byte.

struct Climate {
    // Its place in `CLASSES` of src/kernels/koppen.rs.
    id: i32,
    // The warmest month, from -16 to 48 degrees C.
    summer: i32,
    // Rain against the limit of dry climates, in doublings from -4 to 4. Steppe begins at 0, and desert at -1.
    moisture: i32,
    // From 0 where every month has rain, to ONE where one has none.
    drought: i32,
}

fn word_of_climate(climate: Climate) -> i32 {
    let summer = clamp((climate.summer >> 9u) + 128, 0, 511);
    let moisture = clamp((climate.moisture >> 6u) + 256, 0, 511);
    return summer | (moisture << 9u) | (min(climate.drought >> 6u, 63) << 18u) | (climate.id << 24u);
}

fn climate_of(word: i32) -> Climate {
    return Climate(word >> 24u, ((word & 511) - 128) << 9u, (((word >> 9u) & 511) - 256) << 6u, ((word >> 18u) & 63) << 6u);
}
