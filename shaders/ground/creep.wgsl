// Soil creeps, which is diffusion, and loose ground slides to its angle of rest. Bare rock stands.

#use lib/slope
#read height
#window height 1 1
#read soil
#write result
#cells 32

struct Params {
    // The greatest stable drop of loose ground to the east, to the south and along a diagonal.
    stable: vec3i,
    // The share of the way to the mean of its neighbours that soil goes.
    creep: i32,
}

// Rock stands this many times as steep, less one.
const ROCK_STRENGTH = 3 * ONE;

fn shortcut(cell: vec2i) -> bool {
    let level = height(cell);
    if level < CALM_DEPTH {
        put_result(cell, level);
    }
    return level < CALM_DEPTH;
}

fn run(cell: vec2i) {
    let level = height_near(cell, vec2i(0));
    let loose = smoothstep_q12(-ONE / 4, ONE / 5, soil(cell));
    // At the edge of the map, ground moves only along it.
    let free = inside(cell, frames.height.world, 1) == cell;
    var slid = 0;
    var rises = 0;
    #unroll tap in 0..9
    const step = vec2i(tap % 3, tap / 3) - 1;
    if tap != 4 {
        let stable = mul12(p.stable[select(abs(step.y), 2, step.x * step.y != 0)], ONE + mul_q12(ONE - loose, ROCK_STRENGTH));
        let rise = select(0, height_near(cell, step) - level, all(free | (step == vec2i(0))));
        slid += rise - clamp(rise, -stable, stable);
        rises += select(2 * rise, rise, step.x * step.y != 0) >> 2u;
    }
    #end
    put_result(cell, level + (slid >> 3u) + mul12(rises, mul_q12(p.creep, loose) / 3));
}
