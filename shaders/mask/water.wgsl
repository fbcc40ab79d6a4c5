// The distance to water. With AXIS 0 it is the cells along each column, from depths, and with 1 metres, from those.

#read source
// On the world grid: metres to the sea, a lake or a river.
#sample far
#write result

struct Params {
    reach: i32,
    cell_m: i32,
    // How wrong `far` may be. Water that is nearer than that allows is a brook, which does not count.
    slack_m: i32,
}

fn run(cell: vec2i) {
    var least = p.reach * p.reach;
    for (var step = -p.reach; step <= p.reach; step++) {
        if AXIS == 0 {
            least = min(least, select(least, step * step, source(cell + SOUTH * step) > 0));
        } else {
            least = min(least, step * step + source(cell + EAST * step));
        }
    }
    if AXIS == 0 {
        put_result(cell, least);
    } else {
        let near_m = mul12(p.cell_m, isqrt(least << 16u) << 4u);
        put_result(cell, max(near_m, far_under(cell) - select(p.slack_m, 0, least == p.reach * p.reach)));
    }
}
