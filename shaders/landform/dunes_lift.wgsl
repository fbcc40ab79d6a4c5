// The sand that the wind lifts from each cell. It lifts more from high and rising ground, and none in a dune's shadow.
// Heights are in Q12 widths of a cell.

#use lib/wind
#read sand
// The height of the shadow, which grows by a cell in each step.
#read old_shadow
#write lifted
#write shadow
#cells 32

struct Params {
    wind: Wind,
    // The fall of a shadow over one step of the wind.
    fall: i32,
    // What is lifted from any sand, and the shares of its depth, of the square of that and of its rise that are added.
    rates: vec4i,
}

// No more than this share of a cell's sand leaves it at once.
const MAX_SHARE = 2400;

fn run(cell: vec2i) {
    let depth = sand(cell);
    let sands = vec3i(sand(cell - p.wind.way * EAST), sand(cell - p.wind.way * SOUTH), sand(cell - p.wind.way));
    let shadows = vec3i(old_shadow(cell - p.wind.way * EAST), old_shadow(cell - p.wind.way * SOUTH), old_shadow(cell - p.wind.way));
    let own_shadow = blown(p.wind, max(sands, shadows)) - p.fall;
    let wanted = p.rates.x + mul12(depth, p.rates.y + mul12(depth, p.rates.z)) + mul12(depth - blown(p.wind, sands), p.rates.w);
    put_lifted(cell, mul12(clamp(wanted, 0, mul12(depth, MAX_SHARE)), ramp(0, p.fall * 2 / 3, depth - own_shadow)));
    put_shadow(cell, own_shadow);
}
