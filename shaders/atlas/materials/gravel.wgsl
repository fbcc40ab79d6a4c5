// A heap of pebbles, the larger on top. Some lean to the accent colour.

#use lib/atlas/material

fn ground(place: vec2i) -> Ground {
    let grain = fbm(1, place, 40, 2);
    var here = Ground(tone(500 + grain / 5), 1100 + grain / 30, 3900, -500);
    for (var layer = 0; layer < 18; layer++) {
        let stamp = stamp_at(10 + layer, place, 19 - (layer * 5) / 8);
        let grey = tone(900 + 60 * layer + share_of(stamp.bits, 6u) / 2 + grain / 10);
        let colour = lerp3_q12(grey, colours[3], max(share_of(stamp.bits, 7u) - 1800, 0));
        var stone = with_stone(here, stamp, colour, 1950, 1150 + 45 * layer, 330 + 14 * layer);
        stone.claim = min(stone.claim, 300);
        here = laid(here, stone, select(0, ONE, share_of(stamp.bits, 5u) < ONE - 150 * layer));
    }
    here.claim += wander(place, 1100);
    return here;
}
