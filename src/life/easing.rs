//! Takes the corners out of a way that was found on a grid.

use glam::DVec2;

use crate::line::{between, relaxed};

/// `line`, relaxed so many `rounds`, but only where it then stays on places that are `open`. The ends stay.
pub fn eased(mut line: Vec<DVec2>, rounds: usize, open: impl Fn(DVec2) -> bool) -> Vec<DVec2> {
    for _ in 0..rounds {
        let wanted = relaxed(&line);
        for index in 1..line.len().saturating_sub(1) {
            let around = [line[index - 1], wanted[index], line[index + 1]];
            if around.iter().all(|&other| open(between(wanted[index], other, 0.5))) {
                line[index] = wanted[index];
            }
        }
    }
    line
}
