// Samples a field onto another grid with a Catmull-Rom cubic. Shrinking by more than half needs `halve` first.

#read source
#write result

// Between v.y at t = 0 and v.z at t = ONE.
fn cubic(v: vec4i, t: i32) -> i32 {
    let bend = blend((v.y - v.x) - (v.z - v.y), (v.z - v.y) - (v.w - v.z), t);
    return blend(v.y, v.z, t) + (mul12(mul12(bend, t), ONE - t) >> 1u);
}

fn run(cell: vec2i) {
    let at = position_on(frames.source, cell);
    let corner = at >> vec2u(12u);
    let t = at & vec2i(ONE - 1);
    var rows: vec4i;
    #unroll y in 0..4
    let line = corner + SOUTH * (y - 1);
    rows[y] = cubic(vec4i(source(line - EAST), source(line), source(line + EAST), source(line + 2 * EAST)), t.x);
    #end
    put_result(cell, cubic(rows, t.y));
}
