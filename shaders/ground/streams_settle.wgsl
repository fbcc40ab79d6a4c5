// Makes streams of the new channels, rounds the corners of every stream and lets it wander, and holds rivers to their lines.

#use lib/stream
#use lib/slope
#use lib/grain
#use lib/reach
#read height
#read old_nodes
#read old_beds
#read gathered
#write nodes
#write beds
#cells 32

struct Params {
    key: u32,
    // The base-2 logarithm of the square metres of a cell.
    cell_area: i32,
    // The rise across one cell at a slope of 1.
    cell_m: i32,
    // How far streams wander on this rung, in cells.
    wander: i32,
    // Cells for each of the world grid's.
    per_world_cell: vec2i,
    // How far from its river a node is still drawn to it, in cells of the world grid.
    snap: i32,
    // How far a flood plain lies above its river.
    freeboard: i32,
}

// A gully has its full depth after its area has doubled this often.
const DEEPENING = 3 * ONE;

fn settled(cell: vec2i) -> Node {
    var node = node_of(old_nodes(cell));
    let routed = gathered(cell);
    if node.kind == HILLSLOPE {
        node.area = log_two(routed >> GATHERED_SHIFT) - 2 * ONE + area_at(cell, p.cell_area);
        node.kind = select(HILLSLOPE, STREAM, (routed & IS_CHANNEL) != 0);
    }
    return node;
}

// A new gully begins with no depth, and deepens as it gathers water.
fn bed_of(cell: vec2i) -> i32 {
    let routed = gathered(cell);
    let past_head = log_two(routed >> GATHERED_SHIFT) - (((routed >> HEAD_SHIFT) & 63) << 11u);
    let grown = select(ONE, ramp(-ONE / 4, DEEPENING, past_head), node_of(routed).kind == HILLSLOPE);
    return lerp_q12(height(cell), old_beds(cell), grown);
}

fn shortcut(cell: vec2i) -> bool {
    let own = settled(cell);
    if own.kind == HILLSLOPE {
        put_nodes(cell, word_of(own));
        put_beds(cell, height(cell));
    }
    return own.kind == HILLSLOPE;
}

fn run(cell: vec2i) {
    var own = settled(cell);
    var donor = vec2i(0);
    var most = 0;
    #unroll tap in 0..9
    const way = vec2i(tap % 3, tap / 3) - 1;
    if tap != 4 {
        let other = gathered(cell + way);
        let feeds = (other & (IS_CHANNEL | 15)) == (IS_CHANNEL | bits_of_step(-way)) && all(inside(cell + way, frames.height.world, 0) == cell + way);
        if feeds && other > most {
            most = other;
            donor = way;
        }
    }
    #end
    let level = height(cell);
    let is_new = node_of(old_nodes(cell)).kind == HILLSLOPE;
    let above = settled(cell + donor);
    let below = settled(cell + own.step);
    let next_bed = select(bed_of(cell + own.step), height(cell + own.step), below.kind == HILLSLOPE);
    let last_bed = bed_of(cell + donor);
    let passes = most != 0 && any(own.step != vec2i(0));
    var bed = bed_of(cell);
    bed = select(bed, max(bed, min(next_bed, level)), is_new);

    // A mean with its neighbours on each rung makes a cubic B-spline of the line.
    let middle = ((donor + own.step) * ONE + above.offset + below.offset + 2 * own.offset) >> vec2u(2u);
    let fall = clamp(last_bed - next_bed, 0, p.cell_m);
    let freedom = ONE - divide((fall >> 4u) * 192, (p.cell_m >> 4u) + 1) * 16;
    // A sphere's cells are so wide that even a torrent has bends in them.
    let push = (drift(p.key, cell, 1u) * mul_q12(p.wander, freedom + SPHERE * HALF)) >> vec2u(12u);
    if passes {
        own.offset = middle + push;
        bed += (last_bed - bed + next_bed - bed) >> 2u;
    }
    // Nothing drains less than what drains into it.
    own.area = select(own.area, max(own.area, above.area), is_new && most != 0);

    let place = position_on(frames.bins, cell) + vec2i(divide(own.offset.x, p.per_world_cell.x), divide(own.offset.y, p.per_world_cell.y));
    let reach = nearest_reach(place, select(0, bins(nearest(place)), own.kind == RIVER), p.snap);
    if reach.gap < p.snap {
        own.offset += clamp(reach.toward * p.per_world_cell, vec2i(-ONE), vec2i(ONE));
        bed = reach.level + clamp(reach.level / 2, 0, min(reach.level - reach.bed, p.freeboard));
    }
    put_nodes(cell, word_of(own));
    put_beds(cell, bed);
}
