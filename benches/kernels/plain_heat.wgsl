// shaders/core/heat.wgsl, for one cell and one step.

#read source
#write result

struct Params {
    alpha_q16: i32,
}

fn run(cell: vec2i) {
    let own = source(cell);
    let across = mul16(source(cell - EAST) - own, p.alpha_q16) + mul16(source(cell + EAST) - own, p.alpha_q16);
    let down = mul16(source(cell - SOUTH) - own, p.alpha_q16) + mul16(source(cell + SOUTH) - own, p.alpha_q16);
    put_result(cell, own + across + down);
}
