// What a doubling shows of rock and soil: ledges and blocks where the rock is bare, scree under it, and low swells elsewhere.

#use lib/soil
#use lib/grain
// On the coarser grid.
#sample old_soil
#sample old_hardness
#sample old_debris
// On the world grid.
#sample lake_inset
// With STRATA: the share of the rock that has beds of its own.
#read strata
#write result
#write soil
#write hardness
#write debris
#cells 32

struct Params {
    spacing: Spacing,
    key: u32,
    // The same on every rung, so that thin beds follow thick ones.
    fold_key: u32,
    fold_scale: u32,
    // A bed is 2 to this power of Q12 metres thick.
    bed_bits: u32,
    // The rise across one cell at a slope of 1.
    cell_m: i32,
    roughness: i32,
    // The share of the first grid's unevenness that becomes lumps at this scale.
    lumpiness: i32,
    // How far plains swell, in Q12 metres.
    swell_m: i32,
    // Beds show through less soil than this.
    thin_soil: i32,
    slipping: i32,
}

// Q12 metres: land lower than this has less of a swell.
const SHORE_HEIGHT = 4 * ONE;

// What each unit of slope adds to the swell. Streams keep their beds, so their valleys deepen by as much.
const HILL_SWELL = 5;
// The roughness of level ground, as a share of a cell's width.
const TUSSOCKS = 60;
// The heights of blocks and knobs of rock in widths of a cell, and of ledges in thicknesses of a bed.
const BLOCKS = 1800;
const KNOBS = 800;
const LEDGES = 3000;

// How far a stack of beds, some hard and some soft, pushes the ground up at a height. In thicknesses of a bed.
fn ledge(level: i32) -> i32 {
    let bed = level >> p.bed_bits;
    let inside = ((level - (bed << p.bed_bits)) << (30u - p.bed_bits)) >> 18u;
    let drawn = two_shares(scramble(p.key + u32(bed)));
    let face = ONE / 4 + drawn.x / 2;
    return mul_q12(ramp(face - ONE / 8, face + ONE / 8, inside) - inside, smoothstep_q12(HALF, ONE, drawn.y));
}

fn shortcut(cell: vec2i) -> bool {
    let level = height(cell);
    if level < CALM_DEPTH {
        put_result(cell, level);
        put_soil(cell, PLAIN_SOIL);
        put_hardness(cell, ONE);
        put_debris(cell, 0);
    }
    return level < CALM_DEPTH;
}

fn run(cell: vec2i) {
    let level = height(cell);
    let lie = lie_of(p.spacing, cell);
    let at = position_on(frames.old_soil, cell);
    let broad = turned_grain(p.key, cell, 3u);
    let bumps = turned_grain(p.key + 1u, cell, 2u);
    let specks = turned_grain(p.key + 2u, cell, 1u);
    let own_hardness = clamp(old_hardness_at(at) + broad / 8, ONE / 4, ONE * 7 / 4);

    // What falls from rock a little way up the slope comes to rest here.
    let uphill = vec2i(divide(lie.slope.x * ONE, lie.steep + 256), divide(lie.slope.y * ONE, lie.steep + 256));
    let above = at + uphill * 3 / 2;
    let before = bilinear_pair(old_debris_corners(at), at & vec2i(ONE - 1));
    let shed = max(bareness(old_soil_at(above)), bilinear_pair(old_debris_corners(above), above & vec2i(ONE - 1)).x * 7 / 8);
    let own_debris = mul_q12(max(before.x, shed * 7 / 8), smoothstep_q12(ONE / 4, HALF, lie.steep));
    let own_soil = lerp_q12(old_soil_at(at), balanced_soil(cell, lie, own_hardness, p.slipping), ONE * 3 / 8);
    let rock = bareness(own_soil);

    // Joints cut the beds into blocks, which stand a little higher or lower.
    let turned = vec2i(3 * cell.x + cell.y, 3 * cell.y - cell.x) * 4 + (vec2i(broad + bumps / 3, bumps / 2 - broad) >> vec2u(7u));
    let block = two_shares(hash(p.key + 3u, turned >> vec2u(7u, 6u))) - HALF;
    let fold = mul12(p.cell_m, grain(p.fold_key, cell, p.fold_scale)) << (p.fold_scale - 2u);
    let beds = mul12(1 << p.bed_bits, ledge(level + fold + mul12(p.cell_m, block.x / 2 + broad / 2 + bumps / 3)));
    let crags = mul12(p.cell_m, mul_q12(block.y, BLOCKS) + mul_q12(HALF - abs(bumps), KNOBS));
    // Beds show through thin soil, and some rock is massive.
    var bedded = mul_q12(ONE - smoothstep_q12(-ONE / 4, p.thin_soil, own_soil), clamp(HALF + drift(p.key + 4u, cell, 4u).x * 3 / 2, 0, ONE));
    if STRATA != 0 {
        bedded = mul_q12(bedded, ONE - strata(nearest(position_on(frames.strata, cell))));
    }
    let of_rock = mul12(beds, mul_q12(mul_q12(bedded, min(lie.steep, ONE * 3 / 2)), LEDGES)) + mul12(crags, mul_q12(rock, clamp(lie.steep, HALF, 2 * ONE)));

    let open = ONE - smoothstep_q12(0, lie.steep / 2 + 64, lie.hollow) * 3 / 4;
    let patchy = clamp(ONE + max(own_hardness - ONE, 0) + broad / 2, ONE / 3, 2 * ONE);
    let lumps = mul_q12(mul_q12(bumps / 4 + specks, mul_q12(before.y, p.lumpiness) + TUSSOCKS + lie.steep / 80), mul_q12(open, patchy));
    // Waves and ripples fray a shore at every scale.
    let inset = lake_inset_under(cell);
    let by_lake = ramp(-3 * ONE, -ONE, inset);
    let by_sea = ONE - min(divide(min(abs(level) >> 4u, 1 << 18u) * ONE, max(mul12(p.cell_m, lie.steep + 16) >> 2u, 64) + 1), ONE);
    let fray = mul_q12(mul_q12(broad / 2 + bumps / 3, min(lie.steep, HALF)), by_sea);
    let of_soil = mul12(p.cell_m, mul_q12(lumps, ONE - rock) + fray);
    let swell = mul12(p.swell_m, mul_q12(max(HALF + broad / 2 + bumps / 8, 0) + min(lie.steep, HALF) * HILL_SWELL, mul_q12(ramp(0, SHORE_HEIGHT, level), ONE - by_lake)));

    // A sphere's cells are too wide for these, which would only dam its streams.
    let added = select(of_rock + of_soil + swell, 0, SPHERE != 0);
    put_result(cell, level + mul12(added, mul_q12(p.roughness, ramp(CALM_DEPTH, CALM_DEPTH / 4, level))));
    put_soil(cell, own_soil);
    put_hardness(cell, own_hardness);
    put_debris(cell, pack_pair(vec2i(own_debris, before.y)));
}
