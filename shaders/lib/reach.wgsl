// Finds the nearest stretch of a river.

#use lib/table
// On the world grid: where a cell's list of river segments starts, above LENGTH_BITS of its length.
#read bins
#read lists
// RECORD_WORDS for each segment.
#read segments

// No offset from a segment is longer, in Q12 cells, so that its products fit 32 bits.
const MAX_OFFSET = 32000;

// A river, seen from one place. Lengths are in Q12 cells of the world grid.
struct Reach {
    // From the bank: below zero in the water.
    gap: i32,
    // To the middle of the river.
    toward: vec2i,
    half_width: i32,
    level: i32,
    bed: i32,
    drained: i32,
}

// Among the segments of `bin`. The gap is at most `furthest`, and the rest means nothing if it is that.
fn nearest_reach(at: vec2i, bin: i32, furthest: i32) -> Reach {
    let world = frames.bins.world * ONE;
    var gap = furthest;
    var found = vec2i(0);
    var toward = vec2i(0);
    var along_found = 0;
    for (var entry = 0; entry < (bin & ((1 << u32(LENGTH_BITS)) - 1)); entry++) {
        let words = texel_of_word(RECORD_WORDS * lists_texel(texel_of_word((bin >> u32(LENGTH_BITS)) + entry)));
        let start = vec2i(segments_texel(words), segments_texel(words + EAST));
        let heading = unpack_pair(segments_texel(words + 2 * EAST));
        let size = unpack_pair(segments_texel(words + 3 * EAST));
        let offset = clamp(wrapped(at - start + world / 2, world) - world / 2, vec2i(-MAX_OFFSET), vec2i(MAX_OFFSET));
        let along = clamp(dot(offset, heading) >> 12u, 0, size.x);
        let own_toward = ((heading * along) >> vec2u(12u)) - offset;
        let own_gap = ilength(own_toward) - size.y;
        if own_gap < gap {
            gap = own_gap;
            found = words;
            toward = own_toward;
            along_found = along;
        }
    }
    let size = max(unpack_pair(segments_texel(found + 3 * EAST)), vec2i(1));
    let level = lerp_q12(segments_texel(found + 4 * EAST), segments_texel(found + 5 * EAST), divide(along_found * ONE, size.x));
    return Reach(gap, toward, size.y, level, level - segments_texel(found + 6 * EAST), segments_texel(found + 7 * EAST));
}
