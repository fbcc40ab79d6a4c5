//! Which cells of a world a job makes: a window, a region in metres, or the window of a stored world.

use super::plan::{Inputs, Plan, size_and_shape};
use crate::error::{Result, refuse};
use crate::grid::{Edges, Grid, MAX_SIDE, Region};
use crate::recipe::{Model, Recipe, Size};

/// In cells. An edge that falls on a half goes up whatever its last bits are, so that two neighbours agree on it.
const TIE_CELLS: f64 = 1e-6;

/// The plan of `recipe` with its window chosen. The notes of its recipe say how, where that is not plain.
pub fn plan<'a>(
    recipe: &Recipe,
    inputs: Inputs<'a>,
    window: Option<[u32; 4]>,
    region: Option<[f64; 4]>,
) -> Result<Plan<'a>> {
    match (window, region, recipe.provenance.window) {
        (Some([x, y, columns, rows]), Some([east, north, width, height]), _) => refuse!(
            "--window {x},{y},{columns},{rows} and --region {east},{north},{width},{height} both choose the part to \
             bake; give one"
        ),
        (Some(cells), None, _) => of_window(Plan::new(recipe, inputs)?, cells),
        (None, Some(metres), _) => of_region(recipe, inputs, metres),
        (None, None, Some(stored)) => Ok(of_stored(Plan::new(recipe, inputs)?, stored)),
        (None, None, None) => Plan::new(recipe, inputs),
    }
}

fn of_window(mut plan: Plan, [x, y, columns, rows]: [u32; 4]) -> Result<Plan> {
    plan.window = Region { grid: plan.grid, origin: [x, y], size: [columns, rows] };
    let [all_columns, all_rows] = plan.grid.size;
    if columns.min(rows) == 0 {
        refuse!("the window {x},{y},{columns},{rows} is empty; its width and height must be 1 or more");
    }
    if !plan.window.is_inside() {
        let [east, south] = [u64::from(x) + u64::from(columns), u64::from(y) + u64::from(rows)];
        refuse!(
            "the window {x},{y},{columns},{rows} needs a grid of {east}x{south}, but the size is \
             {all_columns}x{all_rows}. It is X,Y,W,H in cells of the whole world's --size"
        );
    }
    Ok(plan)
}

fn nearest_edge(cells: f64) -> u32 {
    (cells + 0.5 + TIE_CELLS).floor() as u32
}

/// The flags that give the window of `plan`.
fn flags(plan: &Plan) -> String {
    let Region { grid, origin: [x, y], size: [columns, rows] } = plan.window;
    let [all_columns, all_rows] = grid.size;
    let size = if all_columns == all_rows { all_columns.to_string() } else { format!("{all_columns}x{all_rows}") };
    format!("--size {size} --window {x},{y},{columns},{rows}")
}

/// The same ground as `stored`, at the plan's size.
fn of_stored(mut plan: Plan, stored: Region) -> Plan {
    let edge = |cells: u32, axis: usize| {
        nearest_edge(f64::from(cells) * f64::from(plan.grid.size[axis]) / f64::from(stored.grid.size[axis])).into()
    };
    let start = [0, 1].map(|axis| edge(stored.origin[axis], axis));
    let end = [0, 1].map(|axis| edge(stored.origin[axis] + stored.size[axis], axis));
    plan.window = Region { grid: plan.grid, ..Grid::new(plan.grid.size, Edges::Clamp).region(start, end) };
    if plan.grid.size != stored.grid.size {
        let note = format!("this world is a window, and --size is the whole's, so its ground is now {}", flags(&plan));
        plan.recipe.provenance.notes.push(note);
    }
    plan
}

fn of_region<'a>(recipe: &Recipe, inputs: Inputs<'a>, [east, north, width, height]: [f64; 4]) -> Result<Plan<'a>> {
    match recipe.model {
        Model::Landscape => {}
        Model::Planet => refuse!("--region is in metres, which a planet's map has no one scale for; use --window"),
        _ => refuse!("--region needs a landscape, as this recipe makes another world at each size; use --window"),
    }
    let (region, start_m, sides_m) =
        (format!("the region {east},{north},{width},{height}"), [east, north], [width, height]);
    if !(width > 0.0 && height > 0.0) {
        refuse!("{region} is empty; its width and height must be above 0 m");
    }
    let [size, shape] = size_and_shape(recipe, inputs.from.or(inputs.coast));
    let (shape, world_m) = (Grid::new(shape, Edges::Clamp), recipe.params()?.world.extent_m);
    let shares = shape.shape();
    let extent_m = [0, 1].map(|axis| match inputs.from.filter(|_| !recipe.is_sphere()) {
        Some(map) => map.spacing().0[axis] * f64::from(map.size()[axis]),
        None => world_m * shares[axis],
    });
    // The longer sides of the region and of the whole, in cells. A stored window's size is the whole's.
    let stored = recipe.provenance.window.filter(|stored| recipe.sizing.size == Some(Size::Exact(stored.grid.size)));
    let own = Grid::new(stored.map_or(size, |stored| stored.size), Edges::Clamp).long_side();
    let long = usize::from(height > width);
    let cell_m = sides_m[long] / f64::from(own);
    let whole = extent_m[long] / shares[long] / cell_m;
    // Edges are counted in the cells that were asked for, not those of the rounded grid, so that the size is exact.
    let cells = |metres: f64, axis: usize| metres / extent_m[axis] * shares[axis] * whole;
    let fits = |axis: usize| start_m[axis] >= 0.0 && cells(start_m[axis] + sides_m[axis] - extent_m[axis], axis) < 0.5;
    if !(fits(0) && fits(1)) {
        let [across, up] = extent_m.map(to_nearest_mm);
        refuse!("{region} leaves the world, which is {across} by {up} m. It is E,N,W,H from the south-west corner");
    }
    if nearest_edge(whole) > MAX_SIDE {
        let finest_m = extent_m[long] / shares[long] / f64::from(MAX_SIDE);
        let remedy = match (sides_m[long] / finest_m) as u32 {
            ..2 => "a larger region".into(),
            max_size => format!("--size {max_size} or less"),
        };
        refuse!(
            "{region} at --size {own} has cells of {} m, but the finest for this world are {} m, which is {MAX_SIDE} \
             across the whole; give {remedy}",
            to_nearest_mm(cell_m),
            to_nearest_mm(finest_m),
        );
    }
    let (grid, mut recipe) = (shape.with_long_side(nearest_edge(whole)), recipe.clone());
    (recipe.sizing.size, recipe.sizing.shape) = (Some(Size::Exact(grid.size)), Some(shape.size));
    let [[west, east], [south, north]] = [0, 1].map(|axis| {
        [0.0, sides_m[axis]].map(|along| nearest_edge(cells(start_m[axis] + along, axis)).min(grid.size[axis]))
    });
    if west == east || south == north {
        refuse!("{region} is thinner than a cell of {} m; give a larger --size", to_nearest_mm(cell_m));
    }
    let mut plan = of_window(Plan::new(&recipe, inputs)?, [west, grid.size[1] - north, east - west, north - south])?;
    let note = format!("{region} is {}, {}", flags(&plan), ground(&plan));
    plan.recipe.provenance.notes.push(note);
    Ok(plan)
}

/// What the window of `plan` covers, in words.
fn ground(plan: &Plan) -> String {
    match plan.part_corners().filter(|_| plan.grid.is_sphere()) {
        None => format!("in cells of {} m", to_nearest_mm(plan.spacing.mean_m())),
        Some([[west, north], [east, south]]) => {
            let [across, down] = plan.cell_m();
            format!(
                "from longitude {west:.2} to {east:.2} and latitude {south:.2} to {north:.2}, in cells of {across:.0} by \
                 {down:.0} m at its middle"
            )
        }
    }
}

/// Metres, rounded to print.
fn to_nearest_mm(metres: f64) -> f64 {
    (metres * 1e3).round() / 1e3
}
