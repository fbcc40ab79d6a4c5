// Joins a mask and the share that an earlier layer covered.

#use lib/texture/sheet
// It may be one cell for all.
#read so_far
// As that layer left it.
#read relief
#write result

// The new mask where the layer is not and where it is, for an old one of 0 and then of 1.
var<private> truth: vec4i;

fn prepare() {
    truth = setting_edges(TRUTH);
}

fn draw(pixel: vec2i) {
    let texel = origin + pixel;
    put_result_texel(texel, bilinear(truth, vec2i(cover_of(relief_texel(texel)), so_far_texel(min(texel, frames.so_far.size - 1)))));
}
