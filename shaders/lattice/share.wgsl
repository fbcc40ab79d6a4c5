// Each distance as a share of the greatest, in Q16 and no lower than -3. Both are in Q8 cells, below 2^23.

#read shore
#write result

struct Params {
    greatest: i32,
}

fn run(cell: vec2i) {
    let size = min(abs(shore(cell)), 3 * p.greatest);
    // Long division, a few bits at a time.
    var share = 0;
    var left = size;
    #unroll digit in 0..4
    let next = divide(left << 4u, p.greatest);
    share = (share << 4u) + next;
    left = (left << 4u) - next * p.greatest;
    #end
    put_result(cell, sign(shore(cell)) * share);
}
