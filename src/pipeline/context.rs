//! All that a running stage can see.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::access::{Phase, Quantity};
use super::ladder::Ladder;
use super::step::{Input, Step};
use super::value::Value;
use crate::error::{Error, Result};
use crate::gpu::{Field, Run};
use crate::grid::Region;
use crate::kernels::{combine, paint, resample};
use crate::random::Key;
use crate::terrain::raster::Raster;
use crate::units::Spacing;

/// What the runner does on the GPU until a stage's host work raises the flag.
pub type Meanwhile<'a> = &'a dyn Fn(&AtomicBool) -> Result<()>;

/// The fields that a stage declared, and where it is running.
pub struct StageContext<'a> {
    pub run: &'a Run<'a>,
    pub ladder: &'a Ladder,
    pub phase: Phase,
    /// The cells to fill. For a world stage, the whole world grid.
    pub region: Region,
    /// The width of those cells.
    pub spacing: Spacing,
    /// The mask that limits the stage, if the recipe gives it one.
    pub mask: Cell<Option<Quantity>>,
    step: &'a Step,
    inputs: Vec<Rc<Value>>,
    outputs: RefCell<Vec<(&'static str, Rc<Value>)>>,
    pub(super) meanwhile: Meanwhile<'a>,
    /// Whether [`Self::with_halo`] cuts off what is not needed.
    pub(super) crops: bool,
}

impl<'a> StageContext<'a> {
    /// `inputs` holds a value for each of the step's.
    pub(super) fn new(
        run: &'a Run,
        ladder: &'a Ladder,
        step: &'a Step,
        region: Region,
        inputs: Vec<Rc<Value>>,
    ) -> Self {
        let (phase, spacing, outputs) = (step.level.phase, step.level.spacing, RefCell::default());
        let mask = Cell::default();
        Self { run, ladder, phase, region, spacing, mask, step, inputs, outputs, meanwhile: &|_| Ok(()), crops: true }
    }

    /// The random stream for a purpose.
    pub fn key(&self, purpose: &str) -> Key {
        self.step.key.named(purpose)
    }

    /// The width of its cells as the slopes that shape and light the ground take it.
    pub fn relief_spacing(&self) -> Spacing {
        self.spacing.of_relief(self.region.grid)
    }

    /// That of the stage.
    pub fn name(&self) -> &str {
        &self.step.name
    }

    fn fault(&self, what: &str, quantity: Quantity) -> Error {
        Error::Gpu(format!("stage `{}` {what} `{}`", self.step.name, quantity.name))
    }

    fn input(&self, quantity: Quantity) -> Result<(&Input, &Value)> {
        let found = self.step.inputs.iter().zip(&self.inputs).find(|(input, _)| input.quantity == quantity);
        found
            .map(|(input, value)| (input, &**value))
            .ok_or_else(|| self.fault("did not declare that it reads", quantity))
    }

    /// A declared input on the GPU. It is right as far as the declared reach, and may hold more cells.
    pub fn field(&self, quantity: Quantity) -> Result<&Field> {
        self.input(quantity)?.1.field(self.run, quantity.bits)
    }

    /// A declared input over just the region and its reach, for a kernel that works on all of a field.
    pub fn with_halo(&self, quantity: Quantity) -> Result<Field> {
        let (field, reach) = (self.field(quantity)?, self.input(quantity)?.0.reach);
        resample::cubic(self.run, field, if self.crops { self.region.grow(reach) } else { field.region })
    }

    /// A declared input that a world stage wrote, on the host.
    pub fn raster(&self, quantity: Quantity) -> Result<&Raster> {
        self.input(quantity)?.1.raster(self.run, quantity.bits)
    }

    /// Several such.
    pub fn rasters<const N: usize>(&self, quantities: [Quantity; N]) -> Result<[&Raster; N]> {
        let all = quantities.map(|quantity| self.raster(quantity)).into_iter().collect::<Result<Vec<_>>>()?;
        Ok(std::array::from_fn(|index| all[index]))
    }

    /// An optional input, on the GPU.
    pub fn field_if_any(&self, quantity: Quantity) -> Result<Option<&Field>> {
        self.has(quantity).then(|| self.field(quantity)).transpose()
    }

    /// The same, or else zero everywhere.
    pub fn field_or_zero(&self, quantity: Quantity) -> Result<Field> {
        self.field_if_any(quantity)?.map_or_else(|| paint::plain(self.run, [0; 4]), |field| Ok(field.clone()))
    }

    /// An optional input, on the host.
    pub fn raster_if_any(&self, quantity: Quantity) -> Result<Option<&Raster>> {
        self.has(quantity).then(|| self.raster(quantity)).transpose()
    }

    /// Whether it was handed this input. Only an optional one or a running sum may be lacking.
    pub fn has(&self, quantity: Quantity) -> bool {
        self.input(quantity).is_ok()
    }

    /// A declared input that is not a number for each cell.
    pub fn record<T: Any + DeserializeOwned>(&self, quantity: Quantity) -> Result<Rc<T>> {
        self.input(quantity)?.1.record()
    }

    /// Whether anything needs this output. One that is not needed may be left out.
    pub fn wants(&self, quantity: Quantity) -> bool {
        self.step.outputs.contains(&quantity)
    }

    /// Hands on a field or a raster.
    pub fn put(&self, quantity: Quantity, value: impl Into<Value>) -> Result<()> {
        let value = value.into();
        if matches!(&value, Value::Field(field, _) if !field.region.covers(self.region)) {
            return Err(self.fault("left cells of its region out of", quantity));
        }
        if self.wants(quantity) {
            self.outputs.borrow_mut().push((quantity.name, Rc::new(value)));
        }
        Ok(())
    }

    /// Takes back what was handed on, if it was.
    pub fn take(&self, quantity: Quantity) -> Option<Rc<Value>> {
        self.outputs.borrow_mut().extract_if(.., |output| output.0 == quantity.name).next().map(|output| output.1)
    }

    /// Hands on a field or a raster for each of `quantities`.
    pub fn put_all<const N: usize>(&self, quantities: [Quantity; N], values: [impl Into<Value>; N]) -> Result<()> {
        quantities.into_iter().zip(values).try_for_each(|(quantity, value)| self.put(quantity, value))
    }

    /// Hands on a record.
    pub fn put_record(&self, quantity: Quantity, record: impl Any + Serialize) -> Result<()> {
        self.put(quantity, Value::of_record(record))
    }

    /// Adds `after` less `before` to the running sum that the stage declared.
    pub fn tally(&self, quantity: Quantity, before: &Field, after: &Field) -> Result<()> {
        if !self.wants(quantity) {
            return Ok(());
        }
        let sum = |terms| combine::sum(self.run, terms, combine::ANY, self.region);
        let own = sum([(after, 1.0), (before, -1.0)])?;
        self.put(
            quantity,
            if self.has(quantity) { sum([(self.field(quantity)?, 1.0), (&own, 1.0)])? } else { own.clone() },
        )
    }

    /// Does `work`, which needs no GPU, on other threads. The runner meanwhile keeps the GPU busy with later stages.
    pub fn on_host<T: Send>(&self, work: impl FnOnce() -> T + Send) -> Result<T> {
        let done = AtomicBool::new(false);
        let flagged = || (work(), done.store(true, Ordering::Relaxed)).0;
        self.run.overlap_with_host(self.step.kind, flagged, || (self.meanwhile)(&done)).map(|both| both.0)
    }

    /// Each of the step's outputs, in its order.
    pub(super) fn into_outputs(self) -> Result<Vec<Rc<Value>>> {
        let written = self.outputs.borrow();
        let find = |&quantity: &Quantity| {
            let found = written.iter().find(|output| output.0 == quantity.name);
            found.map(|output| Rc::clone(&output.1)).ok_or_else(|| self.fault("did not write", quantity))
        };
        self.step.outputs.iter().map(find).collect()
    }
}
