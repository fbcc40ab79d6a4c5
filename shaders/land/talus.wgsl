// Rock steeper than its angle of rest slides to its eight neighbours. What one cell gives, another gets.

#read height
#write result
#cells 16

struct Params {
    // The greatest stable drop to the east, to the south and along a diagonal.
    stable: vec3i,
}

fn run(cell: vec2i) {
    let level = height(cell);
    var gained = 0;
    #unroll tap in 0..9
    const step = vec2i(tap % 3, tap / 3) - 1;
    if tap != 4 {
        let stable = p.stable[select(abs(step.y), 2, step.x * step.y != 0)];
        let rise = height(cell + step) - level;
        gained += mul16(rise - clamp(rise, -stable, stable), 7000);
    }
    #end
    put_result(cell, level + gained);
}
