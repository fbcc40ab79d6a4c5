//! A share from 0 to 1 for each cell: the product of some conditions on the ground.

use super::fields::{
    self, ALBEDO, ASH, CHANGE, DEPTH, FLOW, HEIGHT, ICE, ICE_DEPTH, LAVA, RAIN, SAND, SAND_DEPTH, SOIL, TEMPERATURE,
    WATER_DISTANCE,
};
use super::map_reader::{InputMap, SharedMap};
use super::operators::noise::{check_wavelength, frequency};
use super::strokes::Strokes;
use crate::error::{Result, refuse};
use crate::gpu::{Field, shader};
use crate::kernels::band::{Band, Measure, knots};
use crate::kernels::cover::BIOMES;
use crate::kernels::{combine, paint};
use crate::params::Noise;
use crate::params::schema::{Form, table};
use crate::params::settings::{FileName, NameList, Places};
use crate::phrases::{excerpt, suggest};
use crate::pipeline::{Access, Ladder, Phase, Quantity, Stage, StageContext};
use crate::terrain::shape::Shape;
use crate::units::{NOISE_BITS, Spacing, fixed, q12};

table! {
    /// A share of each cell, from 0 to 1: the product of the conditions that are given. Each range is [least, most].
    mask: Mask {
        /// Height above the sea, in metres.
        height_m: Option<[f64; 2]> = None, -32_000.0..=32_000.0;
        /// Slope, in degrees.
        slope_deg: Option<[f64; 2]> = None, 0.0..=90.0;
        /// The way that the ground faces, in degrees clockwise from north. [315, 45] passes through north.
        aspect_deg: Option<[f64; 2]> = None, -360.0..=360.0;
        /// The slope that the ground loses over 100 m: above 0 on crests and below it in hollows.
        curvature: Option<[f64; 2]> = None, -10_000.0..=10_000.0;
        /// The area that drains through, in square metres.
        flow_m2: Option<[f64; 2]> = None, 0.0..=1e15;
        /// Depth of soil, in metres.
        soil_m: Option<[f64; 2]> = None, 0.0..=10_000.0;
        /// Thickness of a `glacier` stage's ice, in metres.
        ice_m: Option<[f64; 2]> = None, 0.0..=10_000.0;
        /// Thickness of dunes and river bars, in metres.
        sand_m: Option<[f64; 2]> = None, 0.0..=10_000.0;
        /// A `volcano` stage's flows: from 0.3 at their edges to 1 on the freshest.
        lava: Option<[f64; 2]> = None, 0.0..=1.0;
        /// The share of the ground that its ash covers.
        ash: Option<[f64; 2]> = None, 0.0..=1.0;
        /// What droplets removed, in metres.
        wear: Option<[f64; 2]> = None, 0.0..=10_000.0;
        /// What they laid down, in metres.
        deposit: Option<[f64; 2]> = None, 0.0..=10_000.0;
        /// Millimetres a year.
        rain: Option<[f64; 2]> = None, 0.0..=100_000.0;
        /// The yearly mean, in degrees C.
        temperature: Option<[f64; 2]> = None, -1000.0..=1000.0;
        /// Distance to the sea, a lake or a river, in metres.
        water_m: Option<[f64; 2]> = None, 0.0..=30_000.0;
        /// Any of these biomes.
        biome: Option<NameList> = None, ..;
        /// A grey picture, which is stretched over the world. White is 1.
        file: Option<FileName> = None, ..;
        /// The middle of a circle, with `radius_m`.
        at: Option<Places> = None, Form::Point;
        /// Its radius, in metres.
        radius_m: Option<f64> = None, 0.1..=1_000_000.0;
        /// An outline, in place of those two.
        polygon: Option<Places> = None, Form::Polygon;
        /// Width of the soft edge of that circle or outline, in metres.
        blend_m: f64 = 10.0, 0.0..=10_000.0;
        /// The share of the ground that random patches cover.
        noise: Option<f64> = None, 0.0..=1.0;
        /// Width of those patches, in metres.
        wavelength_m: f64 = 200.0, 1.0..=2_000_000.0;
        /// Every one of these masks.
        all: Option<NameList> = None, ..;
        /// At least one of these.
        any: Option<NameList> = None, ..;
        /// None of these.
        not: Option<NameList> = None, ..;
        /// Scales the soft edges of the ranges and the noise. At 0 they are hard.
        softness: f64 = 1.0, 0.0..=100.0;
    }
}

/// The usual width of the soft edge of each range, in its own unit. That of a flow is in doublings.
const HEIGHT_EDGE_M: f64 = 10.0;
const CURVATURE_EDGE: f64 = 0.5;
const FLOW_EDGE: f64 = 1.0;
const DEPTH_EDGE_M: f64 = 0.1;
const RAIN_EDGE_MM: f64 = 50.0;
const TEMPERATURE_EDGE_C: f64 = 0.5;
const WATER_EDGE_M: f64 = 4.0;
const SHARE_EDGE: f64 = 0.15;
pub const NOISE_EDGE: f64 = 0.1;
/// The noise of patches, and the scale of the logistic curve that its values follow.
const PATCHES: (Noise, f64) = (Noise { octaves: 4, amplitude: 0.5, ..Noise::DEFAULT }, 0.21);
/// Within this many cells of water, the distance is measured on the output's own cells.
const NEAR_WATER_CELLS: f64 = 32.0;

/// The conditions that test a field of another name.
pub const TESTED: [(Quantity, &str); 6] = [
    (ALBEDO, "biome"),
    (DEPTH, "water_m"),
    (WATER_DISTANCE, "water_m"),
    (FLOW, "flow_m2"),
    (SOIL, "soil_m"),
    (CHANGE, "wear` or `deposit"),
];
/// What landforms leave, on the final ground and before it. It is zero where no stage has left any.
const LEFT: [[Quantity; 2]; 4] = [[ICE_DEPTH, ICE], [SAND_DEPTH, SAND], [LAVA; 2], [ASH; 2]];

/// A mask, as the stage that writes it.
#[derive(Debug)]
pub struct Masking {
    pub name: String,
    pub keys: Mask,
    pub picture: Option<SharedMap>,
}

impl Mask {
    /// The masks that it is made from, each with its key.
    pub fn others(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let lists = [("all", &self.all), ("any", &self.any), ("not", &self.not)].into_iter();
        lists.flat_map(|(key, names)| names.iter().flat_map(|names| &names.0).map(move |name| (key, &**name)))
    }

    /// Its ranges but for `water_m`, and its biomes, each with the field that it tests.
    fn bands(&self, spacing: Spacing) -> Vec<(Quantity, Band)> {
        const ANY: [f64; 2] = [-100_000.0, 100_000.0];
        const POSITIVE: [f64; 2] = [0.0, ANY[1]];
        let plain = |quantity, range: Option<_>, edge: f64, limits| {
            range.map(|range| (quantity, Band::new(Measure::Value, knots(range, self.softness * edge, limits, q12))))
        };
        let slope = self.slope_deg.map(|range| (HEIGHT, Band::of_slope(range, self.softness)));
        let aspect = self.aspect_deg.and_then(|range| Some((HEIGHT, Band::of_aspect(range, self.softness)?)));
        let curvature = self.curvature.map(|range| {
            let word = |own: f64| q12((own * spacing.0[0] * spacing.0[1] / 100.0).clamp(ANY[0], ANY[1]));
            (HEIGHT, Band::new(Measure::Convexity, knots(range, self.softness * CURVATURE_EDGE, ANY, word)))
        });
        let flow = self.flow_m2.map(|range| {
            let (doublings, word) =
                (range.map(|m2| libm::log2(m2.max(1.0))), |at| (libm::exp2(at) as f32).to_bits() as i32);
            (FLOW, Band::new(Measure::Value, knots(doublings, self.softness * FLOW_EDGE, [0.0, 64.0], word)))
        });
        let wear = plain(CHANGE, self.wear, DEPTH_EDGE_M, POSITIVE);
        let biome = self.biome.as_ref().map(|names| {
            let chosen = BIOMES.iter().zip(0..).filter(|(biome, _)| names.0.iter().any(|name| name == *biome));
            (ALBEDO, Band::new(Measure::Biome(chosen.map(|(_, id)| 1 << id).sum()), [Some([0, 1]), None]))
        });
        let bands = [
            plain(HEIGHT, self.height_m, HEIGHT_EDGE_M, ANY),
            slope,
            aspect,
            curvature,
            flow,
            plain(SOIL, self.soil_m, DEPTH_EDGE_M, POSITIVE),
            plain(ICE_DEPTH, self.ice_m, DEPTH_EDGE_M, POSITIVE),
            plain(SAND_DEPTH, self.sand_m, DEPTH_EDGE_M, POSITIVE),
            plain(LAVA, self.lava, SHARE_EDGE, [0.0, 1.0]),
            plain(ASH, self.ash, SHARE_EDGE, [0.0, 1.0]),
            wear.map(|(quantity, band)| (quantity, Band { measure: Measure::Negative, ..band })),
            plain(CHANGE, self.deposit, DEPTH_EDGE_M, POSITIVE),
            plain(RAIN, self.rain, RAIN_EDGE_MM, POSITIVE),
            plain(TEMPERATURE, self.temperature, TEMPERATURE_EDGE_C, ANY),
            biome,
        ];
        bands.into_iter().flatten().collect()
    }

    fn ring(&self, ladder: &Ladder) -> Result<Option<Shape>> {
        let is_given = self.at.is_some() || self.radius_m.is_some() || self.polygon.is_some();
        is_given.then(|| Shape::area(self.at.as_ref(), self.radius_m, self.polygon.as_ref(), ladder.map_m)).transpose()
    }

    /// How far from a cell water is looked for.
    fn water_reach(&self, spacing: Spacing) -> Option<u32> {
        let cells = |[_, most]: [f64; 2]| (most + self.softness * WATER_EDGE_M) / spacing.mean_m();
        self.water_m.map(|range| (cells(range) + 1.0).min(NEAR_WATER_CELLS) as u32)
    }
}

impl Masking {
    fn water_distance(context: &StageContext, reach: u32) -> Result<Field> {
        let kernel = |axis: u32, source: &Field| -> Result<_> {
            let kernel = context.run.kernel(shader!("mask/water")).constant("AXIS", axis).read("source", source);
            Ok(kernel
                .read("far", context.field(WATER_DISTANCE)?)
                .set("reach", reach)
                .set("cell_m", q12(context.spacing.mean_m().min(500.0)))
                .set("slack_m", q12(context.ladder.spacing(context.ladder.world()).mean_m().min(10_000.0) * 1.5))
                .cost(32 + 4 * reach))
        };
        kernel(1, &kernel(0, context.field(DEPTH)?)?.make(context.region.grow(reach))?)?.make(context.region)
    }

    fn within(&self, context: &StageContext, ring: &Shape, so_far: &Field) -> Result<Field> {
        let half_m = self.keys.blend_m.max(context.spacing.mean_m()) / 2.0;
        let Some(strokes) = Strokes::near(context, [(ring, &[][..])].into_iter(), half_m, false)? else {
            return paint::plain(context.run, [0; 4]);
        };
        let kernel = strokes.bind(context.run.kernel(shader!("mask/ring"))).read("so_far", so_far);
        kernel.set("half_edge", strokes.units(half_m).max(1)).make(context.region)
    }
}

impl Stage for Masking {
    fn access(&self, spacing: Spacing) -> Access {
        let mut access = Access::writes(&[fields::mask(&self.name)]);
        let mut read: Vec<_> = self.keys.bands(spacing).into_iter().map(|band| band.0).collect();
        read.extend(self.keys.others().map(|other| fields::mask(other.1)));
        for quantity in read {
            access = match LEFT.iter().find(|left| left[0] == quantity) {
                Some(left) => access.may_read(left),
                None => access.reads_around(u32::from(quantity == HEIGHT), &[quantity]),
            };
        }
        match self.keys.water_reach(spacing) {
            Some(reach) => access.reads_around(reach, &[DEPTH]).reads(&[WATER_DISTANCE]),
            None => access,
        }
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (StageContext { run, region, spacing, .. }, keys) = (context, &self.keys);
        let times = |so_far: &Field, band: Band, source: &Field| band.times(run, so_far, source, *spacing, *region);
        let whole = paint::plain(run, q12(1.0).to_le_bytes())?;
        let (mut mask, mut none_of_any) = (whole.clone(), whole);
        for (quantity, band) in keys.bands(*spacing) {
            let earlier = LEFT.iter().find(|left| left[0] == quantity && !context.has(quantity));
            mask = times(&mask, band, &context.field_or_zero(earlier.map_or(quantity, |left| left[1]))?)?;
        }
        if let Some((range, reach)) = keys.water_m.zip(keys.water_reach(*spacing)) {
            let band = Band::new(Measure::Value, knots(range, keys.softness * WATER_EDGE_M, [0.0, 30_000.0], q12));
            mask = times(&mask, band, &Self::water_distance(context, reach)?)?;
        }
        // Patches that are finer than the cells cover their share of each.
        if let Some(share) = keys.noise.filter(|_| keys.wavelength_m < spacing.mean_m()) {
            mask = times(&mask, Band::SHARE, &paint::plain(run, q12(share).to_le_bytes())?)?;
        } else if let Some(share) = keys.noise {
            let noise = Noise { frequency: frequency(keys.wavelength_m, context.ladder), ..PATCHES.0 };
            let least = (PATCHES.1 * libm::log((1.0 - share) / share)).clamp(-99.0, 99.0);
            let edges = knots([least, 999.0], keys.softness * NOISE_EDGE, [-999.0, 999.0], |at| fixed(at, NOISE_BITS));
            mask = times(&mask, Band::new(Measure::Value, edges), &context.fbm("patches", noise).make(run, *region)?)?;
        }
        if let Some(SharedMap(picture)) = &self.picture {
            mask = times(&mask, Band::SHARE, &InputMap(picture).field(run, *region, picture.as_share())?)?;
        }
        for (key, name) in keys.others() {
            let (band, so_far) = match key {
                "all" => (Band::SHARE, &mut mask),
                "not" => (Band::REST, &mut mask),
                _ => (Band::REST, &mut none_of_any),
            };
            *so_far = times(so_far, band, context.field(fields::mask(name))?)?;
        }
        if keys.any.is_some() {
            mask = times(&mask, Band::REST, &none_of_any)?;
        }
        if let Some(ring) = keys.ring(context.ladder)? {
            mask = self.within(context, &ring, &mask)?;
        }
        if mask.region != *region {
            mask = combine::sum(run, [(&mask, 1.0), (&mask, 0.0)], combine::ANY, *region)?;
        }
        context.put(fields::mask(&self.name), mask)
    }

    fn check(&self, ladder: &Ladder, phase: Phase) -> Result<()> {
        let Mask { height_m, slope_deg, curvature, flow_m2, soil_m, wear, deposit, rain, temperature, water_m, .. } =
            self.keys;
        let Mask { ice_m, sand_m, lava, ash, .. } = self.keys;
        let ranges = [height_m, slope_deg, curvature, flow_m2, soil_m, wear, deposit, rain, temperature, water_m];
        let keys =
            "height_m slope_deg curvature flow_m2 soil_m wear deposit rain temperature water_m ice_m sand_m lava ash";
        for (key, range) in keys.split(' ').zip(ranges.into_iter().chain([ice_m, sand_m, lava, ash])) {
            if let Some([least, most]) = range.filter(|[least, most]| least > most) {
                refuse!("`{key}` is [{least}, {most}], but its least number comes first");
            }
        }
        if let Some(name) =
            self.keys.biome.iter().flat_map(|names| &names.0).find(|name| !BIOMES.contains(&name.as_str()))
        {
            let near = suggest(name, BIOMES.iter().copied());
            refuse!("`biome` has `{}`, which is none{near} The biomes are {}", excerpt(name), BIOMES.join(", "));
        }
        self.keys.noise.map_or(Ok(()), |_| check_wavelength(self.keys.wavelength_m, ladder, phase))?;
        self.keys.ring(ladder).map(drop)
    }
}
