// The mean over a disc. It reads across a wrapped side. Values are below 2^19.

#read source
#write result

struct Params {
    radius: i32,
}

fn run(cell: vec2i) {
    var sum = 0;
    var count = 0;
    for (var y = -p.radius; y <= p.radius; y++) {
        let reach = isqrt(p.radius * (p.radius + 1) - y * y);
        for (var x = -reach; x <= reach; x++) {
            sum += source(cell + vec2i(x, y));
        }
        count += 2 * reach + 1;
    }
    put_result(cell, divide(sum, count));
}
