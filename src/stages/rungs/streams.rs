//! Carries the streams onto a finer grid, and adds those that its own slopes feed.

use super::{ByScale, rung_key};
use crate::error::Result;
use crate::kernels::streams::{LINK_REACH, Network, ROUTE_REACH, Routing};
use crate::pipeline::{Access, Quantity, Stage, StageContext};
use crate::stages::fields::{HARDNESS, HEIGHT, STREAM_BEDS, STREAM_NODES, STREAMS_NEAR};
use crate::stages::river_tables::{INDEX, river_index};
use crate::units::Spacing;

/// The fields of a [`Network`].
pub const NETWORK: [Quantity; 3] = [STREAM_NODES, STREAM_BEDS, STREAMS_NEAR];
/// How far a flood plain lies above its river.
const FREEBOARD_M: f64 = 0.5;
/// The depth of a new gully, as a share of its fall over a cell.
const INCISION: ByScale = ByScale { cells_m: [1.0, 16.0], values: [0.5, 0.7] };
/// How far streams are pushed about, in cells.
const WANDER: ByScale = ByScale { cells_m: [1.0, 8.0], values: [0.3, 0.5] };

/// The network that a stage declared that it refines.
pub fn network<'a>(context: &'a StageContext) -> Result<Network<'a>> {
    let [nodes, beds, near] = NETWORK.map(|quantity| context.field(quantity));
    Ok(Network { nodes: nodes?, beds: beds?, near: near? })
}

/// With the keys `detail.gullies` and `stream_power.head_m2`.
#[derive(Debug, Clone, Copy)]
pub struct Streams {
    pub gullies: f64,
    /// It is the same on every rung, so hillslopes keep their length.
    pub head_m2: f64,
}

impl Stage for Streams {
    fn access(&self, _: Spacing) -> Access {
        let access = Access::writes(&NETWORK).reads_around(ROUTE_REACH, &[HEIGHT, HARDNESS]).reads(&INDEX);
        access.refines(ROUTE_REACH + LINK_REACH, &NETWORK)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let routing = Routing {
            coarser: network(context)?,
            rivers: river_index(context)?,
            height: context.field(HEIGHT)?,
            hardness: context.field(HARDNESS)?,
            spacing: context.spacing,
            head_m2: self.head_m2,
            incision: self.gullies * INCISION.among_slopes(context, self.head_m2),
            wander: WANDER.here(context),
            freeboard_m: FREEBOARD_M,
            key: rung_key(context, "streams"),
        };
        context.put_all(NETWORK, routing.route(context.run, context.region)?)
    }
}
