// Distance to the coast in Q8 cells, positive on land and negative at sea, from its exact square.
// Coast cells lie in the sea, so half a cell is taken off to put zero on the shoreline.

#read squared
#read land
#write result
#cells 16

fn run(cell: vec2i) {
    let square = squared(cell);
    // As many extra bits as the square leaves room for.
    let bits = min((countLeadingZeros(u32(square)) - 2u) >> 1u, 8u);
    let distance_q8 = isqrt(square << (2u * bits)) << (8u - bits);
    put_result(cell, select(-distance_q8, distance_q8, land(cell) > 0) - 128);
}
