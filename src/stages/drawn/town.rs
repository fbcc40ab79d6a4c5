//! A town where it is drawn.

use super::drawing::{record, shown};
use crate::draw::town::Rank;
use crate::error::{Result, refuse};
use crate::life::towns::Founded;
use crate::params::schema::{Form, choice, table};
use crate::params::settings::Places;
use crate::pipeline::{Access, Ladder, Phase, Stage, StageContext};
use crate::stages::fields::{DRAWN, STILL_WATER};
use crate::terrain::shape::on_map;
use crate::units::Spacing;

choice! {
    /// How large a town is.
    Size {
        /// The least.
        Village = "village",
        /// Between the two.
        Town = "town",
        /// As wide as `towns.size`.
        City = "city",
    }
}

table! {
    /// A town, which roads join to the others. It takes the place of any that would stand too near.
    town: Town {
        /// Its middle. It must be given.
        at: Option<Places> = None, Form::Point;
        /// What it is called. Made up if empty.
        label: String = String::new(), ..;
        /// How large it is.
        rank: Size = Size::Town, ..;
    }
}

impl Stage for Town {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(DRAWN, 0).reads(&[STILL_WATER]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (at, plane) = (on_map("at", self.at.as_ref(), context.ladder.map_m)?[0], context.ladder.world_plane());
        if context.raster(STILL_WATER)?[plane.index(at)] > 0.0 {
            refuse!("`at` is {}, which is in a lake or the sea", shown(at));
        }
        let rank = match self.rank {
            Size::Village => Rank::Village,
            Size::Town => Rank::Town,
            Size::City => Rank::City,
        };
        record(context, |drawn| drawn.towns.push(Founded { at: plane.cells(at), rank, label: self.label.clone() }))
    }

    fn check(&self, ladder: &Ladder, _: Phase) -> Result<()> {
        on_map("at", self.at.as_ref(), ladder.map_m).map(drop)
    }
}
