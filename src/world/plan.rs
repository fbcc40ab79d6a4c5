//! A recipe and its inputs, checked and sized. Everything that can be refused is refused here, with no GPU.

use super::{layers, sphere};
use crate::error::{Result, refuse};
use crate::formats::{Georef, HeightMap};
use crate::grid::{Edges, Grid, MAX_SIDE, Region};
use crate::kernels::distance;
use crate::layer::{AnyLayer, Layer};
use crate::params::{Params, Wrap};
use crate::pipeline::Phase;
use crate::random::Key;
use crate::recipe::lists::{Built, Lists};
use crate::recipe::{Model, Recipe, Size};
use crate::stages::fields;
use crate::stages::kinds::{Kind, LANDFORMS, TOWNS};
pub use crate::stages::list::Inputs;
use crate::stages::list::{Edits, Setup};
use crate::units::Spacing;

/// A landscape's longer side is at most this many times its shorter.
const MAX_ASPECT: u32 = 16;

/// Everything about a world that is known before it is computed.
pub struct Plan<'a> {
    /// What it was made from.
    pub recipe: Recipe,
    /// The chain of passes.
    pub model: Model,
    /// Their parameters.
    pub params: Params,
    /// The root of every random stream.
    pub key: Key,
    /// The whole world at the output's resolution.
    pub grid: Grid,
    /// The cells of it to make: all, until a job has chosen fewer.
    pub window: Region,
    /// The width to height that its size was rounded from.
    pub shape: [u32; 2],
    /// Its cells, in metres.
    pub spacing: Spacing,
    /// Where its cells lie: the input's place on Earth, or else metres from the south-west corner.
    pub georef: Georef,
    /// The user's own land.
    pub inputs: Inputs<'a>,
    /// The layers to make. There are none until a job has chosen them.
    pub layers: Vec<AnyLayer>,
    /// The stages that its entries make.
    pub built: Built,
    edits: Edits,
}

/// The output's columns and rows, and the shape that they were rounded from.
pub fn size_and_shape(recipe: &Recipe, input: Option<&HeightMap>) -> [[u32; 2]; 2] {
    let sizing = &recipe.sizing;
    if recipe.is_sphere() {
        let of_map = input.filter(|_| sizing.size.is_none()).map(|map| map.size()[0] / 2);
        return [of_map.map_or(recipe.own_size(), |rows| [2 * rows, rows]), [2, 1]];
    }
    let Some(own) = input.map(HeightMap::size) else {
        return [recipe.own_size(), sizing.shape.unwrap_or([1, 1])];
    };
    // A map's shape holds, unless it was stretched on purpose: by this size, or in the world that is baked again.
    let on_purpose = matches!(sizing.size, Some(Size::Exact(_))) || !recipe.inputs.is_empty();
    let rounded_own = |shape: [u32; 2]| Grid::new(own, Edges::Clamp).with_long_side(shape[0].max(shape[1])).size;
    let shape = sizing.shape.filter(|&shape| on_purpose && rounded_own(shape) != shape).unwrap_or(own);
    match sizing.size {
        None => [own, own],
        Some(Size::Side(_)) => [sizing.of_shape(shape), shape],
        Some(Size::Exact(size)) => [size, shape],
    }
}

impl<'a> Plan<'a> {
    /// Checks that `recipe` can be baked with `inputs`.
    pub fn new(recipe: &Recipe, inputs: Inputs<'a>) -> Result<Self> {
        Self::with(recipe, recipe.params()?, inputs)
    }

    /// The same, with these tables in place of the recipe's.
    pub fn with(recipe: &Recipe, mut params: Params, inputs: Inputs<'a>) -> Result<Self> {
        let (model, input, edits) = (recipe.model, inputs.from.or(inputs.coast), edits(&recipe.lists()?, &params));
        if model == Model::Erosion {
            refuse!("this recipe only erodes a height map; give it to `erode`");
        }
        if inputs.from.is_some() && inputs.coast.is_some() {
            refuse!("--from and --coast both give the land; choose one");
        }
        if input.is_some() && model != Model::Landscape {
            refuse!("--from and --coast need a landscape recipe, such as island or continents");
        }
        let [size, shape] = size_and_shape(recipe, input);
        let placed = match recipe.is_sphere() {
            true => Some(sphere::georef(size, params.planet.radius_m, input)?),
            false => input.and_then(|map| Some(map.georef()?.resized(map.size(), size))),
        };
        if let Some(georef) = placed.as_ref().filter(|georef| georef.geographic && !recipe.is_sphere()) {
            let [north, south] = [0, size[1]].map(|row| georef.place([0.0, row.into()])[1].clamp(-90.0, 90.0));
            (params.climate.north, params.climate.south) = (north, south);
            let circles = input.is_some_and(HeightMap::circles_the_globe);
            params.world.wrap = if circles { Wrap::EastWest } else { Wrap::None };
        }
        if model == Model::Planet {
            return Self::of_planet(recipe, params, size);
        }
        let grid = Grid::new(size, params.world.wrap.edges());
        check_size(model, grid)?;
        let spacing = match inputs.from {
            _ if grid.is_sphere() => Spacing([0, 1].map(|axis| params.world.extent_m / f64::from(size[axis] << axis))),
            Some(map) => Spacing(
                [0, 1].map(|axis| map.spacing().0[axis] * (f64::from(map.size()[axis]) / f64::from(size[axis]))),
            ),
            None if model == Model::Landscape => Spacing::square(params.world.extent_m / f64::from(grid.long_side())),
            None => Spacing::square(params.lattice.cell_m),
        };
        let georef = placed.unwrap_or_else(|| Georef::local(size, spacing.0));
        let enlarged = |map: &HeightMap| (0..2).any(|axis| size[axis] > map.size()[axis]);
        let inputs = Inputs { from: inputs.from.map(|map| if enlarged(map) { map.smoothed() } else { map }), ..inputs };
        let key = Key::new(recipe.seed());
        Ok(Self {
            recipe: recipe.clone(),
            model,
            params,
            key,
            grid,
            window: grid.whole(),
            shape,
            spacing,
            georef,
            inputs,
            layers: Vec::new(),
            built: recipe.build()?,
            edits,
        })
    }

    fn of_planet(recipe: &Recipe, params: Params, size: [u32; 2]) -> Result<Self> {
        let ([columns, rows], radius_m) = (size, params.planet.radius_m);
        if rows < 2 || rows != columns / 2 {
            refuse!(
                "the size is {columns}x{rows}, but a planet's map is twice as wide as high, and at least 4x2. \
                 Give its width alone, as in --size 2048"
            );
        }
        let (grid, georef) = (Grid::new(size, Edges::WrapX), Georef::sphere(size, radius_m));
        let spacing = Spacing(georef.step.map(|degrees| degrees.abs().to_radians() * radius_m));
        Ok(Self {
            recipe: recipe.clone(),
            layers: Vec::new(),
            built: Built::default(),
            edits: Edits::default(),
            model: Model::Planet,
            params,
            key: Key::new(recipe.seed()),
            grid,
            window: grid.whole(),
            shape: size,
            spacing,
            georef,
            inputs: Inputs::default(),
        })
    }

    /// The whole of the same world with another longer side, for one layer.
    pub fn resized(&self, long_side: u32, layer: Layer) -> Result<Self> {
        Ok(Self { layers: vec![layer.into()], ..Self::new(self.recipe.clone().set("size", long_side)?, self.inputs)? })
    }

    /// The window, unless it is the whole world.
    pub fn part(&self) -> Option<Region> {
        Some(self.window).filter(|window| *window != self.grid.whole())
    }

    /// The coordinates of the first and last corner of [`Self::part`].
    pub fn part_corners(&self) -> Option<[[f64; 2]; 2]> {
        self.part().map(|window| window.corners().map(|corner| self.georef.place(corner.into())))
    }

    /// The width of the output's cells. On a sphere it is that at the middle of the window.
    pub fn cell_m(&self) -> [f64; 2] {
        let middle = self.part().map(|window| (window.origin[1] + window.size[1] / 2) as i32);
        [self.spacing.0[0] * middle.map_or(1.0, |row| self.grid.narrowing(row)), self.spacing.0[1]]
    }

    /// The grid that the files hold. A window does not wrap.
    pub fn output(&self) -> Grid {
        self.part().map_or(self.grid, |window| Grid::new(window.size, Edges::Clamp))
    }

    /// The shape, if it counts and does not follow from the size and the input map.
    pub fn shape_to_store(&self) -> Option<[u32; 2]> {
        let ([width, height], [columns, rows]) = (self.shape.map(u64::from), self.grid.size.map(u64::from));
        let rounded = |map: &HeightMap| Grid { size: map.size(), ..self.grid }.with_long_side(self.grid.long_side());
        let of_map = self.inputs.coast.is_some_and(|map| map.size() == self.shape && rounded(map) == self.grid);
        let grown = self.model == Model::Landscape && self.inputs.from.is_none() && !self.grid.is_sphere();
        (grown && !of_map && width * rows != height * columns).then_some(self.shape)
    }

    /// The layers that this model can give.
    pub fn available(&self) -> &'static [Layer] {
        match self.model {
            Model::Landscape if self.grid.is_sphere() => &layers::SPHERE,
            Model::Landscape => layers::LANDSCAPE,
            Model::Planet => layers::PLANET,
            model => layers::of_lattice(model),
        }
    }

    /// Those of the recipe's masks and materials, each from the lowest.
    pub fn named_layers(&self) -> Vec<AnyLayer> {
        let Some(Lists { surface, .. }) = self.recipe.lists().ok().filter(|_| self.model == Model::Landscape) else {
            return Vec::new();
        };
        let masks = surface.masks.iter().filter(|mask| mask.enabled).map(|mask| fields::mask(&mask.entry.name));
        masks
            .chain(surface.material_names().into_iter().map(fields::material))
            .filter_map(|field| AnyLayer::named(field.name))
            .collect()
    }

    /// The layers baked when none are named.
    pub fn default_layers(&self) -> &'static [Layer] {
        match self.model {
            Model::Landscape if self.grid.is_sphere() && self.part().is_some() => &layers::SPHERE_WINDOW_DEFAULT,
            Model::Landscape if self.grid.is_sphere() => &layers::SPHERE_DEFAULT,
            Model::Landscape => layers::LANDSCAPE_DEFAULT,
            Model::Planet if self.part().is_some() => layers::PLANET_WINDOW_DEFAULT,
            Model::Planet => layers::PLANET_DEFAULT,
            _ => self.available(),
        }
    }

    /// Whether it is so large that the illustrated map is drawn as close-ups.
    pub fn is_close_up(&self) -> bool {
        self.model == Model::Landscape && (1..self.grid.long_side()).contains(&self.params.fantasy.close_up)
    }

    /// Whether its land is shared out among states.
    pub fn has_states(&self) -> bool {
        self.model == Model::Landscape && self.params.states.count > 0
    }

    /// What each id of `biome`, `koppen` or `zones`, or each channel of `splat`, stands for. Empty for other layers.
    pub fn legend(layer: Layer) -> &'static [&'static str] {
        match layer {
            Layer::Splat => &["soil and sand", "plants", "rock", "snow"],
            Layer::Biome => crate::kernels::cover::BIOMES,
            Layer::Koppen => crate::kernels::koppen::CLASSES,
            Layer::Zones => crate::life::ZONE_IDS,
            _ => &[],
        }
    }

    /// What decides a landscape's list of stages, besides the tables.
    pub fn setup(&self) -> Setup<'a> {
        Setup { inputs: self.inputs, output: self.grid, edits: self.edits }
    }

    /// Whether the user gave this key, even at the value that it had.
    pub fn is_given(&self, key: &str) -> bool {
        self.recipe.provenance.given.contains_key(key)
    }
}

fn edits(Lists { order, surface }: &Lists, params: &Params) -> Edits {
    let any = |phase, test: &dyn Fn(&Kind) -> bool| order.added_in(phase).any(|added| test(added.1));
    let [landforms, towns] =
        [LANDFORMS, TOWNS].map(|place| any(Phase::World, &|kind| kind.usually_before == Some(place)));
    let paved = params.roads.graded || any(Phase::Finish, &|kind| ["pad", "road"].contains(&kind.name));
    let world = any(Phase::World, &|kind| kind.usually_before != Some(TOWNS))
        || params.is_sphere() && params.planet.sea_level_m != 0.0;
    let glaciers = any(Phase::World, &|kind| kind.name == "glacier");
    let outcrop = any(Phase::World, &|kind| ["strata", "glacier", "volcano", "dunes", "meanders"].contains(&kind.name));
    Edits {
        world,
        outcrop,
        glaciers,
        finish: paved || any(Phase::Finish, &|_| true),
        landforms,
        towns,
        paved,
        tints: surface.tints(),
    }
}

fn check_size(model: Model, grid: Grid) -> Result<()> {
    let [columns, rows] = grid.size;
    let most = if model == Model::Landscape { MAX_SIDE } else { distance::MAX_SIDE };
    if columns.min(rows) < 2 || grid.long_side() > most {
        refuse!("the size is {columns}x{rows}, but each side must be from 2 to {most} for this recipe");
    }
    if model == Model::Landscape && grid.long_side() > MAX_ASPECT * columns.min(rows) {
        refuse!(
            "the size is {columns}x{rows}, but a landscape's longer side must be at most {MAX_ASPECT} times its shorter"
        );
    }
    let odd = (0..2).any(|axis| grid.wraps()[axis] && grid.size[axis] % 2 == 1);
    if odd && matches!(model, Model::IsingMap | Model::Dungeon) {
        refuse!("the size is {columns}x{rows}, but a checkerboard only joins up along a side of even length");
    }
    Ok(())
}
