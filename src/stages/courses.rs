//! The rivers as they lie on the ground.

use super::fields::{COURSES, WATERS};
use super::rivers::Waters;
use crate::error::Result;
use crate::params::Rivers;
use crate::pipeline::{Access, Stage, StageContext};
use crate::terrain::course::courses;
use crate::units::Spacing;

/// With no table, they are the very lines that maps draw, at that width.
#[derive(Debug)]
pub struct Courses(pub Option<Rivers>);

impl Stage for Courses {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[COURSES]).reads(&[WATERS]).on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (waters, grid, cell_m) = (context.record::<Waters>(WATERS)?, context.region.grid, context.spacing.mean_m());
        let (rivers, key) = (&waters.rivers, context.key("courses"));
        let made = match &self.0 {
            Some(params) => context.on_host(|| courses(rivers, grid, cell_m, params, key))?,
            None => rivers.clone(),
        };
        context.put_record(COURSES, made)
    }
}
