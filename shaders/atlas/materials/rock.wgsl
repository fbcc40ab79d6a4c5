// Tilted slabs that break into smaller facets, with fissures between some, and lichen in the accent colour.

#use lib/atlas/material

// The height of a cell's own tilted plane.
fn facet(cell: Patch) -> i32 {
    return (dot(cell.offset, two_shares(cell.bits) - HALF) >> 11u) + share_of(cell.bits, 1u) / 2 - ONE / 4;
}

fn ground(place: vec2i) -> Ground {
    let bent = warped(1, place, 5, 1700);
    var height = 0;
    var fissure = 0;
    var shade = 0;
    for (var level = 0; level < 3; level++) {
        let cell = patch_at(3 + level, bent, vec2i(5, 6) + level * (level + 1) * vec2i(2, 3));
        let rim = smoothstep_q12(0, 500 + 300 * level, cell.edge);
        let open = smoothstep_q12(-1500, 1200, noise(6 + level, place, 6) - 1300 * level);
        height += (mul_q12(facet(cell), rim) - mul_q12(ONE - rim, open) / 3) >> u32(level);
        fissure = max(fissure, mul_q12(ONE - smoothstep_q12(0, 260 + 260 * level, cell.edge), open) >> u32(level));
        shade += mul_q12(share_of(cell.bits, 2u) - HALF, rim) >> u32(level);
    }
    let grit = rough(10, place, 12, 4, 3000);
    var here = Ground(tone(2050 + height / 6 + shade / 7 + grit / 6), 2700 + height / 5 + grit / 36, 3200 + grit / 10, height / 6);
    here.colour = scaled(warmed(here.colour, fbm(11, place, 5, 3) / 26 + shade / 30), ONE - mul_q12(fissure, 1700));
    let lichen = smoothstep_q12(1700, 2500, rough(12, place, 9, 4, 3100));
    here.colour = lerp3_q12(here.colour, colours[3], lichen / 2);
    here.claim += wander(place, 1000);
    return here;
}
