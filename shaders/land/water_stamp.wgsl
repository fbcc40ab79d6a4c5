// Overwrites the cells under river lines with the values that the host settled for them.

// RECORD_WORDS for each cell: its texel (two words), bed, depth and area drained.
#read stamps
// Added to the bed. It has the texels of what is written, or only one.
#read lowered
#read ground
#write height
#write depth
#write flow

struct Params {
    // Where the first texel lies in `ground`.
    origin: vec2i,
    count: i32,
}

fn run(slot: vec2i) {
    let words = slot * vec2i(RECORD_WORDS, 1);
    let texel = vec2i(stamps_texel(words), stamps_texel(words + EAST));
    // Past the end of `ground`, which then spans a wrapped side, it goes on from the start.
    let beneath = (texel + p.origin) % frames.ground.size;
    // A river's line ends a little way out to sea, where its bed would be a wall on the floor.
    let is_offshore = SPARES_SEA != 0 && ground_texel(beneath) < min(stamps_texel(words + 2 * EAST), -HALF);
    if slot.y * frames.here.size.x + slot.x < p.count && !is_offshore {
        put_height_texel(texel, stamps_texel(words + 2 * EAST) + lowered_texel(min(texel, frames.lowered.size - 1)));
        put_depth_texel(texel, stamps_texel(words + 3 * EAST));
        put_flow_texel(texel, stamps_texel(words + 4 * EAST));
    }
}
