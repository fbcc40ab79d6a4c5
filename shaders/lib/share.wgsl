// whole * part / total, to within 1, where the product would not fit. 0 <= part <= total, and total and |whole| < 2^30.
// It is long division, a bit of the quotient at a time.
fn part_of(whole: i32, part: i32, total: i32) -> i32 {
    var left = part;
    var share_q32 = 0u;
    #unroll bit in 0..32
    left *= 2;
    share_q32 = 2u * share_q32 + u32(left >= total);
    left -= select(0, total, left >= total);
    #end
    return sign(whole) * i32((mul_high(2u * u32(abs(whole)), share_q32) + 1u) >> 1u);
}
