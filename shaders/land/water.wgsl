// Lays sea, lakes and rivers on the ground, at any size. With CARVE it also cuts the river beds and seals the lakes.

#use lib/reach
#use lib/grain
#read ground
// At or below zero: what is added to the level of a river here.
#read lowered
// On the world grid: the distance into the nearest lake, in cells, and that lake's level.
#sample lake_inset
#read lake_level
// On the world grid: the area drained, as the bits of a float. Blending those is nearly blending logarithms.
#sample drained
// With BROOKS: the nearest small stream, on the last rung, and the rain that feeds it.
#read brook
#read rain
// With PAVED, a pair: the share of a cell that is road, and the share that is cleared.
#read paved
// With BURIED: the thickness of ice and sand, which no brook crosses.
#read buried
#write height
#write depth
// How much of the cell a river covers, and how near its bank is.
#write river
#write flow
#cells 32

struct Params {
    // One output cell, and how far past its bank a river shapes the ground, in cells of the world grid.
    cell: i32,
    bank: i32,
    // The rise of a bank over one cell of the world grid.
    bank_rise: i32,
    // In the same cells: how far from its middle a bed is level, and how far past its bank a river is looked for.
    flat: i32,
    sought: i32,
    // How many times as wide as they are rivers are drawn.
    widening: i32,
    // One output cell, in cells of the last rung, and one of those in Q12 metres.
    rung_cell: i32,
    rung_cell_m: i32,
    // The base-2 logarithm of the width in metres of a stream that 1 mm a year runs into from 1 m2.
    brook_width: i32,
    key: u32,
    // Half a cell of the world grid is about 2 to this power of the output's.
    rim_scale: u32,
    // The bits of the areas between which a river goes from lying on the ground to cutting its bed.
    trickle: vec2i,
}

// How far a lake's rim is raised over the water, in Q12 metres.
const FREEBOARD = ONE / 4;
// Q12 metres: the narrowest stream that holds water, the depth of its bed, and the least width of its banks.
const MIN_BROOK = ONE / 5;
const BROOK_DEPTH = ONE / 5;
const BROOK_BANK = ONE * 3 / 2;
// Of a year's rain, this many millimetres never reach a stream.
const EVAPORATED_MM = 350;

// A cell of the world grid with less of an inset has no lake's rim in it or beside it.
const FAR_FROM_LAKES = -3 * ONE;

// One cell, with sea, lakes and rivers on it.
struct Laid {
    level: i32,
    surface: i32,
    // Whether the sea or a lake covers it, and else whether a river does.
    flooded: bool,
    in_river: bool,
    // The two halves of `river`.
    shown: vec2i,
    // The level of a river whose banks it is on, and the area that the river drains.
    beside: i32,
    drained: i32,
}

// A small stream, seen from one cell.
struct Brook {
    // In Q12 metres: how far its bed is cut into the ground, and how deep its water is.
    cut: i32,
    depth: i32,
    // How much of the cell it covers in a picture, and how near it is.
    covered: i32,
    near: i32,
}

// Each cell of the last rung holds a line: a Q5 unit normal in twice 6 bits, then its Q8 offset along that in cells of
// the rung before, in 10 bits, and the logarithm of the area that it drains in Q4.
fn nearest_brook(cell: vec2i) -> Brook {
    let at = position_on(frames.brook, cell);
    let word = brook(nearest(at));
    let across = vec2i(word << 26u, word << 20u) >> vec2u(26u);
    let away = abs((((word << 10u) >> 22u) << 5u) + (dot(across, at - nearest(at) * ONE) >> 5u));
    let runoff_mm = max((rain(nearest(position_on(frames.rain, cell))) >> 12u) - EVAPORATED_MM, 0) * 3 / 4 + 1;
    let width_m = select(power_two(min(p.brook_width + ((word >> 22u) << 7u) + (log_two(runoff_mm) >> 1u), 6 * ONE) + 12 * ONE), 0, word == 0);
    let least_m = max(MIN_BROOK, p.rung_cell_m >> 4u);
    let grown = ramp(ONE / 2, ONE, divide(min(width_m, least_m) * 256, least_m) * 16);
    let in_cells = vec2i(divide(width_m * 256, p.rung_cell_m), divide(BROOK_BANK * 256, p.rung_cell_m)) * 16;
    let half_width = clamp(in_cells.x / 2, p.rung_cell * 9 / 16, ONE * 5 / 4);
    let top = min(half_width + max(in_cells.y, ONE), ONE * 5 / 2);
    let cut = mul_q12(BROOK_DEPTH + min(width_m, ONE) / 2, grown);
    let wet = away < half_width && grown == ONE;
    let covered = mul_q12(ramp(0, p.rung_cell, half_width + p.rung_cell / 2 - away), min(ONE / 4 + in_cells.x, ONE));
    return Brook(mul_q12(cut, ONE - smoothstep_q12(half_width / 2, top + 1, away)), select(0, cut / 3, wet), select(0, covered, grown == ONE), mul_q12(grown, ONE - ramp(0, ONE * 5 / 2, away)));
}

// Adds the brooks, and writes the cell.
fn finish(cell: vec2i, laid: Laid) {
    var level = laid.level;
    var shown = laid.shown;
    var deep = max(laid.surface - level, 0);
    var built = vec2i(0);
    if PAVED != 0 {
        built = unpack_pair(paved(cell));
    }
    if BURIED != 0 {
        built.y = max(built.y, buried(cell));
    }
    if BROOKS != 0 && built.y == 0 {
        let small = nearest_brook(cell);
        let dry = !laid.flooded && !laid.in_river && level > laid.surface;
        // Its bed stays above the water that it runs into.
        level -= select(0, clamp((level - max(laid.surface, laid.beside)) / 2, 0, small.cut), dry);
        deep = select(deep, small.depth, dry);
        shown = max(shown, vec2i(small.covered, small.near));
    }
    put_height(cell, level);
    put_depth(cell, deep);
    put_river(cell, pack_pair(vec2i(min(select(shown.x, ONE, laid.flooded), ONE - built.x), shown.y)));
    if FLOW != 0 {
        put_flow(cell, select(select(drained_under(cell), 0, BROOKS != 0), laid.drained, laid.in_river));
    }
}

// Most cells are far from any lake or river.
fn shortcut(cell: vec2i) -> bool {
    let home = nearest(position_on(frames.bins, cell));
    let is_far = bins(home) == 0 && lake_inset(home) < FAR_FROM_LAKES;
    if is_far {
        let level = ground(cell);
        finish(cell, Laid(level, 0, level <= 0, false, vec2i(0), 0, 0));
    }
    return is_far;
}

fn run(cell: vec2i) {
    let at = position_on(frames.bins, cell);
    var level = ground(cell);
    var surface = 0;

    // Detail may have notched a lake's rim. Just outside the lake the ground is raised clear of the water again.
    // It is pushed about, so that the world grid does not show in it.
    let push = select(vec2i(0), drift(p.key + 1u, cell, p.rim_scale) / 3, BROOKS != 0);
    let inset = lake_inset_at(at + push);
    let lake = lake_level(nearest(at + push));
    let in_lake = inset > -ONE;
    if CARVE != 0 {
        let rim = min(smoothstep_q12(0, ONE * 3 / 4, -inset), smoothstep_q12(-2 * ONE, -ONE * 5 / 4, inset));
        level = lerp_q12(level, max(level, lake + FREEBOARD), rim);
    }
    surface = select(surface, lake, in_lake);

    var reach = nearest_reach(at, bins(nearest(at)), p.sought);
    let fall = lowered(cell);
    reach.level += fall;
    reach.bed += fall;
    // Bars and slumps narrow a wide river here and there.
    let bars = drift(p.key + 2u, cell, min(p.rim_scale + 3u, 10u)).x + push.x;
    let narrowed = select(0, mul_q12(clamp(bars + ONE / 4, 0, ONE), max(reach.half_width - ONE, 0)) / 4, BROOKS != 0 && reach.gap < p.sought);
    reach.half_width -= narrowed;
    reach.gap += narrowed;
    let found = reach.gap < p.sought;
    let away = select(p.sought + p.bank + 3 * p.flat, reach.gap + reach.half_width, found);
    // A bed is no narrower than its cells can show.
    let half_bed = max(reach.half_width, 2 * p.flat);
    // Banks are steeper in one place than the next.
    let ragged = select(ONE, ONE * 5 / 4 + drift(p.key, cell, 3u).x * 3 / 4, BROOKS != 0);
    let out = select(p.bank, max(away - half_bed, 0), found);
    let cuts = select(ONE, ramp(p.trickle.x >> 8u, (p.trickle.y >> 8u) + 1, reach.drained >> 8u), reach.drained < p.trickle.y);
    let near = ONE - ramp(0, p.bank, out);
    let flooded = level <= surface;
    let middle = ONE - ramp(p.flat, half_bed, away);
    let bed = lerp_q12(reach.level, reach.bed, mul_q12(middle, 2 * ONE - middle));
    if CARVE != 0 {
        let bank = clamp(level, bed + mul12(p.bank_rise / 64, out), bed + mul12(p.bank_rise, mul12(out, ragged)));
        level = lerp_q12(level, select(bank, min(bank, level), flooded), mul_q12(ease(near), cuts));
    }
    let in_river = (reach.gap < 0 || (p.trickle.y > 0 && away < p.flat)) && !flooded;
    if in_river {
        surface = max(surface, select(level + reach.level - bed, reach.level, CARVE != 0 && cuts == ONE));
    }
    // A river narrower than a cell covers only part of it.
    let half_drawn = mul12(reach.half_width, p.widening) + select(0, max(p.cell / 3 - reach.half_width / 3, 0), BROOKS != 0 && cuts == ONE);
    let covered = min(ramp(0, p.cell, p.cell / 2 + half_drawn - away), ramp(0, p.cell, 2 * half_drawn + select(p.cell / 2, p.cell * 3 / 4, BROOKS != 0)));
    let shown = vec2i(select(0, covered, found), near);
    finish(cell, Laid(level, surface, flooded, in_river, shown, select(0, reach.level, near > 0 && cuts == ONE), reach.drained));
}
