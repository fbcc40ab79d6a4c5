// first * a + second * b + offset, kept between two limits.

#read first
#read second
#write result
#cells 16

struct Params {
    weights: vec2i,
    limits: vec2i,
    offset: i32,
}

fn run(cell: vec2i) {
    let sum = mul12(first(cell), p.weights.x) + mul12(second(cell), p.weights.y) + p.offset;
    put_result(cell, clamp(sum, p.limits.x, p.limits.y));
}
