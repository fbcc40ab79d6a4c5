// Lays sea, lakes and rivers on the ground, at any size. With CARVE it also cuts the river beds and seals the lakes.

#use lib/table
#read ground
// At or below zero: what is added to the level of a river here.
#read lowered
// On the world grid: the distance into the nearest lake, in cells, and that lake's level.
#sample lake_inset
#read lake_level
// On the world grid: the area drained, as the bits of a float. Blending those is nearly blending logarithms.
#sample drained
// On the world grid: where a cell's list of river segments starts, above LENGTH_BITS of its length.
#read bins
#read lists
// RECORD_WORDS for each segment.
#read segments
#write height
#write depth
// How much of the cell a river covers, and how near its bank is.
#write river
#write flow
#cells 16

struct Params {
    // One output cell, and how far past its bank a river shapes the ground, in cells of the world grid.
    cell: i32,
    bank: i32,
    // The rise of a bank over one cell of the world grid.
    bank_rise: i32,
}

// How far a lake's rim is raised over the water, in Q12 metres.
const FREEBOARD = ONE / 4;
// No offset from a segment is longer, in Q12 cells, so that its products fit 32 bits.
const MAX_OFFSET = 32000;

// A river, seen from one cell.
struct Reach {
    // From the bank: below zero in the water.
    gap: i32,
    half_width: i32,
    level: i32,
    bed: i32,
    drained: i32,
}

fn nearest_reach(at: vec2i) -> Reach {
    let world = frames.bins.world * ONE;
    let bin = bins(nearest(at));
    var gap = p.bank;
    var found = vec2i(0);
    var share = 0;
    for (var entry = 0; entry < (bin & ((1 << u32(LENGTH_BITS)) - 1)); entry++) {
        let words = texel_of_word(RECORD_WORDS * lists_texel(texel_of_word((bin >> u32(LENGTH_BITS)) + entry)));
        let start = vec2i(segments_texel(words), segments_texel(words + EAST));
        let heading = unpack_pair(segments_texel(words + 2 * EAST));
        let size = unpack_pair(segments_texel(words + 3 * EAST));
        let offset = clamp(wrapped(at - start + world / 2, world) - world / 2, vec2i(-MAX_OFFSET), vec2i(MAX_OFFSET));
        let along = clamp(dot(offset, heading) >> 12u, 0, size.x);
        let own_gap = ilength(offset - ((heading * along) >> vec2u(12u))) - size.y;
        if own_gap < gap {
            gap = own_gap;
            found = words;
            share = divide(along * ONE, size.x);
        }
    }
    let level = lerp_q12(segments_texel(found + 4 * EAST), segments_texel(found + 5 * EAST), share);
    let half_width = max(unpack_pair(segments_texel(found + 3 * EAST)).y, 1);
    return Reach(gap, half_width, level, level - segments_texel(found + 6 * EAST), segments_texel(found + 7 * EAST));
}

fn run(cell: vec2i) {
    let at = position_on(frames.bins, cell);
    var level = ground(cell);
    var surface = 0;

    // Detail may have notched a lake's rim. Just outside the lake the ground is raised clear of the water again.
    let inset = lake_inset_at(at);
    let lake = lake_level(nearest(at));
    let in_lake = inset > -ONE;
    if CARVE != 0 {
        let rim = min(smoothstep_q12(0, ONE * 3 / 4, -inset), smoothstep_q12(-2 * ONE, -ONE * 5 / 4, inset));
        level = lerp_q12(level, max(level, lake + FREEBOARD), rim);
    }
    surface = select(surface, lake, in_lake);

    var reach = nearest_reach(at);
    let fall = lowered(cell);
    reach.level += fall;
    reach.bed += fall;
    let near = ONE - ramp(0, p.bank, reach.gap);
    let flooded = level <= surface;
    let middle = ONE - ramp(0, reach.half_width, reach.gap + reach.half_width);
    let bed = lerp_q12(reach.level, reach.bed, mul_q12(middle, 2 * ONE - middle));
    if CARVE != 0 {
        let out = max(reach.gap, 0);
        let bank = clamp(level, bed + mul12(p.bank_rise / 64, out), bed + mul12(p.bank_rise, out));
        level = lerp_q12(level, select(bank, min(bank, level), flooded), ease(near));
    }
    let in_river = reach.gap < 0 && !flooded;
    if in_river {
        surface = max(surface, select(level + reach.level - bed, reach.level, CARVE != 0));
    }
    // A river narrower than a cell covers only part of it.
    let covered = min(ramp(0, p.cell, p.cell / 2 - reach.gap), ramp(0, p.cell, 2 * reach.half_width + p.cell / 2));
    put_height(cell, level);
    put_depth(cell, max(surface - level, 0));
    put_river(cell, pack_pair(vec2i(select(select(0, covered, near > 0), ONE, flooded), near)));
    if FLOW != 0 {
        put_flow(cell, select(drained_at(at), reach.drained, in_river));
    }
}
