// Paints shapes over a picture of premultiplied RGBA. Each pixel walks the list of its own square.
//
// A shape is two words, then its parts. The first word has the parts' length in its low bits, then the STROKED bit, and
// from WINDING_SHIFT the winding number at the square's north-west corner. The second is the colour.

#use lib/table
#read canvas
// Where each square's list begins, then the lists.
#read table
#write result

struct Params {
    first: vec2i,
    columns: i32,
    // Whether colours are ids, which are not blended: a pixel takes one if it is half covered.
    ids: i32,
}

fn word(index: i32) -> i32 {
    return table_texel(texel_of_word(index));
}

// The area of a pixel that is east of an edge, in Q16, and below zero if the edge runs north. Places are Q8.
fn east_of(start: vec2i, end: vec2i) -> i32 {
    let rows = clamp(vec2i(start.y, end.y), vec2i(0), vec2i(256));
    let rise = max(abs(end.y - start.y), 1);
    let shares = min(abs(rows - start.y), vec2i(rise)) * (end.x - start.x);
    let xs = start.x + vec2i(divide(shares.x, rise), divide(shares.y, rise));
    let span = vec2i(min(xs.x, xs.y), max(xs.x, xs.y) + 1);
    // The integral of the share of the pixel that is west of x.
    let inside = clamp(span, vec2i(0), vec2i(256));
    let west = inside * inside + 512 * max(span - 256, vec2i(0));
    return (rows.y - rows.x) * (256 - divide(west.y - west.x, 2 * (span.y - span.x)));
}

// How much of a pixel a segment covers, in Q8. The pixel is taken as a band, so thin lines fade and do not break.
fn under_segment(index: i32, pixel: vec2i) -> i32 {
    let toward = unpack_pair(word(index + 1));
    let size = unpack_pair(word(index + 2));
    let taper = unpack_pair(word(index + 3));
    let shift = u32(taper.y);
    let offset = ((pixel * 64 + 32) >> vec2u(shift)) - unpack_pair(word(index));
    let along = clamp((dot(offset, toward) + HALF) >> 12u, 0, size.x);
    let away = ilength(offset - ((toward * along + HALF) >> vec2u(12u)));
    let half_width = size.y + ((taper.x * along) >> 8u);
    let sides = clamp(((vec2i(half_width, -half_width) - away) << vec2u(shift + 2u)) + 128, vec2i(0), vec2i(256));
    return sides.x - sides.y;
}

fn run(cell: vec2i) {
    let square = (cell >> vec2u(u32(SIDE_BITS))) - p.first;
    let pixel = cell & vec2i((1 << u32(SIDE_BITS)) - 1);
    let bin = square.y * p.columns + square.x;
    let end = word(bin + 1);
    var colour = unpack_bytes(canvas(cell));
    var index = word(bin);
    while index < end {
        let header = word(index);
        let paint = unpack_bytes(word(index + 1));
        let first = index + 2;
        index = first + (header & (STROKED - 1));
        let strokes = select(index, first, (header & STROKED) != 0);
        var area = (header >> u32(WINDING_SHIFT)) << 16u;
        for (var at = first; at < strokes; at += 2) {
            area += east_of(unpack_pair(word(at)) - pixel * 256, unpack_pair(word(at + 1)) - pixel * 256);
        }
        var cover = min((abs(area) + 128) >> 8u, 256);
        for (var at = strokes; at < index; at += 4) {
            cover = max(cover, under_segment(at, pixel));
        }
        cover = select(cover, select(0, 256, cover >= 128), p.ids != 0);
        // Rounded after every shape, so that it does not matter where one dispatch ends and the next begins.
        let opacity = cover * (paint.w + (paint.w >> 7u));
        colour += ((vec4i(paint.xyz, 255) - colour) * opacity + 32768) >> vec4u(16u);
    }
    put_result(cell, pack_bytes(colour));
}
