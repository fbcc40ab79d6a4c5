// Keeps the part of a mask that lies inside a ring.

#use lib/strokes
#read so_far
#write result

struct Params {
    step_q8: vec2i,
    half_edge: i32,
}

fn run(cell: vec2i) {
    let away = nearest_stroke(cell, 0, vec2i(0)).away;
    put_result(cell, mul_q12(so_far(cell), ONE - smoothstep_q12(-p.half_edge, p.half_edge, away)));
}
