// Takes zone ids off the water. Only a road crosses it, and never the sea.

#read ids
#read height
#read depth
#write result

struct Params {
    road: i32,
}

fn run(cell: vec2i) {
    let id = ids(cell) & 255;
    put_result(cell, select(0, id, height(cell) > 0 && (depth(cell) <= 0 || id == p.road)));
}
