// Gives a material its share of what those over it have left, out of 255.

#read uncovered
#read shares
#write weight
#write left
#cells 32

struct Params {
    // Its share is so far up a word of `shares`, in the bits of `bits`, and is 1 at `full`.
    shift: u32,
    bits: i32,
    full: i32,
}

fn run(cell: vec2i) {
    let own = divide(uncovered(cell) * ((shares(cell) >> p.shift) & p.bits) + p.full / 2, p.full);
    put_weight(cell, own);
    put_left(cell, uncovered(cell) - own);
}
