// Carries the coarser grid's streams onto this one, and finds where the water of every other cell goes.
//
// Each link is cut into steps of at most a cell, and the cells that those start in take them as their nodes. Where two
// want one cell, the larger stream has it, and the other has joined it there.

#use lib/links
#use lib/slope
#read height
#window height 1 1
#read hardness
#write node
// For a hillslope, the bed that a stream would cut here.
#write bed
#write gathered
#cells 32

struct Params {
    spacing: Spacing,
    key: u32,
    // Fine cells for each coarse one, along each axis. It matters only where there are streams, and is then 1 or 2.
    factor: vec2i,
    // The base-2 logarithms of the square metres of a cell, and of how many times as wide the coarser cells are.
    cell_area: i32,
    widening: i32,
    // The logarithm of the area times slope at which a channel begins, in rock of usual hardness.
    head_area: i32,
    // The rise across one cell at a slope of 1.
    cell_m: i32,
    // The depth of a new gully, as a share of the fall over a cell.
    incision: i32,
}

// No channel begins with less than 2 to this power of cells. A sphere's are so wide that each holds whole valleys.
const MIN_HEAD_CELLS = select(19500, 10300, SPHERE != 0);
// Added to the slope, so that channels begin on plains too.
const MIN_SLOPE = 200;
// The share of its fall over a cell by which a stream sinks on each rung, and the most Q12 metres on level ground.
const DOWNCUT = 1400;
const MAX_LEVEL_DOWNCUT = ONE / 8;
// The logarithms of the cells that a small and a large stream drain, and of the least square metres that count as one.
const SMALL_TO_LARGE = vec2i(5, 9) * ONE;
const MIN_CELL_AREA = 6 * ONE;

fn shortcut(cell: vec2i) -> bool {
    let is_sea = height(cell) <= 0 && near(nearest(position_on(frames.near, cell))) == 0;
    if is_sea {
        put_node(cell, word_of(Node(vec2i(0), HILLSLOPE, vec2i(0), area_at(cell, p.cell_area))));
        put_bed(cell, 0);
        put_gathered(cell, AT_SEA);
    }
    return is_sea;
}

fn run(cell: vec2i) {
    let at = position_on(frames.near, cell);
    let home = nearest(at);
    let here = at - home * ONE;
    var own = Node(vec2i(0), HILLSLOPE, vec2i(0), -AREA_BIAS);
    var own_bed = 0;
    var own_fall = 0;
    for (var bits = near(home); bits != 0; bits &= bits - 1) {
        let link = first_link(home, bits);
        let start = (link.start - here) * p.factor;
        let span = (link.end - link.start) * p.factor;
        let count = max((max(abs(span.x), abs(span.y)) + ONE - 1) >> 12u, 1);
        let stride = vec2i(divide(span.x, count), divide(span.y, count));
        var point = start;
        var found = vec4i(0, 0, 0, -1);
        #unroll index in 0..6
        let next = select(point + stride, start + span, index + 1 >= count);
        let leaves = any(nearest(next) != vec2i(0)) || all(span == vec2i(0));
        if index < count && leaves && all(nearest(point) == vec2i(0)) {
            found = vec4i(point, bits_of_step(clamp(nearest(next), vec2i(-1), vec2i(1))), index);
        }
        point = next;
        #end
        let level = lerp_q12(link.beds.x, link.beds.y, divide(found.w * ONE, count));
        if found.w >= 0 && (link.area > own.area || (link.area == own.area && level < own_bed)) {
            own = Node(step_of(found.z), link.kind, found.xy, link.area);
            own_bed = level;
            own_fall = divide(clamp(link.beds.x - link.beds.y, 0, count * p.cell_m) >> 4u, count) << 4u;
        }
    }

    // The steepest way down. Diagonals count for more or less at random (Fairfield and Leymarie 1991), so that water
    // follows the slope on the whole and not the grid.
    let level = height_near(cell, vec2i(0));
    var diagonal = divide(ONE * ONE, 2 * ONE - two_shares(hash(p.key, cell)).x);
    // On a sphere, steps to the east and west are shorter.
    let width = max(narrowing(cell), ONE / 4);
    var eastward = ONE;
    if SPHERE != 0 {
        eastward = divide(ONE * ONE, width);
        diagonal = divide(diagonal * ONE, isqrt((ONE * ONE + width * width) / 2));
    }
    var drop = 0;
    var step = vec2i(0);
    #unroll tap in 0..9
    const way = vec2i(tap % 3, tap / 3) - 1;
    if tap != 4 {
        let fall = level - height_near(cell, way);
        let weighed = select(select(fall, mul12(fall, eastward), SPHERE != 0 && way.y == 0), mul12(fall, diagonal), way.x * way.y != 0);
        if weighed > drop && level > 0 && all(inside(cell + way, frames.height.world, 0) == cell + way) {
            drop = weighed;
            step = way;
        }
    }
    #end
    let slope = min(slope_of(p.spacing, vec2i(drop)).x, ONE);
    let hard = hardness(cell);
    let head = max(p.head_area - log_two(slope + MIN_SLOPE) + 12 * ONE - p.cell_area + 6 * (hard - ONE), MIN_HEAD_CELLS + max(4 * (hard - ONE), -ONE));

    // A hillslope starts with its share of what crossed the coarser cell, so a few steps of routing are enough.
    let parent = node_of(nodes(home));
    let inherited = own.kind != HILLSLOPE;
    let cell_area = area_at(cell, p.cell_area);
    let cells = select(select(parent.area - p.widening - cell_area, 0, parent.kind != HILLSLOPE), own.area - cell_area, inherited);
    let area = clamp(power_two(min(cells, 17 * ONE) + 2 * ONE), OWN_AREA, MAX_GATHERED);
    own.step = select(step, own.step, inherited);
    let routing = bits_of_step(own.step) | (own.kind << 4u) | select(0, IS_CHANNEL, inherited) | (clamp((head >> 11u) + 4, 0, 63) << HEAD_SHIFT);
    let depth = mul12(p.cell_m, mul_q12(mul_q12(min(slope + 2 * MIN_SLOPE, ONE * 3 / 4), p.incision), power_two(clamp(3 * (ONE - hard), -2 * ONE, ONE) + 12 * ONE)));
    // Streams go on cutting down, by less than their fall over a cell, so that none runs uphill.
    let size = ramp(SMALL_TO_LARGE.x, SMALL_TO_LARGE.y, own.area - max(p.cell_area, MIN_CELL_AREA));
    let downcut = mul12(own_fall, mul_q12(DOWNCUT, size)) + min(mul12(p.cell_m, DOWNCUT) / 4, MAX_LEVEL_DOWNCUT);
    own_bed -= select(0, min(max(own_bed / 4, 0), mul12(downcut, min(2 * p.incision, ONE))), own.kind == STREAM);
    put_node(cell, word_of(own));
    put_bed(cell, select(max(level - min(depth, 3 * drop), min(level, level / 2)), own_bed, inherited));
    put_gathered(cell, routing | (area << GATHERED_SHIFT));
}
