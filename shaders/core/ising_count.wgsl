// Counts the up spins of a packed Ising lattice.

#read red
#read black
#buffer tally

struct Params {
    slot: i32,
}

fn run(word: vec2i) {
    atomicAdd(&tally[p.slot], countOneBits(red(word)) + countOneBits(black(word)));
}
