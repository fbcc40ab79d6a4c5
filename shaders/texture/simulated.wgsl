// A layer from what a simulation left on a torus of its own: a Q16 pattern, new heights, or a change of them.

#use lib/cubic
#use lib/texture/layer

var<private> outcome: i32;
var<private> coverage: vec4i;
// The changes of height whose tones are 0 and ONE.
var<private> tones: vec2i;

fn prepare_pattern() {
    outcome = setting(OUTCOME);
    coverage = setting_edges(COVERAGE);
    tones = setting_pair(TONES);
}

fn pattern(place: vec2i) -> Mark {
    let value = cubic_at(((place * frames.source.size) >> vec2u(6u)) - HALF);
    let graded = graded_mark(value, coverage);
    let change = value - select(0, below, outcome == HEIGHTS);
    let changed = vec3i(change, across(tones, change), band(coverage, change));
    let own = select(changed, vec3i(graded.height, graded.tone, graded.cover), outcome == PATTERN);
    return Mark(own.x, own.y, own.z, graded.allowed);
}
