// Spreads what a batch of droplets moved under the brush, and applies it.
//
// Droplets that meet in a channel overshoot together. So a cell sinks only part of the way to its lowest neighbour,
// and rises only part of the way to its highest. Three quarters of what is left over is held, and spread again with
// the next batch. Were all of it held, a level floor could never rise, and its sediment would come down as one mound.
// Droplets start too slowly to wear a summit, so one that is left standing alone crumbles into what is held. A lone
// pit caves in the same way, at its neighbours' cost.
// Every share that one cell gives, another gets: no material is made or lost.

#read height
#read gained
#window height 1 1
#window mirrored BRUSH BRUSH
#write result
#write held
#cells 32

struct Params {
    // The brush's weight, scaled to sum to ONE, in x, for each squared distance.
    weights: array<vec4i, BRUSH_SQUARED>,
    // Zero in the last round, which must place everything.
    bounded: u32,
    // The most that a summit stands above its neighbours, or a pit lies below them.
    tip: i32,
}

// What was gained, mirrored at a side so that none is spread over it.
fn mirrored(cell: vec2i) -> i32 {
    return gained_texel(folded(frames.gained, phase_of(frames.gained, local_of(frames.gained, cell))));
}

fn run(cell: vec2i) {
    let own = mirrored_near(cell, vec2i(0));
    var change = own;
    #unroll y in 0..BRUSH + BRUSH + 1
    #unroll x in 0..BRUSH + BRUSH + 1
    const squared = (x - BRUSH) * (x - BRUSH) + (y - BRUSH) * (y - BRUSH);
    if squared > 0 && squared < BRUSH_SQUARED {
        let weight = p.weights[min(squared, BRUSH_SQUARED - 1)].x;
        change += mul12(mirrored_near(cell, vec2i(x, y) - BRUSH), weight) - mul12(own, weight);
    }
    #end
    #end

    let level = height_near(cell, vec2i(0));
    let around = vec4i(height_near(cell, -EAST), height_near(cell, EAST), height_near(cell, -SOUTH), height_near(cell, SOUTH)) - level;
    let lowest = min(min(around.x, around.y), min(around.z, around.w));
    let highest = max(max(around.x, around.y), max(around.z, around.w));
    let excess = change - clamp(change, min(lowest, 0) / 2, max(highest, 0) / 2);
    let crumbled = select(0, (max(-highest - p.tip, 0) - max(lowest - p.tip, 0)) / 2, change != 0);
    let kept_back = select(0, excess - excess / 4 + crumbled, p.bounded != 0u);
    put_result(cell, level + change - kept_back);
    put_held(cell, kept_back);
}
