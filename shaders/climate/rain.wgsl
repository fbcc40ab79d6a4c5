// Rain, from the moisture that the wind brings.
//
// Each cell follows the wind backward along three paths: straight, and veering to either side as it does with the
// seasons. Sea on the path gives moisture; land takes it slowly, and every climb wrings more out, which leaves a
// shadow behind ranges. What arrives falls at the rate of its latitude, faster where the air rises.

// Smoothed heights, with the sea at zero.
#sample relief
// The share of each cell that is sea.
#read sea
#read east
#read south
// Millimetres a year from saturated air over level ground.
#read rate
// The share of its moisture that air loses over one cell of land, in Q16.
#read drying_q16
#write result

struct Params {
    // The share of what air lacks that it takes up over one cell of sea.
    uptake: i32,
}

// Air keeps 1/e of its moisture after climbing this far.
const WRING_M = 3400;

fn rain_along(cell: vec2i, veer: i32) -> i32 {
    var at = cell * ONE;
    var level = relief(cell);
    var arrives = ONE;
    var moisture = 0;
    var lift = 0;
    for (var step = 0; step < 36; step++) {
        let here = nearest(at);
        let wind = vec2i(east(here), south(here));
        let turned = wind + ((vec2i(-wind.y, wind.x) * veer) >> vec2u(12u));
        let cells = 1 + step / 8;
        let size = max(ilength(turned), 256);
        at = wrapped(at - cells * vec2i(divide(turned.x * ONE, size), divide(turned.y * ONE, size)), frames.here.world * ONE);
        let climb = level - relief_at(at);
        level -= climb;
        lift += climb * max(6 - step, 0) / 8;
        let taken = mul_q12(arrives, mul_q12(min(cells * p.uptake, ONE), sea(here)));
        let dried = mul_q12((cells * drying_q16(here)) >> 4u, ONE - sea(here)) + max(climb, 0) / WRING_M;
        moisture += taken;
        arrives = mul_q12(arrives - taken, max(ONE - dried, 0));
    }
    moisture += arrives * 2 / 3;
    return mul_q12(moisture, clamp(ONE + lift / 400, ONE * 2 / 3, 3 * ONE));
}

fn run(cell: vec2i) {
    var share = 0;
    for (var path = -1; path < 2; path++) {
        share += rain_along(cell, path * 2900);
    }
    put_result(cell, mul12(rate(cell), share / 3 + ONE / 24));
}
