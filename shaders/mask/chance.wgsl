// Keeps the part of a mask that is dry land, and not cleared for a pad or a road.

#read mask
#read height
#read depth
#read paved
#write result
#cells 32

fn run(cell: vec2i) {
    put_result(cell, select(0, mask(cell), height(cell) > 0 && depth(cell) == 0 && paved(cell) == 0));
}
