// Counts the up spins of a packed Ising lattice.

#read red
#read black
#buffer total

fn run(word: vec2i) {
    atomicAdd(&total[0], countOneBits(red(word)) + countOneBits(black(word)));
}
