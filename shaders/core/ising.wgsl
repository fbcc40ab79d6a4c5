// Half a Metropolis sweep of the Ising model, E = -J sum(s_i s_j) - h sum(s_i): every spin of one checkerboard colour.
//
// A word holds 32 spins of one colour from one row; a set bit is up. Bit i of row y and colour c is the cell
// x = 2 i + ((y + c) & 1). Past a clamped edge stands the mirror image of the cell inside.

#read own
#read other
// Spins that are free to be up: not the sea border, and not the spare bits of a row's last word.
#read open
// If STEERED, the chances are looked up by the number of up spins, so that the host need not wait to learn it.
#read table
#buffer tally
#write result
#use lib/table
#cells 16

struct Params {
    // The chance of a flip in Q16 with 2, 3 and 4 agreeing neighbours. With fewer, a flip lowers the energy.
    // That of an up spin is in the low half, and that of a down spin in the high.
    chances: vec3u,
    key: u32,
    colour: i32,
    columns: i32,
    // The word of `tally` that holds that number.
    slot: i32,
    // The least and greatest number in the table, which has an entry for each of those and each slot.
    counts: vec2i,
}

fn entry() -> vec3u {
    let count = clamp(atomicLoad(&tally[p.slot]), p.counts.x, p.counts.y);
    let first = 3 * (p.slot * (p.counts.y - p.counts.x + 1) + count - p.counts.x);
    let words = vec3i(
        table_texel(texel_of_word(first)),
        table_texel(texel_of_word(first + 1)),
        table_texel(texel_of_word(first + 2)),
    );
    return vec3u(words);
}

// All ones if bit `plane` of each chance is set.
fn plane_of(chances: vec3u, plane: u32) -> vec3u {
    return vec3u(vec3i(chances << vec3u(31u - plane)) >> vec3u(31u));
}

// The other colour's spin at bit `index` of a row.
fn other_bit(index: i32, y: i32) -> u32 {
    return (u32(other(vec2i(index >> 5u, y))) >> u32(index & 31)) & 1u;
}

fn run(word: vec2i) {
    let spins = u32(own(word));
    let last_row = frames.here.world.y - 1;
    let north = u32(other(word + SOUTH * select(-1, 1, word.y == 0 && !WRAPS.y)));
    let south = u32(other(word + SOUTH * select(1, -1, word.y == last_row && !WRAPS.y)));
    let beside = u32(other(word));
    let odd = (word.y + p.colour) & 1;
    let first = 32 * word.x;
    // The index of the row's last spin of the other colour, which has ceil((columns - (1 - odd)) / 2) of them.
    let last = ((p.columns + odd) >> 1u) - 1;

    // One neighbour has the same bit index; the other is one bit further east in odd rows, and west in even ones.
    let top = min(last - first, 31);
    let west_index = select(first - 1, select(0, last, WRAPS.x), first == 0);
    let east_index = select(first + 32, select(last, 0, WRAPS.x), first + top == last);
    let carried = other_bit(select(west_index, east_index, odd == 1), word.y);
    let shifted = select((beside << 1u) | carried, (beside >> 1u) | (carried << u32(max(top, 0))), odd == 1);
    // An even row of odd width ends in a spin with no cell to its east.
    let level = beside | select(0u, shifted & (1u << u32((last + 1) & 31)), (last + 1) >> 5u == word.x && odd == 0);

    let agree = ~(vec4u(north, south, level, shifted) ^ vec4u(spins));
    let both = agree.xz & agree.yw;
    let either = agree.xz | agree.yw;
    let two = both.x | both.y | (either.x & either.y);
    let three = (both.x & either.y) | (both.y & either.x);
    let four = both.x & both.y;
    let counts = vec3u(two & ~three, three & ~four, four);

    // Compares a 16-bit random number with each spin's chance, a bit plane at a time from the lowest.
    let stream = hash(p.key, word);
    var below = 0u;
    var chances = p.chances;
    if STEERED != 0 {
        chances = entry();
    }
    #unroll plane in 0..16
    let planes = (plane_of(chances, u32(plane)) & vec3u(spins)) | (plane_of(chances, u32(16 + plane)) & vec3u(~spins));
    let picked = planes & counts;
    let chance = picked.x | picked.y | picked.z;
    let random = scramble(stream + u32(plane) * 0x0e3779b9u);
    below = (chance & random) | (below & (chance | random));
    #end
    put_result(word, i32(spins ^ (below | ~two)) & open(word));
}
