// Looks a height up in the stratigraphic column under a cell.

#use lib/table
// On the world grid: the height at which the column starts, which column it is, and how much of the rock it is.
#sample datum
#read column
#sample bedded
// For each column: its rate, then 2^SAMPLE_BITS words for heights from the bottom up.
#read samples

// The two words round a height, and the share of the way from the first to the second.
fn beds_at(cell: vec2i, level: i32) -> vec3i {
    const SAMPLES = 1 << u32(SAMPLE_BITS);
    let first = column(nearest(position_on(frames.column, cell))) * (SAMPLES + 1);
    let phase_q32 = u32(level - datum_under(cell)) * u32(samples_texel(texel_of_word(first)));
    let index = i32(phase_q32 >> u32(32 - SAMPLE_BITS));
    let words = first + 1 + vec2i(index, (index + 1) & (SAMPLES - 1));
    return vec3i(samples_texel(texel_of_word(words.x)), samples_texel(texel_of_word(words.y)), i32((phase_q32 << u32(SAMPLE_BITS)) >> 20u));
}
