// Brings the ground to the beds of the coarser grid's streams. Where a bed lies lower that cuts a V, and where it lies
// higher it builds a fan. Gentle streams also level a floor, whose edge is left as a bank or a terrace.
//
// It runs once for each block of up to CHILDREN cells that lie in one coarse cell, and so are shaped by the same links.
// Blocks are counted from the first of `result`.

#use lib/links
#use lib/grain
#use lib/slope
#sample height
#read old_soil
#write result
#write soil
// The nearest stream that holds water, as `land/water.wgsl` reads it.
#write brook
#cells 16

struct Params {
    key: u32,
    // Fine cells for each coarse one, and for each block: 1 or 2.
    factor: vec2i,
    block: vec2i,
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

// What the links so far make of one fine cell.
struct Shaping {
    cut: i32,
    fill: i32,
    floor: i32,
    floor_level: i32,
    lowest_bed: i32,
    brook_away: i32,
    brook_word: i32,
}

fn child_of(block: vec2i, child: i32) -> vec2i {
    let first = (frames.result.origin & -p.block) + block * p.block;
    return wrapped(first + min(vec2i(child & 1, child >> 1u), p.block - 1), frames.result.world);
}

fn home_of(block: vec2i) -> vec2i {
    return nearest(position_on(frames.near, child_of(block, 0)));
}

fn shortcut(block: vec2i) -> bool {
    let is_far = near(home_of(block)) == 0;
    if is_far {
        #unroll child in 0..CHILDREN
        let cell = child_of(block, child);
        if within(local_of(frames.result, cell), frames.result.size) {
            put_result(cell, height(cell));
            put_soil(cell, old_soil(cell));
            put_brook(cell, 0);
        }
        #end
    }
    return is_far;
}

fn run(block: vec2i) {
    let home = home_of(block);
    var places: array<vec2i, CHILDREN>;
    var wobbles: array<i32, CHILDREN>;
    var shapings: array<Shaping, CHILDREN>;
    #unroll child in 0..CHILDREN
    let level = height(child_of(block, child));
    places[child] = position_on(frames.near, child_of(block, child)) - home * ONE;
    // Floors swell and pinch, on each side by itself.
    wobbles[child] = clamp(ONE + grain(p.key, child_of(block, child), 3u), ONE / 8, 2 * ONE);
    shapings[child] = Shaping(0, 0, 0, level, level, REACH, 0);
    #end
    for (var bits = near(home); bits != 0; bits &= bits - 1) {
        let link = first_link(home, bits);
        let span = (link.end - link.start) >> vec2u(4u);
        let squared = max(dot(span, span), 1);
        let size = isqrt(squared);
        // The fall over a cell, as a share of the width of one.
        let fall = divide_positive(clamp((link.beds.x - link.beds.y) >> 4u, 0, 1 << 22u) * 256, max(mul12(p.cell_m, size), 16)) * 16;
        let gentle = ONE - ramp(200, 1100, fall);
        let widest = power_two(min(((link.area - p.cell_area) >> 1u) + FLOOR_PER_ROOT, 0) + 12 * ONE);
        let usual_width = mul_q12(min(widest, ONE * 5 / 8), gentle);
        let is_brook = link.kind == STREAM && link.area >= p.min_brook_area;
        let across = vec2i(divide(-span.y * 31, size), divide(span.x * 31, size));
        let line = (across.x & 63) | ((across.y & 63) << 6u) | (clamp(link.area >> 8u, 1, 511) << 22u);

        #unroll child in 0..CHILDREN
        let own = &shapings[child];
        let here = places[child];
        let share = 4 * divide_positive(clamp(dot((here - link.start) >> vec2u(4u), span), 0, squared) * 1024, squared);
        let toward = link.start + ((span * share) >> vec2u(8u)) - here;
        let away = ilength(toward);
        let bed = lerp_q12(link.beds.x, link.beds.y, share);
        let width = min(mul_q12(usual_width, wobbles[child]), MAX_FLOOR);

        let over = height_at(child_of(block, child) * ONE + clamp(toward, vec2i(-REACH), vec2i(REACH)) * p.factor) - bed;
        let tent = ONE - ramp(0, REACH, away);
        own.cut = max(own.cut, mul12(over, mul_q12(tent, ONE * 3 / 4 + tent / 4)));
        own.fill = max(own.fill, mul12(-over, ease(tent)));
        own.lowest_bed = min(own.lowest_bed, bed);
        let flat = mul_q12(ONE - ramp(0, SCARP, away - width), min(8 * width, ONE));
        own.floor_level = select(own.floor_level, bed, flat > own.floor);
        own.floor = max(own.floor, flat);
        let offset = select(away, -away, dot(across, toward) > 0) >> 4u;
        let is_nearest = is_brook && away < own.brook_away;
        own.brook_word = select(own.brook_word, line | ((offset & 1023) << 12u), is_nearest);
        own.brook_away = select(own.brook_away, away, is_nearest);
        #end
    }
    #unroll child in 0..CHILDREN
    let cell = child_of(block, child);
    let own = shapings[child];
    let level = height(cell);
    // Streams build nothing out into the sea.
    let shaped = max(level - own.cut, min(own.lowest_bed, level)) + min(own.fill, max(level, 0));
    let floored = lerp_q12(shaped, min(own.floor_level, shaped + max(level, 0)), own.floor);
    let depth = old_soil(cell);
    if within(local_of(frames.result, cell), frames.result.size) {
        put_result(cell, select(floored, lerp_q12(floored, level, polar(cell)), SPHERE != 0));
        put_soil(cell, lerp_q12(depth + min(max(floored - level, 0), ONE), max(depth, ALLUVIUM), own.floor));
        put_brook(cell, own.brook_word);
    }
    #end
}
