//! The tables of the lattice models. A landscape runs some of their passes too.

use super::schema::{choice, tables};

choice! {
    /// How Gray-Scott begins.
    Start {
        /// A = 1 - 0.8 h and B = 0.7 h everywhere.
        Published = "published",
        /// The same on a random quarter of the 4x4 blocks.
        Nucleated = "nucleated",
    }
}

tables! {
    /// Scale and sea level of the models that are defined in cells.
    lattice: Lattice {
        /// Width of a cell, in metres.
        cell_m: f64 = 30.0, 0.1..=10_000.0;
        /// Metres for a model height of 1.
        height_m: f64 = 1000.0, 0.1..=10_000.0;
        /// Four equations: the model height of the water line.
        water: f64 = 0.22, 0.0..=1.0;
        /// Four equations: the suppressed height that becomes model height 0. With high = 1, 0 is the published form.
        low: f64 = 0.27, 0.0..=0.9;
        /// Four equations: the suppressed height that becomes model height 1.
        high: f64 = 0.49, 0.05..=1.0;
    }

    /// Fractal simplex noise. In a landscape it places the ranges.
    noise: Noise {
        /// Features along the longer side in the first octave.
        frequency: f64 = 3.0, 0.5..=256.0;
        /// Layers of noise, each finer than the last.
        octaves: u32 = 5, 1..=12;
        /// Strength of the first octave.
        amplitude: f64 = 0.5, 0.0..=1.0;
        /// Strength of each octave against the one before.
        gain: f64 = 0.52, 0.0..=1.0;
        /// Frequency of each octave against the one before.
        lacunarity: f64 = 2.05, 1.0..=4.0;
        /// How far other noise pushes the pattern about, in features of the first octave.
        warp: f64 = 0.0, 0.0..=1.0;
    }

    /// Heat diffusion: a diffused copy of the noise holds its peaks down.
    heat: Heat {
        /// Steps of T += alpha * L(T).
        steps: u32 = 8, 0..=100_000;
        /// Diffusion in one step. Above 0.25 the scheme is unstable.
        alpha: f64 = 0.1, 0.0..=0.25;
        /// The s of H = raw * (1 - s * min(1, T)).
        suppression: f64 = 0.5, 0.0..=1.0;
    }

    /// Checkerboard Metropolis annealing of an Ising lattice. Up is land. Temperatures are in J; Tc is 2.269.
    ising: Ising {
        /// Share of the map that ends as land.
        land_fraction: f64 = 0.38, 0.02..=0.95;
        /// Whether a field steers the land toward land_fraction. Without it, the sea border eats the land.
        steer: bool = true, ..;
        /// Share of each side held at sea. Sides that wrap have none.
        border: f64 = 0.05, 0.0..=0.4;
        /// Whether the border rounds off the corners, as far as land_fraction leaves room.
        rounded: bool = true, ..;
        /// Spins along the longer side of the first lattice, which then doubles. More give more and smaller islands.
        /// 0 anneals at full size.
        coarsest: u32 = 24, 0..=8192;
        /// Temperature at the start.
        hot: f64 = 3.0, 0.0..=100.0;
        /// Temperature at the end.
        cold: f64 = 1.9, 0.0..=100.0;
        /// Sweeps from hot to cold, on the first lattice.
        sweeps: u32 = 60, 0..=1_000_000;
        /// Sweeps at the cold temperature after each doubling.
        refine_sweeps: u32 = 12, 0..=100_000;
        /// Last sweeps, at zero temperature, which remove specks.
        freeze_sweeps: u32 = 6, 0..=100_000;
    }

    /// Gray-Scott reaction-diffusion, which breaks the ground cover into patches.
    gray_scott: GrayScott {
        /// Steps. The nucleated start gives rings by 600 and a labyrinth by 2000.
        steps: u32 = 60, 0..=1_000_000;
        /// The first state.
        start: Start = Start::Published, ..;
        /// Feed rate f.
        feed: f64 = 0.037, 0.0..=0.12;
        /// Kill rate k.
        kill: f64 = 0.06, 0.0..=0.1;
        /// How far k moves across the map, for holes where it is wet or low and spots where it is dry or high.
        kill_variation: f64 = 0.0, 0.0..=0.02;
        /// Diffusion of A in one step. Above 0.25 the scheme is unstable.
        diffusion_a: f64 = 0.18, 0.0..=0.25;
        /// Diffusion of B in one step.
        diffusion_b: f64 = 0.09, 0.0..=0.25;
    }

    /// Passages between the caves of a dungeon.
    passages: Passages {
        /// Whether the shortest passages are dug that join all the floor.
        connect: bool = true, ..;
    }

    /// The rivers of an Ising map, which step to a random lower neighbour until the sea.
    springs: Springs {
        /// The most rivers.
        count: u32 = 16, 0..=200;
        /// The level above which they start. A level is 0 at the sea and 1 on the highest ground.
        lowest: f64 = 0.35, 0.0..=1.0;
    }
}
