// Moves water one cell down. A cell becomes a channel if one drains into it, or if it has gathered enough.

#use lib/stream
#read gathered
#window gathered 1 1
// It already holds the cells that never change.
#write result
#cells 32

struct Params {
    // Whether channels may begin. In the last steps none does, so that each has time to reach another.
    begins: i32,
}

fn shortcut(cell: vec2i) -> bool {
    let own = gathered(cell);
    return own == AT_SEA || node_of(own).kind != HILLSLOPE;
}

fn run(cell: vec2i) {
    let own = gathered_near(cell, vec2i(0));
    let inner = vec2i(cell > vec2i(0)) | vec2i(WRAPS);
    let outer = vec2i(cell < frames.gathered.world - 1) | vec2i(WRAPS);
    var area = OWN_AREA;
    var fed = 0;
    #unroll tap in 0..9
    const way = vec2i(tap % 3, tap / 3) - 1;
    if tap != 4 {
        let other = gathered_near(cell, way);
        let given = select(0, other, (other & 15) == bits_of_step(-way) && all(way >= -inner) && all(way <= outer));
        area += given >> GATHERED_SHIFT;
        fed |= given;
    }
    #end
    let head = (own >> HEAD_SHIFT) & 63;
    let begins = p.begins != 0 && (2 * log_two(area)) >> 12u >= head;
    let routing = (own & ((1 << GATHERED_SHIFT) - 1)) | (fed & IS_CHANNEL) | select(0, IS_CHANNEL, begins);
    put_result(cell, routing | (min(area, MAX_GATHERED) << GATHERED_SHIFT));
}
