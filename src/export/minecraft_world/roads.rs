//! Roads and streets, on the columns.

use glam::DVec2;

use super::fit::Fit;
use super::plot::{Area, Plot, middle};
use crate::export::features::Feature;
use crate::line::nearest_on;

/// Half the least width of a road and of a street, and the width of the verge, in blocks.
const MIN_RADII: [f64; 2] = [1.5, 1.1];
const VERGE: f64 = 1.0;
/// A road's level is the mean of its ground within this many blocks.
pub const GRADING: i32 = 3;

/// What a column is to a road. Each lies over those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Way {
    None,
    /// Kept clear of trees. Over water it is a bridge's kerb.
    Verge,
    Street,
    Road,
}

impl Way {
    pub fn is_paved(self) -> bool {
        self > Self::Verge
    }
}

/// Each segment, in blocks, with half its width.
pub struct Roads(Vec<([DVec2; 2], f64, Way)>);

impl Roads {
    pub fn new(fit: &Fit, features: &[Feature]) -> Self {
        let mut segments = Vec::new();
        for road in features.iter().filter(|feature| feature.kind() == "road") {
            let (way, least) =
                if road.text("class") == "street" { (Way::Street, MIN_RADII[1]) } else { (Way::Road, MIN_RADII[0]) };
            let radius = (road.number("width_m").unwrap_or(0.0) / fit.across_m / 2.0).max(least);
            segments.extend(road.points.windows(2).map(|ends| ([fit.place(ends[0]), fit.place(ends[1])], radius, way)));
        }
        Self(segments)
    }

    pub fn lay(&self, area: Area) -> Plot<Way> {
        let mut ways = Plot::filled(area, Way::None);
        for &(ends, radius, way) in &self.0 {
            for at in Area::along(ends, radius + VERGE).within(area).places() {
                let outside = nearest_on(ends, middle(at)).distance(middle(at)) - radius;
                if outside <= VERGE {
                    ways[at] = ways[at].max(if outside <= 0.0 { way } else { Way::Verge });
                }
            }
        }
        ways
    }
}
