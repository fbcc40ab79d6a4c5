// Runs a kernel over the textures of a sheet, each a torus with its own row of the table.
// The kernel supplies `prepare()`, which reads that row once for BLOCK pixels of a column, and `draw(pixel)`.
//
// A place is a Q18 share of a texture's side, east and south. A height is a Q24 share of it.
// The host declares a constant for each column of the table.

#use lib/atlas/slots

struct Params {
    slots: Slots,
    // The first slot to be drawn.
    first: i32,
}

// Declared here, as only a kernel's own file has that done for it.
@group(0) @binding(1) var<uniform> p: Params;

const SIDE_Q18: i32 = 1 << 18u;

var<private> row_of_table: i32;
// Pixels along a side, and the texel of the first.
var<private> side: i32;
var<private> origin: vec2i;

fn setting(column: i32) -> i32 {
    return word(row_of_table, column);
}

fn setting_pair(column: i32) -> vec2i {
    return vec2i(setting(column), setting(column + 1));
}

fn setting_edges(column: i32) -> vec4i {
    return vec4i(setting_pair(column), setting_pair(column + 2));
}

fn place_of(pixel: vec2i) -> vec2i {
    let centre = (2 * pixel + 1) << vec2u(17u);
    return vec2i(divide(centre.x, side), divide(centre.y, side));
}

// The texel of a pixel that is less than a side off the texture.
fn texel_at(pixel: vec2i) -> vec2i {
    return origin + on_torus(pixel, vec2i(side));
}

// Rise over run, up to 7, from a rise over a run in 16ths of a pixel. The run is at most a quarter of the side.
fn steepness(rise: i32, run_q4: i32) -> i32 {
    let most = (7 * run_q4) << 8u;
    return divide(clamp(mul12(rise, side), -most, most) << 4u, run_q4);
}

// The word of a relief holds a height, and under it a byte for the share of the pixel that the last layer covered.
fn height_of(relief: i32) -> i32 {
    return relief >> 8u;
}

fn cover_of(relief: i32) -> i32 {
    return ((relief & 255) * 4113) >> 8u;
}

fn run(cell: vec2i) {
    let slots = p.slots;
    side = slots.size;
    let blocks = divide(side + BLOCK - 1, max(BLOCK, 1));
    let nth = divide(cell.y, blocks);
    row_of_table = nth;
    origin = origin_of(slots, p.first + nth);
    prepare();
    let top = (cell.y - nth * blocks) * BLOCK;
    for (var y = top; y < min(top + BLOCK, side); y++) {
        draw(vec2i(cell.x, y));
    }
}
