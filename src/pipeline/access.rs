//! Named fields, and a stage's declaration of those that it reads and writes.

use crate::params::schema::choice;

choice! {
    /// When a stage runs.
    Phase {
        /// Once, on the world grid, with unlimited reach.
        World = "world",
        /// In each tile, on the grid that detail starts from.
        Base = "base",
        /// In each tile, on each doubling.
        Rung = "rung",
        /// In each tile, at the output's size.
        Finish = "finish",
    }
}

/// Something that stages hand to one another: a number for each cell, or a record such as a list of rivers.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Quantity {
    pub name: &'static str,
    pub unit: &'static str,
    /// In a texture, it is held times 2 to this power.
    pub bits: u32,
}

/// What a stage touches.
#[derive(Debug, Clone, Default)]
pub struct Access {
    /// Each with how many cells away it is read.
    pub(super) reads: Vec<(Quantity, u32)>,
    /// Those of them that are read on the grid before.
    pub(super) refined: Vec<Quantity>,
    /// Those of them that no stage need have written.
    pub(super) optional: Vec<Quantity>,
    /// If there are any, it runs only after a stage that writes one of them.
    pub(super) given: Vec<Quantity>,
    pub(super) writes: Vec<Quantity>,
    pub(super) tally: Option<Quantity>,
    pub(super) on_host: bool,
}

impl Access {
    /// A stage that fills these.
    pub fn writes(quantities: &[Quantity]) -> Self {
        Self { writes: quantities.to_vec(), ..Self::default() }
    }

    /// A stage that replaces one field, and reads it up to `reach` cells away.
    pub fn changes(quantity: Quantity, reach: u32) -> Self {
        Self::writes(&[quantity]).reads_around(reach, &[quantity])
    }

    /// Whether it reads and writes this.
    pub fn is_change_of(&self, quantity: Quantity) -> bool {
        self.writes.contains(&quantity) && self.reads.iter().any(|read| read.0 == quantity)
    }

    /// It fills these too.
    pub fn also_writes(mut self, quantities: &[Quantity]) -> Self {
        self.writes.extend(quantities);
        self
    }

    /// It reads these as the grid before left them, on that grid: under the cells up to `reach` away, and two of that
    /// grid's cells further.
    pub fn refines(mut self, reach: u32, quantities: &[Quantity]) -> Self {
        self.refined.extend(quantities);
        self.reads_around(reach, quantities)
    }

    /// It reads these in the same cell. What a world stage wrote may be read anywhere.
    pub fn reads(self, quantities: &[Quantity]) -> Self {
        self.reads_around(0, quantities)
    }

    /// It reads these up to `reach` cells away.
    pub fn reads_around(mut self, reach: u32, quantities: &[Quantity]) -> Self {
        self.reads.extend(quantities.iter().map(|&quantity| (quantity, reach)));
        self
    }

    /// It reads those of these that an earlier stage writes.
    pub fn may_read(self, quantities: &[Quantity]) -> Self {
        self.may_read_around(0, quantities)
    }

    /// The same, up to `reach` cells away.
    pub fn may_read_around(mut self, reach: u32, quantities: &[Quantity]) -> Self {
        self.optional.extend(quantities);
        self.reads_around(reach, quantities)
    }

    /// It adds to these, which are zero if no earlier stage writes them.
    pub fn adds_to(self, quantities: &[Quantity]) -> Self {
        self.may_read(quantities).also_writes(quantities)
    }

    /// It is left out, unless an earlier stage writes one of these.
    pub fn given(self, quantities: &[Quantity]) -> Self {
        Self { given: quantities.to_vec(), ..self }
    }

    /// It carries on a running sum, if that is wanted. There need be none before it.
    pub fn tallies(self, quantity: Quantity) -> Self {
        Self { tally: Some(quantity), ..self }
    }

    /// Much of its work is the host's.
    pub fn on_host(self) -> Self {
        Self { on_host: true, ..self }
    }
}
