// The soft edges of a mask's ranges.

// As `ramp`, for an edge of any width below 2^30.
fn across(edge: vec2i, value: i32) -> i32 {
    let shift = u32(max(15 - i32(countLeadingZeros(u32(edge.y - edge.x))), 0));
    return ramp(0, max((edge.y - edge.x) >> shift, 1), (clamp(value, edge.x, edge.y) - edge.x) >> shift);
}

// `edges` holds where it starts and ends to rise, then to fall. An edge with no width is none.
fn band(edges: vec4i, value: i32) -> i32 {
    let risen = select(across(edges.xy, value), ONE, edges.x == edges.y);
    return min(risen, ONE - select(across(edges.zw, value), 0, edges.z == edges.w));
}
