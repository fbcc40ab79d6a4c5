// Runs STEPS steps of a five-point stencil in one dispatch.
//
// An invocation walks down a strip COLUMNS wide and ROWS long. Each step trails the one before by a row and keeps
// what it needs of its last two rows in registers, so a cell is loaded and stored once for all the steps. The shape
// changes no result.
//
// The kernel supplies the type `Cell` and four functions, and calls `walk` from its `run`:
// - `fetch(texel)` and `keep(texel, cell)` load and store a cell.
// - `trace(centre, south)` is the one word that the cell to the south needs of this one. It gets that as `north`.
// - `advance(centre, west, east, north, south)` takes a step. It must give the same answer when mirrored.

const SPAN = COLUMNS + 2 * STEPS;

fn walk(frame: Frame, strip: vec2i) {
    let corner = strip * vec2i(COLUMNS, ROWS);
    let period = period_of(frame);
    var phase = phase_of(frame, corner - STEPS);
    var columns: array<i32, SPAN>;
    #unroll x in 0..COLUMNS + STEPS + STEPS
    columns[x] = folded(frame, phase).x;
    phase.x = select(phase.x + 1, 0, phase.x + 1 == period.x);
    #end
    var north: array<i32, SPAN * STEPS>;
    var centre: array<Cell, SPAN * STEPS>;
    let end = min(corner.y + ROWS, frame.size.y) + STEPS;
    var y = corner.y - STEPS;
    // Not a `for`, which would get a second test: so many carried values would then be copied twice.
    loop {
        if y >= end {
            break;
        }
        let line = folded(frame, phase).y;
        phase.y = select(phase.y + 1, 0, phase.y + 1 == period.y);
        var south: array<Cell, SPAN * (STEPS + 1)>;
        #unroll x in 0..COLUMNS + STEPS + STEPS
        south[x] = fetch(vec2i(columns[x], line));
        #end
        #unroll step in 0..STEPS
        #unroll x in step + 1..COLUMNS + STEPS + STEPS - step - 1
        const at = step * SPAN + x;
        south[at + SPAN] = advance(centre[at], centre[at - 1], centre[at + 1], north[at], south[at]);
        #end
        #end
        #unroll x in 0..COLUMNS
        if y - STEPS >= corner.y && corner.x + x < frame.size.x {
            keep(vec2i(corner.x + x, y - STEPS), south[STEPS * SPAN + STEPS + x]);
        }
        #end
        // lavapipe copies a carried value twice, under a mask, unless it is made after the last use of the one that it
        // replaces. So each is made again here, last step first, as the greater of itself and the least integer.
        #unroll back in 1..STEPS + 1
        #unroll x in STEPS - back..COLUMNS + STEPS + back
        const at = (STEPS - back) * SPAN + x;
        north[at] = max(trace(centre[at], south[at]), frames.least);
        centre[at] = max(south[at], Cell(frames.least));
        #end
        #end
        y++;
    }
}
