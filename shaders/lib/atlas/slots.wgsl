// Square tiles of one size, laid row by row on a sheet, and a table with a row of words for each.
// A kernel runs on one column of tiles, so that any number of them fills its workgroups.

#read table

struct Slots {
    size: i32,
    columns: i32,
    // From one tile to the next.
    pitch: vec2i,
}

fn word(row: i32, index: i32) -> i32 {
    return table_texel(vec2i(index, row));
}

// The row of the table that a cell of the column belongs to, and the cell's pixel in its tile.
fn row_and_pixel(slots: Slots, cell: vec2i) -> vec3i {
    let row = divide(cell.y, slots.size);
    return vec3i(row, cell.x, cell.y - row * slots.size);
}

fn origin_of(slots: Slots, slot: i32) -> vec2i {
    let row = divide(slot, slots.columns);
    return vec2i(slot - row * slots.columns, row) * slots.pitch;
}

// Brings a point that is less than one turn off a torus back onto it.
fn on_torus(point: vec2i, period: vec2i) -> vec2i {
    return point + select(vec2i(0), period, point < vec2i(0)) - select(vec2i(0), period, point >= period);
}

// The most that a claim differs from HALF.
const MAX_CLAIM = 1500;
// Of a tile that says nothing of its roughness.
const PLAIN_ROUGHNESS = 3300;

// A height, a claim and a roughness, all from 0 to ONE, in one word.
fn pack_relief(relief: vec3i) -> i32 {
    let held = clamp(relief, vec3i(0), vec3i(ONE - 1));
    return held.x | (held.y << 12u) | ((held.z >> 4u) << 24u);
}

fn unpack_relief(packed: i32) -> vec3i {
    return ((vec3i(packed) >> vec3u(0u, 12u, 24u)) & vec3i(4095, 4095, 255)) << vec3u(0u, 0u, 4u);
}

// Colours are sRGB from 0 to 255 * 16.
fn unpack_colour(packed: i32) -> vec3i {
    return unpack_bytes(packed).xyz << vec3u(4u);
}

fn pack_colour(colour: vec3i) -> i32 {
    return pack_bytes(vec4i((colour + 8) >> vec3u(4u), 255));
}

fn scaled(colour: vec3i, share: i32) -> vec3i {
    return (colour * share) >> vec3u(12u);
}

// From the first of four colours at 0 to the last at ONE.
fn graded(colours: array<vec3i, 4>, share: i32) -> vec3i {
    let steps = clamp(3 * share - vec3i(0, ONE, 2 * ONE), vec3i(0), vec3i(ONE));
    return lerp3_q12(lerp3_q12(lerp3_q12(colours[0], colours[1], steps.x), colours[2], steps.y), colours[3], steps.z);
}

// The four colours in words 1 to 4 of a row.
fn colours_of(row: i32) -> array<vec3i, 4> {
    return array(unpack_colour(word(row, 1)), unpack_colour(word(row, 2)), unpack_colour(word(row, 3)), unpack_colour(word(row, 4)));
}
