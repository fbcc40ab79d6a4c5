// Draws each texture of `source` on a square of `result`, repeated and averaged to fit, or cropped.

#use lib/texture/sheet
#read source
#write result

struct View {
    // The texture's first texel in `source`, and its side.
    source: vec2i,
    source_side: i32,
    // The first texel of the square.
    corner: vec2i,
    // The texture's pixels that the square shows along a side.
    span: i32,
    // Whether the first three bytes are a colour, which is averaged as light.
    is_colour: bool,
}

var<private> view: View;

fn prepare() {
    view = View(setting_pair(SOURCE), setting(SOURCE_SIDE), setting_pair(CORNER), setting(SPAN), setting(IS_COLOUR) != 0);
}

fn repeated(at: i32) -> i32 {
    return at - divide(at, view.source_side) * view.source_side;
}

fn draw(pixel: vec2i) {
    let first = vec2i(divide(pixel.x * view.span, side), divide(pixel.y * view.span, side));
    let box = max(vec2i(divide((pixel.x + 1) * view.span, side), divide((pixel.y + 1) * view.span, side)) - first, vec2i(1));
    // A very large box is sampled.
    let stride = (box + MAX_TAPS - 1) / max(MAX_TAPS, 1);
    var sum = vec4i(0);
    var count = 0;
    for (var y = 0; y < box.y; y += stride.y) {
        for (var x = 0; x < box.x; x += stride.x) {
            let bytes = unpack_bytes(source_texel(view.source + vec2i(repeated(first.x + x), repeated(first.y + y))));
            sum += bytes * vec4i(select(vec3i(1), bytes.xyz, view.is_colour), 1);
            count++;
        }
    }
    let halves = sum + count / 2;
    let mean = vec4i(divide(halves.x, count), divide(halves.y, count), divide(halves.z, count), divide(halves.w, count));
    let roots = (vec3i(isqrt(4 * mean.x), isqrt(4 * mean.y), isqrt(4 * mean.z)) + 1) >> vec3u(1u);
    put_result_texel(view.corner + pixel, pack_bytes(vec4i(select(mean.xyz, roots, view.is_colour), mean.w)));
}
