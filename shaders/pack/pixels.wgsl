// Packs a layer of whole numbers, CELL_BYTES to a cell. If ENCODED, they are PNG's: high byte first, less Paeth's
// prediction. An invocation takes four columns of ROWS cells.

#read source
#write packed
#write extremes

struct Params {
    // The tile's first cell, its size, and the cells of the image to its west and north: 0 or 1.
    corner: vec2i,
    size: vec2i,
    margin: vec2i,
    // A word is kept within `range`, and then scaled.
    range: vec2i,
    times: i32,
    plus: i32,
    shift: u32,
}

// Zero before the image begins. Past the tile's end its last cell repeats.
fn pixel(at: vec2i) -> i32 {
    let stored = source(p.corner + min(at, p.size - 1));
    var word = (clamp(stored, p.range.x, p.range.y) * p.times + p.plus) >> p.shift;
    if ENCODED != 0 && CELL_BYTES == 2 {
        word = (word >> 8u) | (word << 8u);
    }
    return select(0, word, all(at >= -p.margin));
}

// The neighbour nearest to left + up - corner.
fn paeth(left: vec4i, up: vec4i, corner: vec4i) -> vec4i {
    let from_left = abs(up - corner);
    let from_up = abs(left - corner);
    let from_corner = abs(left + up - 2 * corner);
    return select(corner, select(up, left, from_left <= from_up), min(from_left, from_up) <= from_corner);
}

fn run(group: vec2i) {
    let first = group * vec2i(4, ROWS);
    var least = vec4i(255);
    var greatest = vec4i(0);
    // A row of four pixels, after the one to their west.
    var above: array<i32, 5>;
    #unroll X in 0..5
        above[X] = pixel(first + vec2i(X - 1, -1));
    #end
    for (var y = first.y; y < first.y + ROWS; y++) {
        var row: array<i32, 5>;
        var bytes: array<vec4i, 4>;
        row[0] = pixel(vec2i(first.x - 1, y));
        #unroll X in 0..4
            row[X + 1] = pixel(vec2i(first.x + X, y));
            bytes[X] = unpack_bytes(row[X + 1]);
            least = min(least, bytes[X]);
            greatest = max(greatest, bytes[X]);
            bytes[X] -= ENCODED * paeth(unpack_bytes(row[X]), unpack_bytes(above[X + 1]), unpack_bytes(above[X]));
        #end
        above = row;
        #unroll WORD in 0..CELL_BYTES
            var word = 0;
            #unroll BYTE in 0..4
                const AT = 4 * WORD + BYTE;
                word |= (bytes[AT / CELL_BYTES][AT % CELL_BYTES] & 255) << u32(8 * BYTE);
            #end
            put_packed_texel(vec2i(group.x * CELL_BYTES + WORD, y), word);
        #end
    }
    #unroll CHANNEL in 1..CELL_BYTES
        least.x = min(least.x, least[CHANNEL]);
        greatest.x = max(greatest.x, greatest[CHANNEL]);
    #end
    put_extremes_texel(vec2i(2 * group.x, group.y), least.x);
    put_extremes_texel(vec2i(2 * group.x + 1, group.y), greatest.x);
}
