// The hardness of the rock and the soil on it, for the grid that detail starts from.

#use lib/soil
#use lib/grain
// On any grid.
#sample rock
#write soil
#write hardness
#write debris
#cells 16

struct Params {
    spacing: Spacing,
    key: u32,
    // Whether the world was grown, and `rock` is its hardness.
    grown: i32,
    slipping: i32,
}

// No more than this Q12 bend counts as roughness.
const MAX_UNEVENNESS = 800;
// Softness for each unit of unevenness, and the widths of cells, in Q12 metres, that show rills well and not at all.
const RILLS = 16;
const RILL_CELLS = vec2i(8, 24) * ONE;

// How much the ground bends one way and then the other from cell to cell. Smooth hills have none, however curved, and
// nor has a lone crest or crease.
fn unevenness(cell: vec2i) -> i32 {
    let middle = inside(cell, frames.height.world, 2);
    // What is hollow, and what is proud.
    var sums = vec2i(0);
    #unroll tap in 0..9
    let own = middle + vec2i(tap % 3, tap / 3) - 1;
    let bend = slope_of(p.spacing, vec2i(height(own + EAST) + height(own - EAST), height(own + SOUTH) + height(own - SOUTH)) - 2 * height(own));
    sums += max(vec2i(bend.x + bend.y, -bend.x - bend.y), vec2i(0));
    #end
    // Most ground is calm, and a little of it is very rough.
    let mean = min(min(sums.x, sums.y) / 3, MAX_UNEVENNESS);
    return mul_q12(mean, min(ONE / 3 + 5 * mean, ONE * 3 / 2));
}

fn run(cell: vec2i) {
    let lie = lie_of(p.spacing, cell);
    // The bends of a grown world are its valleys, for the most part.
    let uneven = unevenness(cell) >> u32(p.grown);
    // On the user's map, rough ground is taken for crags where it is steep, and for soft rock cut by rills where it is not.
    let fine = ONE - ramp(RILL_CELLS.x, RILL_CELLS.y, p.spacing.width.x);
    let guess = lerp_q12(-mul_q12(min(RILLS * uneven, ONE * 3 / 4), fine), uneven * 3 / 2, ramp(ONE / 6, HALF, lie.steep));
    let own = max(rock_under(cell) + select(guess, 0, p.grown != 0) + grain(p.key, cell, 4u) / 4 + grain(p.key + 1u, cell, 2u) / 8, ONE / 4);
    put_soil(cell, balanced_soil(cell, lie, own, p.slipping));
    put_hardness(cell, own);
    put_debris(cell, pack_pair(vec2i(0, uneven)));
}
