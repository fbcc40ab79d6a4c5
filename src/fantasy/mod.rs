//! Draws a settled land as maps. Drawings are in the land's own cells. No GPU.

mod close_up;
mod furniture;
mod labels;
mod lettering;
pub mod plans;
mod room;
mod ruling;
mod sheet;
pub mod states;
mod symbols;
#[cfg(test)]
mod tests;
mod waters;

use glam::{DVec2, IVec2, ivec2};

use crate::draw::text::Face;
use crate::draw::{Colour, Drawing, Look, PAPER, faint, rgb};
use crate::error::{Result, refuse};
use crate::line::rectangle;
use crate::params::{Names, Params, TreeForm};
use crate::terrain::raster::Raster;
pub use close_up::CloseUp;
use room::Room;
pub use sheet::Sheet;

impl Sheet<'_> {
    /// Washes of colour for fields, woods, deserts and ice.
    fn tints(&self, drawing: &mut Drawing) {
        let (land, growth) = (&self.life.land, &self.life.land.growth);
        let grid = land.grid().with_long_side(land.grid().long_side().min(200));
        let washes: [(&Raster, Colour); 4] = [
            (&growth.fertile, faint(rgb(0xb5c47e), 0.11)),
            (&growth.wood, faint(rgb(0x86a562), 0.12)),
            (&growth.arid, faint(rgb(0xe6bf78), 0.17)),
            (&growth.ice, faint(rgb(0xfbfbf8), 0.5)),
        ];
        for (share, colour) in washes {
            let blurred = Raster::from_fn(grid, |cell| {
                let around = (-2..=3).flat_map(|y| (-2..=3).map(move |x| ivec2(x, y)));
                let at = |by: IVec2| (grid.centre(cell) - 0.25 + 0.5 * by.as_dvec2()) * land.size() / grid.extent();
                around.map(|by| land.at(share, at(by))).sum::<f32>() / 36.0
            });
            for level in [0.2, 0.42, 0.64] {
                drawing.pen(DVec2::ZERO, 1.0).areas(self.rings(&blurred, level), colour);
            }
        }
    }

    /// The illustrated map.
    pub fn illustrated(&self, params: &Params) -> Drawing {
        let mut room = Room::new(self);
        let furniture = furniture::Furniture::place(self, &mut room);
        let ruling = ruling::Lines::new(self, &params.climate, &mut room);
        let labels = if params.fantasy.labels { labels::place(self, &mut room, &params.names) } else { Vec::new() };
        let mut drawing = Drawing::default();
        drawing.group("land");
        drawing.pen(DVec2::ZERO, 1.0).area(&rectangle(DVec2::NEG_ONE, self.life.land.size() + 1.0), PAPER);
        if self.has_states() {
            states::tints(self, &mut drawing)
        } else {
            self.tints(&mut drawing)
        }
        drawing.group("rivers");
        waters::rivers(self, &mut drawing, Look::Inked);
        waters::shores(self, &mut drawing, params.fantasy.roughness);
        ruling.draw(self, &mut drawing);
        waters::voyages(self, &mut drawing);
        drawing.group("roads");
        plans::roads(self, &mut drawing, Look::Inked);
        drawing.group("symbols");
        symbols::scattered(self, &mut drawing, symbols::Style::Inked, |symbol| !room.hides(symbol));
        states::borders(self, &mut drawing, states::on_land(self).collect());
        drawing.group("towns");
        symbols::towns(self, &mut drawing);
        drawing.group("labels");
        drawing.shapes.extend(labels);
        drawing.group("furniture");
        furniture.draw(self, &mut drawing);
        drawing
    }

    /// What goes on top of a lattice model's own picture, which has `pixels` to a cell of the land.
    pub fn overlay(&self, params: &Params, pixels: f64, with_zones: bool) -> Drawing {
        use crate::life::symbol::Kind;
        let mut drawing = Drawing::default();
        if with_zones {
            plans::tinted(self, &mut drawing);
        }
        waters::rivers(self, &mut drawing, Look::Painted(pixels));
        plans::roads(self, &mut drawing, Look::Painted(pixels));
        let style = match params.trees.form {
            TreeForm::Canopy => symbols::Style::Painted(pixels),
            TreeForm::Published => symbols::Style::Published(pixels),
        };
        // The picture that has zones has shaded relief too.
        symbols::scattered(self, &mut drawing, style, |symbol| !with_zones || matches!(symbol.kind, Kind::Tree(_)));
        symbols::towns(self, &mut drawing);
        drawing
    }
}

/// Refuses a name that the font could not draw.
pub fn check(names: &Names) -> Result<()> {
    match names
        .list
        .iter()
        .chain(&names.states)
        .chain([&names.title])
        .find_map(|name| Some((Face::Regular.lacks(name)?, name)))
    {
        Some((letter, name)) => refuse!(
            "the map's font has no `{letter}` in `{name}`; it has Latin, Greek, Cyrillic, Armenian and Georgian. \
             Change the name, or choose --layers without `fantasy`: `fantasy_svg` takes any script"
        ),
        None => Ok(()),
    }
}
