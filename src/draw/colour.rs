//! Colours, and how they mix.

/// Red, green, blue and opacity.
pub type Colour = [u8; 4];

/// The colour of outlines and lettering.
pub const INK: Colour = rgb(0x3b2c20);

/// The colour of the map's land.
pub const PAPER: Colour = rgb(0xeee0bb);

/// The colour of water by the shore.
pub const SHALLOWS: Colour = rgb(0x9dc0bb);
/// The colour of the open sea.
pub const SEA: Colour = rgb(0xc6d8c8);
/// The colour of rivers and their names.
pub const WATER_INK: Colour = rgb(0x2f5c72);

/// An opaque colour from `0xRRGGBB`.
pub const fn rgb(hex: u32) -> Colour {
    (hex << 8 | 255).to_be_bytes()
}

/// The same colour with an opacity from 0 to 1.
pub const fn faint([red, green, blue, _]: Colour, opacity: f64) -> Colour {
    [red, green, blue, (opacity * 255.0 + 0.5) as u8]
}

/// From one colour at 0 to another at 1.
pub fn mix(from: Colour, to: Colour, share: f64) -> Colour {
    let share = share.clamp(0.0, 1.0);
    std::array::from_fn(|at| (f64::from(from[at]) * (1.0 - share) + f64::from(to[at]) * share + 0.5) as u8)
}

/// Leaves at a brightness from 0 to 1.
pub(super) fn tone([dark, middle, light]: [Colour; 3], brightness: f64) -> Colour {
    if brightness < 0.5 { mix(dark, middle, 2.0 * brightness) } else { mix(middle, light, 2.0 * brightness - 1.0) }
}
