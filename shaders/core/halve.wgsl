// Samples a field onto a grid about half as fine: the mean of four cells, or nearly so when a side is odd.

#sample source
#write result
#cells 16

fn run(cell: vec2i) {
    put_result(cell, source_under(cell));
}
