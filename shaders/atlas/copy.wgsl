// Copies tiles into slots. A row of the table holds the slot, and the tile's origin in the source.

#use lib/atlas/slots
#read source
#write result

struct Params {
    slots: Slots,
}

fn run(cell: vec2i) {
    let at = row_and_pixel(p.slots, cell);
    put_result_texel(origin_of(p.slots, word(at.x, 0)) + at.yz, source_texel(unpack_pair(word(at.x, 1)) + at.yz));
}
