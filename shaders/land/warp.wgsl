// Pushes a field about by a cell or so. Valleys that follow the rows and columns of one rung then do not on the next.

#use lib/grain
#use lib/cubic
#write result
#cells 16

struct Params {
    key: u32,
    // About how far, in cells of the source.
    reach: i32,
}

fn push(key: u32, cell: vec2i) -> i32 {
    return grain(key, cell, 4u) * 2 + grain(key + 1u, cell, 3u) * 3 / 2 + grain(key + 4u, cell, 2u) / 2;
}

fn run(cell: vec2i) {
    put_result(cell, cubic_at(position_on(frames.source, cell) + ((vec2i(push(p.key, cell), push(p.key + 2u, cell)) * p.reach) >> vec2u(13u))));
}
