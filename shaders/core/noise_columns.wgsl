// The same words as `noise` gives with no warp, in less work where the lattice is coarse.
//
// An invocation walks ROWS cells down a column. Between two rows of a lattice the column crosses just two triangles, so
// for the first COARSE octaves their four corners are found once, and kept until it leaves that row in any of them.
// The first SLOW of those are kept longer, until it leaves a row of one of their own.

#use lib/simplex
#write result

const COARSE = SLOW + QUICK;

struct Params {
    octaves: array<Octave, COARSE + FINE>,
    half_cell: vec4u,
    offset_q16: i32,
}

struct Crossing {
    // The corners that both triangles have.
    north: Corner,
    south: Corner,
    // The third corner of the first triangle, and of the second.
    first: Corner,
    second: Corner,
    row: u32,
    // How far down the row the second begins.
    turn_q15: i32,
}

fn crossing_at(octave: Octave, at_q16: vec2u) -> Crossing {
    let row = i32(at_q16.y >> 16u);
    let shifted = i32(at_q16.x >> 1u) - (row & 1) * 16384;
    let nearest = (shifted + 16384) >> 15u;
    let point = vec2i(2 * nearest + (row & 1), row);
    let east = shifted - (nearest << 15u);
    let side = select(1, -1, east < 0);
    return Crossing(
        corner_of(octave, point, east),
        corner_of(octave, point + vec2i(side, 1), east - side * 16384),
        corner_of(octave, point + vec2i(2 * side, 0), east - side * 32768),
        corner_of(octave, point + vec2i(-side, 1), east + side * 16384),
        u32(row),
        select(2 * east + 1, -2 * east, east < 0),
    );
}

fn parts_q26(crossing: Crossing, down_q16: u32) -> i32 {
    let down = i32(down_q16 & 65535u) >> 1u;
    let south = (down * RISE) >> 15u;
    let turned = down > crossing.turn_q15;
    let third = Corner(
        select(crossing.first.east_tilt, crossing.second.east_tilt, turned),
        select(crossing.first.south, crossing.second.south, turned),
        select(crossing.first.stretch, crossing.second.stretch, turned),
        select(crossing.first.east_squared, crossing.second.east_squared, turned),
    );
    let shared_parts = part_of(crossing.north, south) + part_of(crossing.south, south - RISE);
    return shared_parts + part_of(third, select(south, south - RISE, turned));
}

fn place_of_texel(at: vec2i) -> vec2u {
    return place_of(wrapped(frames.result.origin + at, frames.result.world), p.half_cell);
}

fn run(column: vec2i) {
    var y = column.y * ROWS;
    let end = min(y + ROWS, frames.result.size.y);
    let x_q32 = place_of_texel(column).x;
    var y_q32 = place_of_texel(vec2i(y)).y;
    var crossings: array<Crossing, COARSE>;
    var across_q16: array<u32, COARSE>;
    var down_q16: array<u32, COARSE>;
    #unroll octave in 0..SLOW + QUICK
    let at_q16 = steps_to(p.octaves[octave], vec2u(x_q32, y_q32));
    across_q16[octave] = at_q16.x;
    down_q16[octave] = at_q16.y;
    #end
    // Above zero once a slow octave has left its row, or the column has ended.
    var slow_change = 0u;
    loop {
        #unroll octave in 0..SLOW
        crossings[octave] = crossing_at(p.octaves[octave], vec2u(across_q16[octave], down_q16[octave]));
        #end
        loop {
            #unroll octave in SLOW..SLOW + QUICK
            crossings[octave] = crossing_at(p.octaves[octave], vec2u(across_q16[octave], down_q16[octave]));
            #end
            loop {
                var sum_q16 = p.offset_q16;
                #unroll octave in 0..SLOW + QUICK
                sum_q16 += scaled(p.octaves[octave], parts_q26(crossings[octave], down_q16[octave]));
                #end
                #unroll octave in SLOW + QUICK..SLOW + QUICK + FINE
                sum_q16 += simplex_q16(p.octaves[octave], vec2u(x_q32, y_q32));
                #end
                put_result_texel(vec2i(column.x, y), sum_q16);
                y++;
                y_q32 = place_of_texel(vec2i(y)).y;
                var changes = vec2u(u32(y == end), 0u);
                #unroll octave in 0..SLOW + QUICK
                down_q16[octave] = steps_to(p.octaves[octave], vec2u(y_q32)).y;
                changes[i32(octave >= SLOW)] |= (down_q16[octave] >> 16u) ^ crossings[octave].row;
                #end
                slow_change = changes.x;
                if (changes.x | changes.y) != 0u {
                    break;
                }
            }
            if slow_change != 0u {
                break;
            }
        }
        if y == end {
            break;
        }
    }
}
