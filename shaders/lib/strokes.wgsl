// Finds the nearest side of a drawn shape. Lengths are in the units of `Strokes` in src/stages/strokes.rs.

#use lib/table
// For each square of cells: where its list starts, a bit for whether it is inside a ring, and LENGTH_BITS of length.
#read bins
// STROKE_WORDS for each, measured from the middle of its square, with north up.
#read strokes

// Further than anything that is listed.
const FAR = 1 << 15u;

// A shape, seen from one cell.
struct Nearest {
    // Below zero inside a ring.
    away: i32,
    level: i32,
    // The heights between which slopes from every side in reach leave the ground.
    floor: i32,
    ceiling: i32,
}

// Those slopes start `flat` from a side. They are the rise of a cutting and the fall of a bank over 16 units.
fn nearest_stroke(cell: vec2i, flat: i32, slopes: vec2i) -> Nearest {
    let side = 1 << u32(BIN_BITS);
    let bin = bins(cell >> vec2u(u32(BIN_BITS)));
    let here = (((2 * (cell & vec2i(side - 1)) + 1 - side) * p.step_q8) >> vec2u(9u)) * vec2i(1, -1);
    var found = Nearest(FAR, 0, -(1 << 30u), 1 << 30u);
    var is_inside = ((bin >> u32(LENGTH_BITS)) & 1) != 0;
    for (var entry = 0; entry < (bin & ((1 << u32(LENGTH_BITS)) - 1)); entry++) {
        let words = texel_of_word(STROKE_WORDS * ((bin >> u32(LENGTH_BITS + 1)) + entry));
        let offset = here - vec2i(strokes_texel(words), strokes_texel(words + EAST));
        let way_q14 = unpack_pair(strokes_texel(words + 2 * EAST));
        let size = strokes_texel(words + 3 * EAST);
        let ahead = dot(offset, way_q14) >> 14u;
        let left = (way_q14.x * offset.y - way_q14.y * offset.x) >> 14u;
        let along = clamp(ahead, 0, size);
        let away = ilength(vec2i(ahead - along, left));
        let level = lerp_q12(strokes_texel(words + 4 * EAST), strokes_texel(words + 5 * EAST), divide(along * ONE, size));
        let out = min(max(away - flat, 0), 1 << 13u);
        found.ceiling = min(found.ceiling, level + ((out * slopes.x) >> 4u));
        found.floor = max(found.floor, level - ((out * slopes.y) >> 4u));
        if away < found.away {
            // Bit 4 marks a ring. Its first and last corner have two bits each: 2 if it is sharp, and 1 if it turns right.
            let corners = strokes_texel(words + 6 * EAST);
            let corner = select(select(corners >> 2u, corners, ahead < 0) & 3, 0, ahead == along);
            is_inside = corners != 0 && select(left > 0, corner == 3, corner > 1);
            found.away = away;
            found.level = level;
        }
    }
    found.away = select(found.away, -found.away, is_inside);
    return found;
}
