// The box round each picture's visible pixels, and their mean colour. It runs on (row of pixels, picture).
// A row of the table holds a picture's origin and size.

#read table
#read source
// For each picture: how far the box reaches toward each side from the opposite one, then the rows' summed mean colours,
// and the number of those rows.
#buffer found

fn run(cell: vec2i) {
    let origin = unpack_pair(table_texel(vec2i(0, cell.y)));
    let size = unpack_pair(table_texel(vec2i(1, cell.y)));
    var reach = vec2i(0);
    var sum = vec4i(0);
    for (var x = 0; x < select(0, size.x, cell.x < size.y); x++) {
        let bytes = unpack_bytes(source_texel(origin + vec2i(x, cell.x)));
        reach = max(reach, select(vec2i(0), vec2i(size.x - x, x + 1), bytes.w > 0));
        sum += vec4i(bytes.xyz, 1) * bytes.w;
    }
    if sum.w > 0 {
        let reaches = vec4i(reach.x, size.y - cell.x, reach.y, cell.x + 1);
        #unroll part in 0..4
        atomicMax(&found[8 * cell.y + part], reaches[part]);
        atomicAdd(&found[8 * cell.y + 4 + part], divide(sum[part], sum.w));
        #end
    }
}
