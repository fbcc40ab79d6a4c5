// Ground creeps down the banks that erosion has steepened, the faster the more it has. Droplets hardly wear a divide, so
// long erosion would leave fins and needles. A cliff of the original stays. What one cell gives, another gets.

#use lib/slope
#read height
#read original
#write result
#cells 16

struct Params {
    spacing: Spacing,
}

// The share of the added drop that moves to a neighbour, for each unit of added slope.
const CREEP_Q16 = 7000;
// The greatest share. A diagonal takes a quarter as much, so a cell that gives to all eight does not end below them.
const MOST_Q16 = 10000;

fn run(cell: vec2i) {
    let level = height(cell);
    let first_level = original(cell);
    var gained = 0;
    #unroll tap in 0..9
    const step = vec2i(tap % 3, tap / 3) - 1;
    if tap != 4 {
        let rise = height(cell + step) - level;
        let added = clamp(rise - (original(cell + step) - first_level), min(rise, 0), max(rise, 0));
        let slopes = slope_of(p.spacing, vec2i(abs(added)));
        // A diagonal is about 4/3 as long as the mean of the sides.
        let slope = select(slopes[abs(step.y)], (3 * (slopes.x + slopes.y)) >> 3u, step.x * step.y != 0);
        gained += mul16(added, min(mul_q12(slope, CREEP_Q16), MOST_Q16) >> u32(2 * abs(step.x * step.y)));
    }
    #end
    put_result(cell, level + gained);
}
