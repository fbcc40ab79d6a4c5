// Finds the coast: the cells where the 3x3 kernel with 8 in the centre and -1 around it is negative. These are the sea
// cells that touch land. Above zero is land. The result is packed as `distance_pack` packs it.

#read land
#write result

// Whether there is land at a cell, or just east or west of it.
fn beside(cell: vec2i) -> u32 {
    return u32(max(land(cell), max(land(cell - EAST), land(cell + EAST))) > 0);
}

fn run(word: vec2i) {
    let first = frames.land.origin + word * vec2i(1, 32);
    let count = u32(min(32, frames.land.size.y - 32 * word.y));
    var sea = 0u;
    var near = 0u;
    for (var row = 0u; row < count; row++) {
        let cell = first + SOUTH * i32(row);
        sea |= u32(land(cell) <= 0) << row;
        near |= beside(cell) << row;
    }
    let beyond = beside(first - SOUTH) | (beside(first + SOUTH * i32(count)) << (count - 1u));
    put_result(word, i32(sea & (near | (near << 1u) | (near >> 1u) | beyond)));
}
