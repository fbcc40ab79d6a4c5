//! Beds of hard and soft rock, which give cliffs and benches.

use std::rc::Rc;

use glam::DVec2;

use super::beds::{BEDS, Beds};
use super::noise;
use crate::error::{Result, refuse};
use crate::kernels::paint::plain;
use crate::line::heading;
use crate::params::schema::{Table, table};
use crate::params::settings::Colour;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext, added_key};
use crate::random::Key;
use crate::stages::fields::{BEDDED, COLUMN, COLUMNS, DATUM, HEIGHT};
use crate::terrain::column::{Bed, Column};
use crate::terrain::raster::{Raster, lerp};
use crate::units::{MAX_HEIGHT_M, Spacing, q12};

table! {
    /// Lays the rock in beds, which repeat above and below. Hard ones stand as cliffs and soft ones wear to benches.
    strata: Strata {
        /// The thickness in metres and the hardness of each, from the top down. A bed twice as hard is twice as steep.
        /// Without them, the seed picks ten.
        beds: Option<Vec<[f64; 2]>> = None, 0.01..=2000.0;
        /// The mean thickness of those that the seed picks, in metres.
        thickness_m: f64 = 80.0, 1.0..=2000.0;
        /// The colour of each bed, in turn. Without them, they are shades of sandstone.
        colours: Option<Vec<Colour>> = None, ..;
        /// The height of the top of the first bed in the middle of the map, in metres.
        top_m: f64 = 1000.0, -12_000.0..=12_000.0;
        /// How steeply they dip, in degrees. They dip only along sides that do not wrap.
        dip_deg: f64 = 0.5, 0.0..=30.0;
        /// Which way, in degrees clockwise from north. Without it, the seed picks one.
        dip_toward_deg: Option<f64> = None, 0.0..=360.0;
        /// How far folds lift and lower them, in metres.
        fold_m: f64 = 20.0, 0.0..=2000.0;
        /// The width of a fold, in metres.
        wavelength_m: f64 = 8000.0, 10.0..=2_000_000.0;
    }
}

/// The seed picks so many beds, soft and hard in turn, each with a hardness in one of these ranges.
const PICKED: (u64, [[f32; 2]; 2]) = (10, [[1.8, 4.0], [0.4, 0.9]]);
const SANDSTONES: [[u8; 3]; 5] = [[190, 168, 134], [160, 124, 96], [176, 146, 112], [138, 126, 110], [172, 128, 94]];
const HARDNESS: [f64; 2] = [0.01, 20.0];
const MIN_THICKNESS_M: f64 = 0.5;

impl Strata {
    fn column(&self, key: Key) -> Column {
        let picked = |number: u64| {
            let ([soft, hard], key) = (PICKED.1[number as usize % 2], key.named("beds").at(number));
            [self.thickness_m * (1.0 + 0.7 * key.signed()), lerp(soft, hard, key.at(0).unit()).into()]
        };
        let sizes = self.beds.clone().unwrap_or_else(|| (0..PICKED.0).map(picked).collect());
        let colours = self.colours.clone().unwrap_or(SANDSTONES.map(Colour).into());
        let bed = |([thickness_m, hardness], colour): ([f64; 2], &Colour)| Bed {
            thickness_m: thickness_m as f32,
            hardness: hardness as f32,
            colour: colour.0,
        };
        Column::new(&Vec::from_iter(sizes.into_iter().zip(colours.iter().cycle()).map(bed)), key)
    }

    /// How far the beds fall with each metre east and north.
    fn dip(&self, key: Key) -> DVec2 {
        let turns = self.dip_toward_deg.map_or(key.share(), |degrees| (90.0 - degrees) / 360.0);
        libm::tan(self.dip_deg.to_radians()) * heading(turns)
    }

    /// The column, the `top_m` and the dip of an `entry` of `world.json`. Its folds cannot be had without a device.
    pub fn stored(entry: &toml::Table, name: &str, world_key: Key) -> (Column, f64, DVec2) {
        let values = Self::keys().into_iter().filter_map(|key| Some((key.name, entry.get(key.short_name())?.clone())));
        let (own, key) = (Self::read(&values.collect()), added_key(world_key, &format!("strata.{name}")));
        (own.column(key.named("strata")), own.top_m, own.dip(key.named("dip")))
    }

    fn datum(&self, context: &StageContext) -> Result<Raster> {
        let (plane, folds) = (context.ladder.world_plane(), noise(context, "folds", self.wavelength_m, 2)?);
        let dip = self.dip(context.key("dip"));
        let dip = dip - plane.grid.where_wrapped(dip);
        Ok(Raster::from_fn(plane.grid, |cell| {
            (self.top_m - dip.dot(plane.centre(cell) - plane.size_m / 2.0)) as f32 + self.fold_m as f32 * folds[cell]
        }))
    }
}

impl Stage for Strata {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, 0).adds_to(&BEDS)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, height, share) = (context.run, context.field(HEIGHT)?, context.share()?);
        let (column, datum) = (self.column(context.key("strata")), self.datum(context)?);
        let fields = [context.upload(&datum, DATUM.bits)?, plain(run, [0; 4])?, plain(run, q12(1.0).to_le_bytes())?];
        let [stepped, _] =
            Beds { columns: Rc::new(vec![column.clone()]), fields }.sharpen(context, [height; 2], None)?;
        context.put(HEIGHT, stepped)?;

        // Where the beds of two stages meet, there is a fault.
        let mut columns = if context.has(COLUMNS) { context.record::<Vec<Column>>(COLUMNS)?.to_vec() } else { vec![] };
        let earlier = context.raster_if_any(BEDDED)?;
        for (quantity, own) in [(COLUMN, share.map(|_| columns.len() as f32)), (DATUM, datum)] {
            let before = context.raster_if_any(quantity)?.zip(earlier);
            let kept = |cell: usize| before.filter(|before| share[cell] < before.1[cell].min(0.5));
            context.put(quantity, Raster::from_fn(own.grid, |cell| kept(cell).map_or(own[cell], |old| old.0[cell])))?;
        }
        columns.push(column);
        context.put_record(COLUMNS, columns)?;
        context.put(BEDDED, share.map(|_| 1.0))
    }

    fn check(&self, ladder: &Ladder, _: Phase) -> Result<()> {
        for &[thickness_m, hardness] in self.beds.iter().flatten() {
            if thickness_m < MIN_THICKNESS_M || !(HARDNESS[0]..=HARDNESS[1]).contains(&hardness) {
                refuse!(
                    "`beds` has [{thickness_m}, {hardness}], but each is a thickness of {MIN_THICKNESS_M} m or more, then \
                     a hardness from {} to {}",
                    HARDNESS[0],
                    HARDNESS[1]
                );
            }
        }
        let fall_m = libm::tan(self.dip_deg.to_radians()) * ladder.map_m.length() / 2.0;
        if self.top_m.abs() + fall_m + 2.0 * self.fold_m > f64::from(MAX_HEIGHT_M) {
            refuse!(
                "`dip_deg` is {}, which takes the beds over {MAX_HEIGHT_M} m from the sea on this map",
                self.dip_deg
            );
        }
        Ok(())
    }
}
