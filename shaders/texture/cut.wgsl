// The heights of one texture of a sheet, as a field of their own.

#read relief
#write result
#cells 16

struct Params {
    origin: vec2i,
}

fn run(cell: vec2i) {
    put_result(cell, relief_texel(p.origin + cell) >> 8u);
}
