// Sand that is too steep slides, and all of it spreads a little across the wind. Heights are in Q12 widths of a cell.
// Both cells beside a face work out the same flux through it, so no sand is made or lost.

#read sand
#write result
#cells 32

struct Params {
    // A unit vector across the wind, and the share of the slope along it that moves.
    across: vec2i,
    spread: i32,
    // The slope at which sand rests.
    repose: i32,
}

// The shares of any slope and of its excess that move. With `spread`, they must stay near a quarter.
const CREEP = 30;
const SLIDE = 980;

// From the first cell to the second. `sideways` is the fall along their face, and `across` has the axis of the face first.
fn flux(first: i32, second: i32, sideways: i32, across: vec2i) -> i32 {
    let fall = clamp(vec2i(first - second, sideways / 4), vec2i(-4 * ONE), vec2i(4 * ONE));
    let slope = max(ilength(fall), p.repose);
    let share = CREEP + divide((slope - p.repose) * SLIDE, slope);
    let spread = mul_q12(mul_q12(dot(fall, across) >> 12u, across.x), p.spread);
    return clamp(mul12(fall.x, share) + spread, -second / 4, first / 4);
}

fn run(cell: vec2i) {
    var rows: array<vec3i, 3>;
    #unroll y in 0..3
    let middle = cell + (y - 1) * SOUTH;
    rows[y] = vec3i(sand(middle - EAST), sand(middle), sand(middle + EAST));
    #end
    let own = rows[1].y;
    let southward = rows[0] - rows[2];
    let eastward = vec3i(rows[0].x - rows[0].z, rows[1].x - rows[1].z, rows[2].x - rows[2].z);
    let along_x = flux(rows[1].x, own, southward.x + southward.y, p.across) - flux(own, rows[1].z, southward.y + southward.z, p.across);
    let along_y = flux(rows[0].y, own, eastward.x + eastward.y, p.across.yx) - flux(own, rows[2].y, eastward.y + eastward.z, p.across.yx);
    put_result(cell, own + along_x + along_y);
}
