// One octave of hills, as high as the country is rugged, and of coves and points along the shore.

#use lib/slope
#read height
#read old_unworn
// Q16 noise on the sphere, from about -1 to 1.
#read octave
// On the world grid.
#sample ruggedness
#sample lake_inset
#write result
#write unworn
#cells 16

struct Params {
    // The share of the ruggedness that this octave has.
    share: i32,
}

// What is added to the noise. Streams keep their beds, so their valleys deepen by as much.
const LIFT = ONE / 3;
// Noise of 1 moves the shore by this many cells.
const FRAY = ONE * 5 / 4;
// Q12 metres: the most rise over a cell that the shore is frayed by.
const MAX_SHORE_RISE = 150 * ONE;

fn run(cell: vec2i) {
    let level = height(cell);
    let noise = clamp(octave(cell) >> 4u, -ONE, ONE);
    let dry = ONE - ramp(-2 * ONE, -HALF, lake_inset_under(cell));
    // Low land has low hills, so that none of it sinks.
    let tallest = min(mul12(max(ruggedness_under(cell), 0), mul_q12(p.share, dry)), max(level, 0));
    let rises = abs(vec2i(height(cell + EAST) - height(cell - EAST), height(cell + SOUTH) - height(cell - SOUTH))) / 2;
    let fray = mul12(min(max(rises.x, rises.y), MAX_SHORE_RISE), FRAY);
    let added = mul12(tallest, noise + LIFT) + mul12(max(fray - abs(level) / 3, 0), noise);
    put_result(cell, level + added);
    put_unworn(cell, old_unworn(cell) + mul12(tallest, noise));
}
