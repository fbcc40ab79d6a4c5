// The light that far relief lets through: with SUN a soft shadow, and without it the share of the sky that is open.
// `run` takes ROWS cells of a column, which share the heights that they look at.

#use lib/slope
#read height
#write result

struct Params {
    spacing: Spacing,
    // A unit vector toward the sun, east and south.
    toward_sun: vec2i,
    // The tangent of its altitude.
    sun_slope: i32,
}

fn slope_to(other: i32, level: i32, distance: i32) -> i32 {
    return slope_of(p.spacing, vec2i(mul12(max(other, 0) - level, divide(ONE * ONE, distance)))).x;
}

fn run(block: vec2i) {
    let first = block * vec2i(1, ROWS);
    var levels: array<i32, ROWS>;
    var horizons: array<i32, ROWS>;
    #unroll row in 0..ROWS
    levels[row] = max(height(first + row * SOUTH), 0);
    #end
    var distance = ONE * 3 / 2;
    for (var step = 0; step < 12 * SUN; step++) {
        let offset = (p.toward_sun * (distance >> 4u)) >> vec2u(8u);
        let share = offset & vec2i(ONE - 1);
        var lines: array<i32, ROWS + 1>;
        #unroll row in 0..ROWS + 1
        let west = first + row * SOUTH + (offset >> vec2u(12u));
        lines[row] = lerp_q12(height(west), height(west + EAST), share.x);
        #end
        #unroll row in 0..ROWS
        horizons[row] = max(horizons[row], slope_to(lerp_q12(lines[row], lines[row + 1], share.y), levels[row], distance));
        #end
        distance += distance * 3 / 8;
    }

    // Eight ways, each turned from the last by 45 degrees.
    var hidden: array<i32, ROWS>;
    var way = vec2i(3784, 1567);
    for (var turn = 0; turn < 8 * (1 - SUN); turn++) {
        #unroll row in 0..ROWS
        var highest = 0;
        #unroll ring in 0..3
        const cells = 3 + 2 * ring + 3 * ring * ring;
        highest = max(highest, slope_to(height(first + row * SOUTH + nearest(way * cells)), levels[row], cells * ONE));
        #end
        hidden[row] += divide(highest * ONE, highest + ONE);
        #end
        way = (vec2i(way.x - way.y, way.x + way.y) * 2896) >> vec2u(12u);
    }
    #unroll row in 0..ROWS
    if first.y + row < frames.height.size.y {
        var blocked = hidden[row] / 8;
        if SUN != 0 {
            blocked = smoothstep_q12(p.sun_slope * 2 / 3, p.sun_slope * 5 / 4, horizons[row]);
        }
        put_result_texel(first + row * SOUTH, ONE - blocked);
    }
    #end
}
