//! Bad entries get a message that names them, and leave nothing behind.

use crate::sandbox::Sandbox;

fn refused(sandbox: &Sandbox, cases: &[(&str, &str)]) {
    for (entries, cause) in cases {
        sandbox.put("bad.toml", format!("{}size = 64\n{entries}", super::LEVEL));
        sandbox.fails("generate bad.toml --layers height,scatter -o out", 2, cause);
    }
}

#[test]
fn what_the_recipe_alone_shows_is_refused_with_no_gpu() {
    let many = format!("stage = [{{ name = 'a', kind = 'road', points = [{}] }}]", "[1, 2], ".repeat(4097));
    refused(
        &Sandbox::without_driver(),
        &[
            (
                "stage = [{ name = 'a', kind = 'peak', at = [4001, 9] }]",
                "line 5: stage `a`: `at` has [4001, 9], which is off the map",
            ),
            ("stage = [{ name = 'a', kind = 'peak', at = '9,9' }]", "must be a place, as [east, north]"),
            ("stage = [{ name = 'a', kind = 'ridge' }]", "stage `a`: it needs `points`"),
            ("stage = [{ name = 'a', kind = 'ridge', points = [[1, 1], [1, 1]] }]", "all one place"),
            ("stage = [{ name = 'a', kind = 'lake', at = [9, 9] }]", "stage `a`: `at` needs `radius_m`"),
            ("stage = [{ name = 'a', kind = 'lake', at = [9, 9], radius_m = 5 }]", "holds nothing under"),
            (
                "stage = [{ name = 'a', kind = 'pad', polygon = [[0, 0], [9, 9], [9, 0], [0, 9]] }]",
                "stage `a`: `polygon` crosses itself",
            ),
            ("stage = [{ name = 'a', kind = 'sculpt', file = 'gone.png' }]", "stage `a`: cannot read gone.png"),
            ("stage = [{ name = 'a', kind = 'stamp', at = [9, 9] }]", "stage `a`: it needs `file`"),
            ("stage = [{ name = 'a', kind = 'town', at = [9, 9], mask = 'rubble' }]", "does not change them"),
            (
                "stage = [{ name = 'a', kind = 'noise', mask = 'ruble' }]",
                "stage `a`: no mask is named `ruble`. Did you mean `rubble`",
            ),
            (
                "stage = [{ name = 'a', kind = 'noise', mask = 'rubble' }]",
                "mask `rubble`: `soil_m` cannot be tested there",
            ),
            (&many, "2 to 4096 places"),
            (
                "mask = [{ name = 'a', all = 'b' }, { name = 'b', not = ['a'] }]",
                "mask `b`: masks make a circle: a -> b -> a",
            ),
            ("mask = [{ name = 'a', slope = [1, 2] }]", "mask `a`: unknown key `slope`. Did you mean `slope_deg`"),
            ("mask = [{ name = 'a', height_m = [9, 2] }]", "mask `a`: `height_m` is [9, 2]"),
            ("mask = [{ name = 'a', biome = 'grasland' }]", "Did you mean `grassland`"),
            ("mask = [{ name = 'a' }, { name = 'A' }]", "but for its capitals"),
            (
                "material = [{ name = 'clif', colour = '#888' }]",
                "material `clif`: it has no `mask`, and is not a built-in one. Did you mean `cliff`",
            ),
            ("material = [{ name = 'cliff', colour = 'grey' }]", "must be a colour"),
            ("scatter = [{ name = 'a', density = 9000 }]", "scatter `a`: 144"),
        ],
    );
}

#[test]
fn what_only_the_ground_shows_is_refused_too() {
    let lake = "{ name = 'l', kind = 'lake', at = [2000, 2000], radius_m = 300 }";
    refused(
        &Sandbox::new(),
        &[
            (
                "stage = [{ name = 'a', kind = 'lake', at = [2000, 2000], radius_m = 300, level_m = 900 }]",
                "stage `a`: `level_m` is 900, far above its rim",
            ),
            ("stage = [{ name = 'a', kind = 'lake', at = [50, 2000], radius_m = 300 }]", "stage `a`: its level is"),
            (
                &format!("stage = [{lake}, {{ name = 'a', kind = 'town', at = [2000, 2000] }}]"),
                "stage `a`: `at` is [2000, 2000], which is in a lake",
            ),
            (
                &format!("stage = [{lake}, {{ name = 'a', kind = 'road', points = [[9, 9], [2000, 2000]] }}]"),
                "stage `a`: `points` has [2000, 2000]",
            ),
            (
                "stage = [{ name = 'p', kind = 'peak', at = [2000, 2000], height_m = 900 },
                          { name = 'a', kind = 'road', points = [[2000, 2000], [2700, 2000]], max_grade = 0.01 }]",
                "stage `a`: no way through its points keeps to a `max_grade` of 0.01",
            ),
        ],
    );
}
