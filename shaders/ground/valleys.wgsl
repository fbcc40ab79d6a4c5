// Brings the ground to the beds of the coarser grid's streams. Where a bed lies lower that cuts a V, and where it lies
// higher it builds a fan. Gentle streams also level a floor, whose edge is left as a bank or a terrace.

#use lib/links
#use lib/grain
#use lib/slope
#sample height
#read old_soil
#write result
#write soil
// The nearest stream that holds water, as `lib/brook.wgsl` reads it.
#write brook
#cells 32

struct Params {
    key: u32,
    // Fine cells for each coarse one: 1 or 2.
    factor: vec2i,
    // The base-2 logarithm of the square metres of a coarse cell.
    cell_area: i32,
    // The rise across a coarse cell at a slope of 1.
    cell_m: i32,
    // The logarithm of the least area that feeds a stream with water in it.
    min_brook_area: i32,
}

// How far from a link the ground is shaped, in Q12 coarse cells, and how far of that may be floor.
const REACH = 5600;
const MAX_FLOOR = 3400;
// The width of the rise from a floor to the ground beside it.
const SCARP = 2000;
// A floor reaches this share of the root of its stream's area to each side, as a logarithm.
const FLOOR_PER_ROOT = -6 * ONE;
// Q12 metres of sediment on a floor.
const ALLUVIUM = 4 * ONE;

fn shortcut(cell: vec2i) -> bool {
    let is_far = near(nearest(position_on(frames.near, cell))) == 0;
    if is_far {
        put_result(cell, height(cell));
        put_soil(cell, old_soil(cell));
        put_brook(cell, 0);
    }
    return is_far;
}

fn run(cell: vec2i) {
    let level = height(cell);
    let at = position_on(frames.near, cell);
    let home = nearest(at);
    let here = at - home * ONE;
    // Floors swell and pinch, on each side by itself.
    let wobble = clamp(ONE + grain(p.key, cell, 3u), ONE / 8, 2 * ONE);
    var cut = 0;
    var fill = 0;
    var floor = 0;
    var floor_level = level;
    var lowest_bed = level;
    var brook_away = REACH;
    var brook_word = 0;
    for (var bits = near(home); bits != 0; bits &= bits - 1) {
        let link = first_link(home, bits);
        let span = (link.end - link.start) >> vec2u(4u);
        let squared = max(dot(span, span), 1);
        let share = 4 * divide(clamp(dot((here - link.start) >> vec2u(4u), span), 0, squared) * 1024, squared);
        let toward = link.start + ((span * share) >> vec2u(8u)) - here;
        let away = ilength(toward);
        let bed = lerp_q12(link.beds.x, link.beds.y, share);
        let size = isqrt(squared);

        // The fall over a cell, as a share of the width of one.
        let fall = divide(clamp((link.beds.x - link.beds.y) >> 4u, 0, 1 << 22u) * 256, max(mul12(p.cell_m, size), 16)) * 16;
        let gentle = ONE - ramp(200, 1100, fall);
        let widest = power_two(min(((link.area - p.cell_area) >> 1u) + FLOOR_PER_ROOT, 0) + 12 * ONE);
        let width = min(mul_q12(mul_q12(min(widest, ONE * 5 / 8), gentle), wobble), MAX_FLOOR);

        let over = height_at(cell * ONE + clamp(toward, vec2i(-REACH), vec2i(REACH)) * p.factor) - bed;
        let tent = ONE - ramp(0, REACH, away);
        cut = max(cut, mul12(over, mul_q12(tent, ONE * 3 / 4 + tent / 4)));
        fill = max(fill, mul12(-over, ease(tent)));
        lowest_bed = min(lowest_bed, bed);
        let flat = mul_q12(ONE - ramp(width, width + SCARP, away), min(8 * width, ONE));
        if flat > floor {
            floor = flat;
            floor_level = bed;
        }
        if away < brook_away && link.kind == STREAM && link.area >= p.min_brook_area {
            brook_away = away;
            let across = vec2i(divide(-span.y * 31, size), divide(span.x * 31, size));
            let offset = select(away, -away, dot(across, toward) > 0) >> 4u;
            brook_word = (across.x & 63) | ((across.y & 63) << 6u) | ((offset & 1023) << 12u) | (clamp(link.area >> 8u, 1, 511) << 22u);
        }
    }
    // Streams build nothing out into the sea.
    let shaped = max(level - cut, min(lowest_bed, level)) + min(fill, max(level, 0));
    let floored = lerp_q12(shaped, min(floor_level, shaped + max(level, 0)), floor);
    let depth = old_soil(cell);
    put_result(cell, select(floored, lerp_q12(floored, level, polar(cell)), SPHERE != 0));
    put_soil(cell, lerp_q12(depth + min(max(floored - level, 0), ONE), max(depth, ALLUVIUM), floor));
    put_brook(cell, brook_word);
}
