// Keeps what lies on one side of the shore, and is zero on the other.

#read source
#read height
#write result

struct Params {
    land: i32,
}

fn run(cell: vec2i) {
    put_result(cell, select(0, source(cell), (height(cell) > 0) == (p.land != 0)));
}
