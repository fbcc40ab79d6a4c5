// Keeps what lies on land, and is zero at sea.

#read source
#read height
#write result

fn run(cell: vec2i) {
    put_result(cell, select(0, source(cell), height(cell) > 0));
}
