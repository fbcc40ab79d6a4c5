// The warmth and rain of a cell, from those of the country around it and its own height.

// Degrees C at sea level.
#sample sea_level
// The rain on the world grid's ground, and the height of that ground.
#read broad_rain
#read broad_height
#read height
// Q16 noise, for all that the model does not know. It frays the borders between climates.
#read mottle
#write temperature
#write rain
#cells 16

struct Params {
    lapse_c_per_m_q20: i32,
}

// Rain doubles with this much height over the country around, up to a limit either way.
const DOUBLING_M = 2000;
const MAX_RISE_M = 1500;

fn run(cell: vec2i) {
    let level = max(height(cell), 0);
    let noise = mottle(cell) >> 4u;
    put_temperature(cell, sea_level_under(cell) - (mul16(level, p.lapse_c_per_m_q20) >> 4u) - noise);
    let rise = clamp(level - max(broad_height(cell), 0), -MAX_RISE_M * ONE, MAX_RISE_M * ONE);
    let gain = power_two(12 * ONE + divide(rise, DOUBLING_M) + noise / 2);
    put_rain(cell, mul12(max(broad_rain(cell), 0), gain));
}
