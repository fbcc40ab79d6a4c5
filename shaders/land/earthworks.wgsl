// Levels a pad, or with ROAD lays a road between its cuttings and banks.

#use lib/strokes
#read height
// A pair: the share of a cell that is road, and the share that is clear of trees, which is just over 1 on a pad.
#read old_paved
#write result
#write paved

struct Params {
    step_q8: vec2i,
    slopes: vec2i,
    // That of a pad.
    level: i32,
    // How far from the shape the ground is level, is changed at all, is road, and is clear of trees.
    flat: i32,
    end: i32,
    half_width: i32,
    cleared: i32,
    cell: i32,
}

// Trees thin out toward a pad. Where it has more than 1 in this many parts of the ground, they end and rivers run under it.
const THINNING = 2;
// Between two legs of a hairpin, the ground may be this many times as steep as a cutting.
const WALL = 3;

fn run(cell: vec2i) {
    let ground = height(cell);
    let before = unpack_pair(old_paved(cell));
    let near = nearest_stroke(cell, p.flat, p.slopes);
    var built = p.level;
    var share = ONE - smoothstep_q12(0, p.end, near.away);
    var surface = 0;
    if ROAD != 0 {
        let wall = WALL * ((clamp(near.away - p.flat, 0, 1 << 13u) * p.slopes.x) >> 4u);
        let between = select(clamp(ground, near.floor, near.ceiling), (near.floor + near.ceiling) >> 1u, near.floor > near.ceiling);
        built = clamp(between, near.level - wall, near.level + wall);
        // An earlier road is not buried under this one's banks.
        let spared = select(min(2 * before.x, ONE), 0, near.away <= p.flat);
        share = mul_q12(ONE - smoothstep_q12((p.flat + p.end) / 2, p.end, near.away), ONE - spared);
        surface = min(ramp(0, p.cell, p.half_width + p.cell / 2 - near.away), ramp(0, p.cell, 2 * p.half_width));
    }
    var cleared = ONE - ramp(p.cleared - max(p.cleared / 8, 1), p.cleared, near.away);
    if ROAD == 0 {
        cleared = max(cleared, min(share * THINNING, ONE + 1));
    }
    put_result(cell, lerp_q12(ground, built, share));
    put_paved(cell, pack_pair(max(before, vec2i(surface, cleared))));
}
