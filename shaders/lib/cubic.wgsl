// Catmull-Rom samples of the field `source`.

#read source

// Between v.y at t = 0 and v.z at t = ONE.
fn cubic(v: vec4i, t: i32) -> i32 {
    let bend = lerp_q12((v.y - v.x) - (v.z - v.y), (v.z - v.y) - (v.w - v.z), t);
    return lerp_q12(v.y, v.z, t) + (mul12(mul12(bend, t), ONE - t) >> 1u);
}

fn cubic_at(at: vec2i) -> i32 {
    let corner = at >> vec2u(12u);
    let t = at & vec2i(ONE - 1);
    var rows: vec4i;
    #unroll y in 0..4
    let line = corner + SOUTH * (y - 1);
    rows[y] = cubic(vec4i(source(line - EAST), source(line), source(line + EAST), source(line + 2 * EAST)), t.x);
    #end
    return cubic(rows, t.y);
}
