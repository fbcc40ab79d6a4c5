// One cell for each spin of a packed Ising lattice: 1 for up, -1 for down.

#read red
#read black
#write result

fn run(cell: vec2i) {
    let word = vec2i(cell.x >> 6u, cell.y);
    let spins = select(red(word), black(word), ((cell.x + cell.y) & 1) == 1);
    put_result(cell, 2 * ((spins >> u32((cell.x >> 1u) & 31)) & 1) - 1);
}
