//! The streams of the world grid, for the rungs to refine.

use glam::Vec2;

use crate::error::Result;
use crate::kernels::streams;
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::{
    COURSES, DRAINED, HEIGHT, MAP_EDGE, POROUS, STREAM_BEDS, STREAM_NODES, STREAMS_NEAR, WATERS,
};
use crate::stages::rivers::Waters;
use crate::terrain::course::TRICKLE_M2;
use crate::terrain::map_edge::MapEdge;
use crate::terrain::raster::tabulate;
use crate::terrain::rivers::River;
use crate::terrain::streams::{Basin, Node};
use crate::units::{Spacing, q12};

#[derive(Debug)]
pub struct StreamSeeds {
    /// The key `detail.gullies`.
    pub gullies: f64,
    /// Whether the heights are the user's.
    pub surveyed: bool,
    /// The key `stream_power.head_m2`.
    pub head_m2: f64,
    /// Whether detail starts from the world grid. A finer map has valleys of its own, which its rungs find; they then
    /// get only the area that drains through each cell.
    pub has_streams: bool,
}

/// The word of `word_of` in `lib/stream.wgsl`.
fn word(node: &Node) -> i32 {
    // Most nodes are in the middle of their cells, and those at sea drain nothing.
    let offset = if node.offset == Vec2::ZERO { node.offset } else { (node.offset * 32.0).round() };
    let offset = offset.as_ivec2().clamp([-28; 2].into(), [28; 2].into()) + 32;
    let area = if node.area_m2 > 1.0 { ((libm::log2f(node.area_m2) + 16.0) * 128.0).round() as i32 } else { 16 * 128 };
    (node.step.x + 4 * node.step.y + 5) | (node.kind as i32) << 4 | offset.x << 6 | offset.y << 12 | area << 18
}

impl StreamSeeds {
    fn nodes(&self, context: &StageContext) -> Result<Vec<Node>> {
        let (height, waters) = (context.raster(HEIGHT)?, context.record::<Waters>(WATERS)?);
        if !self.has_streams {
            let node = |bits: i32| Node { area_m2: f32::from_bits(bits as u32), ..Node::default() };
            return Ok(context.run.download(context.field(DRAINED)?)?.into_iter().map(node).collect());
        }
        let (rivers, key) = (context.record::<Vec<River>>(COURSES)?, context.key("streams"));
        let (edge, porous) = (context.record::<MapEdge>(MAP_EDGE)?.of(height), context.raster_if_any(POROUS)?);
        let min_river_m2 = if self.surveyed { TRICKLE_M2[0] } else { 0.0 };
        let basin = Basin {
            height,
            min_river_m2,
            spacing: context.spacing,
            rivers: &rivers,
            lakes: &waters.lakes,
            edge,
            porous,
        };
        context.on_host(|| basin.network(self.head_m2 as f32, self.gullies as f32, key))
    }
}

impl Stage for StreamSeeds {
    fn access(&self, _: Spacing) -> Access {
        Access::writes(&[STREAM_NODES, STREAM_BEDS, STREAMS_NEAR])
            .reads(&[HEIGHT, WATERS, COURSES, DRAINED, MAP_EDGE])
            .may_read(&[POROUS])
            .on_host()
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let (run, region, nodes) = (context.run, context.region, self.nodes(context)?);
        let words = run.upload(region, &tabulate(nodes.len(), |cell| word(&nodes[cell])))?;
        let beds = run.upload(region, &tabulate(nodes.len(), |cell| q12(nodes[cell].bed_m.into())))?;
        let near = streams::near(run, &words, region)?;
        context.put_all([STREAM_NODES, STREAM_BEDS, STREAMS_NEAR], [words, beds, near])
    }
}
