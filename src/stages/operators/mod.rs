//! The kinds of stage that change the heights everywhere, by one rule.

pub mod curve;
pub mod droplets;
pub mod gray_scott;
pub mod heat;
pub mod noise;
pub mod talus;
pub mod terrace;
pub mod warp;
pub mod wgsl;
