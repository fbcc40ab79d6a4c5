// Steepens the ground in hard beds and eases it in soft ones, as far as these cells can show.

#use lib/beds
#read height
#read old_hardness
#write result
#write hardness
#cells 32

// A word holds the Q10 rise of the ground, over a byte of Q7 hardness.
fn run(cell: vec2i) {
    let level = height(cell);
    let beds = beds_at(cell, level);
    let share = bedded_under(cell);
    let raised = level + mul12(lerp_q12(beds.x >> 8u, beds.y >> 8u, beds.z) << 2u, share);
    // The shore stays where it is.
    put_result(cell, select(level, clamp(raised, level / 4, level * 4), level > 0));
    put_hardness(cell, lerp_q12(old_hardness(cell), (beds.x & 255) << 5u, share / 2));
}
