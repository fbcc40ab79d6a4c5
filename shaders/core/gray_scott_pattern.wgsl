// Takes B out of a Gray-Scott state, as Q16.

#read source
#write result
#cells 16

fn run(cell: vec2i) {
    put_result(cell, i32(u32(source(cell)) >> 16u) * 2);
}
