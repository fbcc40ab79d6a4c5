// Köppen's class of a cell, by the rules as Kottek and others (2006) give them. The host gives the first id of each kind.

#use lib/koppen
#read height
// The cell's own, over the year.
#read temperature
#read rain
// The members of `Summary` in src/terrain/seasons/summary.rs. `driest` is Q16.
#sample warmest
#sample fourth
#sample coldest
#sample driest
#sample allowance
#sample dry_summer
#sample dry_winter
#write result
#cells 16

// The limit of dry climates falls to nothing in the cold, but plants need at least this.
const MIN_THIRST_MM = 170;

fn run(cell: vec2i) {
    let mean = temperature(cell);
    let summer = mean + warmest_under(cell);
    let winter = mean + coldest_under(cell);
    let year = rain(cell);
    let least = mul16(year, driest_under(cell));
    let limit = 20 * mean + allowance_under(cell);

    let tropical = AF + select(select(2, 1, year + 25 * least >= 2500 * ONE), 0, least >= 60 * ONE);
    let dry = select(BSH, BWH, 2 * year < limit) + i32(mean < 18 * ONE);
    // s, w or f, then a, b, c or d.
    let season = select(select(2, 1, dry_winter_under(cell) > 0), 0, dry_summer_under(cell) > 0 && least < 40 * ONE);
    let heat = select(select(2 + i32(winter <= -38 * ONE), 1, mean + fourth_under(cell) >= 10 * ONE), 0, summer >= 22 * ONE);
    var id = select(CSA + 3 * season, DSA + 4 * season, winter <= -3 * ONE) + heat;
    id = select(id, tropical, winter >= 18 * ONE);
    id = select(id, dry, year < limit);
    id = select(id, ET + i32(summer < 0), summer < 10 * ONE);

    let moisture = log_two(max(year >> 8u, 1)) - log_two(max(limit, MIN_THIRST_MM * ONE) >> 8u);
    let drought = ONE - ramp(0, 60 * 256, least >> 4u);
    put_result(cell, word_of_climate(Climate(select(id, 0, height(cell) <= 0), summer, moisture, drought)));
}
