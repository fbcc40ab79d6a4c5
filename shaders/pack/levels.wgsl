// The samples of `height16`. A product gives each height's level or the one below, and a table says which.

#use lib/table
#read height
// For each level, the greatest height that has no higher one.
#read ceilings
#write result
#cells 32

struct Params {
    // The heights of the lowest and the highest level.
    range: vec2i,
    // Levels for each step of height.
    rate_q32: u32,
}

fn run(cell: vec2i) {
    let own = clamp(height(cell), p.range.x, p.range.y);
    let level = i32(mul_high(u32(own - p.range.x), p.rate_q32));
    put_result(cell, level + i32(own > ceilings_texel(texel_of_word(level))));
}
