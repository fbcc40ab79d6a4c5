// Raises the ground by one octave of hills, and frays the shore. Streams keep their beds, so their valleys deepen by as much.

#use lib/slope
#read height
// Q16 noise on the sphere, from about -1 to 1.
#read noise
// On the world grid: the mean height of all octaves, and the distance into a lake.
#sample hills
#sample lake_inset
#write result
#cells 16

struct Params {
    // The share of `hills` that is this octave's mean.
    mean: i32,
    // Its crests against that mean.
    crest: i32,
}

// Noise of 1 moves the shore by a cell, or by this many Q12 metres of height if that is less.
const MAX_SHORE_RISE = 150 * ONE;

fn run(cell: vec2i) {
    let level = height(cell);
    let varied = clamp(noise(cell) >> 4u, -ONE, ONE);
    let dry = ONE - ramp(-ONE, 0, lake_inset_under(cell));
    let mean = min(mul12(max(hills_under(cell), 0), mul_q12(p.mean, dry)), max(level, 0) / 2);
    let rises = abs(vec2i(height(cell + EAST) - height(cell - EAST), height(cell + SOUTH) - height(cell - SOUTH))) / 2;
    let rise = max(rises.x, rises.y);
    // Noise that far outweighed the slope would leave hollows, in which streams end.
    let uneven = min(mean * 3 / 2, rise * 5 / 2 + mean / 5);
    let fray = max(mul12(min(rise, MAX_SHORE_RISE), ONE - polar(cell)) - abs(level) / 3, 0);
    put_result(cell, level + mul12(mean, p.crest) + mul12(uneven + fray, varied));
}
