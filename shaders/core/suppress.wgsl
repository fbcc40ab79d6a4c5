// Heat suppression (Damari): H = raw * (1 - strength * min(1, T)), where T is the diffused copy of raw. All Q16.

#read raw
#read heat
#write result

struct Params {
    strength: i32,
}

fn run(cell: vec2i) {
    let kept_q16 = 65536 - mul12(min(heat(cell), 65536), p.strength);
    put_result(cell, (mul12(raw(cell), kept_q16) + 8) >> 4u);
}
