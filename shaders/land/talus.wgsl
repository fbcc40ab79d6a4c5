// Rock steeper than its angle of rest slides to its eight neighbours. What one cell gives, another gets.

#read height
#write result
#cells 16

struct Params {
    // The greatest stable drop to the east, to the south and along a diagonal.
    stable: vec3i,
}

// The share of the drop beyond the stable one that slides to a neighbour in a step. Under 1/9, so that a cell that gives
// to all eight does not end below them.
const SLIDE_Q16 = 7000;

fn run(cell: vec2i) {
    let level = height(cell);
    var gained = 0;
    #unroll tap in 0..9
    const step = vec2i(tap % 3, tap / 3) - 1;
    if tap != 4 {
        let stable = p.stable[select(abs(step.y), 2, step.x * step.y != 0)];
        let rise = height(cell + step) - level;
        gained += mul16(rise - clamp(rise, -stable, stable), SLIDE_Q16);
    }
    #end
    put_result(cell, level + gained);
}
