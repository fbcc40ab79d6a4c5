// Gray-Scott on many tiles at once, each a torus with its own rates. The pitch is a whole number of strips.
// A row of the table holds f and k in words 5 and 6, and the two diffusions in words 7 and 8.

#use lib/atlas/slots
#use lib/reaction
#use lib/stencil
#read source
#write result

struct Params {
    slots: Slots,
}

alias Cell = i32;

var<private> origin: vec2i;
var<private> rates_q16: vec2i;
var<private> diffusion_q15: vec2i;

fn fetch(texel: vec2i) -> Cell {
    return source_texel(origin + texel);
}

fn trace(centre: Cell, south: Cell) -> i32 {
    return centre;
}

fn advance(centre: Cell, west: Cell, east: Cell, north: i32, south: Cell) -> Cell {
    return react(centre, vec4i(west, east, north, south), diffusion_q15, rates_q16);
}

fn keep(texel: vec2i, cell: Cell) {
    put_result_texel(origin + texel, cell);
}

fn run(strip: vec2i) {
    let strips = p.slots.pitch / max(vec2i(COLUMNS, ROWS), vec2i(1));
    let tile = strip / strips;
    let row = min(tile.y * p.slots.columns + tile.x, frames.table.size.y - 1);
    origin = tile * p.slots.pitch;
    rates_q16 = vec2i(word(row, 5), word(row, 6));
    diffusion_q15 = vec2i(word(row, 7), word(row, 8));
    var frame = frames.source;
    frame.size = vec2i(p.slots.size);
    frame.world = frame.size;
    walk(frame, strip - tile * strips);
}
