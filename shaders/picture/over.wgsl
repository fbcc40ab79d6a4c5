// One picture of premultiplied RGBA on top of another.

#use lib/over
#read upper
#read lower
#write result

fn run(cell: vec2i) {
    put_result(cell, pack_bytes(over(unpack_bytes(upper(cell)), unpack_bytes(lower(cell)))));
}
