//! Works out, with no device, which stages run where, what each reads, and the halos.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::access::{Access, Phase, Quantity};
use super::added_key;
use super::context::StageContext;
use super::ladder::Ladder;
use super::stage::{Listed, Stage};
use super::step::{Input, Level, Step, Version};
use crate::error::Result;
use crate::formats::BLOCK;
use crate::grid::Region;
use crate::kernels::resample;
use crate::random::Key;
use crate::units::Spacing;

/// The longest side and the most cells of a field that a desktop adapter can work on.
const MAX_FIELD_SIDE: u32 = 16_384;
const MAX_FIELD_CELLS: usize = 1 << 25;
/// The kind of the steps that carry a field from one level to the next.
pub const CARRY: &str = "resample";

/// Why some lists cannot run.
#[derive(Debug)]
pub struct Fault {
    /// The stages that may be to blame, the likeliest first.
    pub suspects: Vec<String>,
    pub cause: String,
}

/// The steps of one job: those of the world, then those of a tile, level by level.
pub struct Schedule<'a> {
    pub ladder: Ladder,
    /// The world grid first and the output last.
    pub levels: Vec<Level>,
    pub steps: Vec<Step>,
    /// The stage of each step, and what it declared there.
    pub(super) stages: Vec<(Arc<dyn Stage + 'a>, Access)>,
    /// The last version of each field that the caller wants.
    pub(super) results: Vec<Version>,
}

#[derive(Debug)]
struct Carry(Quantity);

impl Stage for Carry {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(self.0, 0)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        match context.field(self.0)? {
            field if field.region.grid == context.region.grid => context.put(self.0, field.clone()),
            field => context.put(self.0, resample::cubic(context.run, field, context.region)?),
        }
    }
}

impl<'a> Schedule<'a> {
    /// Schedules those of `list` that the last versions of `wanted` need. `key` is the world's random stream.
    pub fn new(
        list: &[Listed<'a>],
        ladder: Ladder,
        levels: Vec<Level>,
        key: Key,
        wanted: &[Quantity],
    ) -> std::result::Result<Self, Fault> {
        let mut schedule = Self { ladder, levels, steps: Vec::new(), stages: Vec::new(), results: Vec::new() };
        for depth in 0..schedule.levels.len() {
            let phase = schedule.levels[depth].phase;
            for listed in schedule.carried(depth).iter().chain(list).filter(|listed| listed.enabled) {
                if listed.phase == phase {
                    schedule.push(listed, depth, key);
                }
            }
        }
        for &quantity in wanted {
            let writer = schedule.writer(quantity, usize::MAX).ok_or_else(|| unwritten(list, None, quantity))?;
            schedule.results.push((writer, quantity.name));
        }
        schedule.walk_back();
        schedule.check(list).map(|()| schedule)
    }

    /// A stage for each field of numbers that the tile has so far, to bring it onto the grid of level `depth`.
    fn carried(&self, depth: usize) -> Vec<Listed<'a>> {
        let before = self.steps.iter().filter(|step| step.depth > 0 && step.depth + 1 == depth);
        let fields: BTreeMap<_, _> = before
            .flat_map(|step| &step.outputs)
            .filter(|field| field.bits > 0)
            .map(|field| (field.name, *field))
            .collect();
        let phase = self.levels[depth].phase;
        let carry = |field: Quantity| {
            let (name, stage) = (format!("{CARRY} {}", field.name), Arc::new(Carry(field)));
            Listed { name, kind: CARRY, phase, enabled: true, added: false, stage }
        };
        fields.into_values().map(carry).collect()
    }

    /// The last step that writes `quantity` on a level before `end`.
    fn writer(&self, quantity: Quantity, end: usize) -> Option<usize> {
        self.steps.iter().rposition(|step| step.depth < end && step.outputs.contains(&quantity))
    }

    /// An input that nothing has written is left out, for [`Self::check`] to find.
    fn push(&mut self, listed: &Listed<'a>, depth: usize, world_key: Key) {
        let level = self.levels[depth];
        let access = listed.stage.access(level.spacing);
        if !access.given.is_empty() && access.given.iter().all(|&given| self.writer(given, depth + 1).is_none()) {
            return;
        }
        let reads = access.reads.iter().copied().chain(access.tally.map(|tally| (tally, 0)));
        self.steps.push(Step {
            name: listed.name.clone(),
            kind: listed.kind,
            is_built_in: !listed.added && listed.name == listed.kind,
            key: if listed.added { added_key(world_key, &listed.name) } else { world_key },
            depth,
            level,
            inputs: reads
                .filter_map(|(quantity, reach)| {
                    let end = depth + usize::from(!access.refined.contains(&quantity));
                    Some(Input { quantity, reach, writer: self.writer(quantity, end)? })
                })
                .collect(),
            outputs: access.writes.iter().copied().chain(access.tally).collect(),
            halo: None,
        });
        self.stages.push((Arc::clone(&listed.stage), access));
    }

    /// From the results back to the first step, finds what each must write, and how far past the tile.
    fn walk_back(&mut self) {
        let mut halos: BTreeMap<Version, u32> = self.results.iter().map(|&version| (version, 0)).collect();
        for index in (0..self.steps.len()).rev() {
            let (earlier, [step, ..]) = self.steps.split_at_mut(index) else { continue };
            step.halo = step.outputs.iter().filter_map(|output| halos.get(&(index, output.name))).max().copied();
            let Some(halo) = step.halo else { continue };
            // A world stage writes all that it can, so that what is cached serves any layers.
            if step.depth > 0 {
                let (tally, needed) =
                    (self.stages[index].1.tally, |field: &Quantity| halos.contains_key(&(index, field.name)));
                step.outputs.retain(needed);
                step.inputs.retain(|input| Some(input.quantity) != tally || needed(&input.quantity));
            }
            for input in &step.inputs {
                let same_tile = step.depth > 0 && earlier[input.writer].depth == step.depth;
                let widest = halos.entry(input.version()).or_default();
                *widest = (*widest).max(if same_tile { halo.saturating_add(input.reach) } else { 0 });
            }
        }
    }

    fn check(&self, list: &[Listed]) -> std::result::Result<(), Fault> {
        for listed in list.iter().filter(|listed| listed.enabled) {
            let fault = |cause: crate::Error| Fault { suspects: vec![listed.name.clone()], cause: cause.to_string() };
            listed.stage.check(&self.ladder, listed.phase).map_err(fault)?;
        }
        for (step, (_, access)) in self.steps.iter().zip(&self.stages) {
            let added = list.iter().any(|listed| listed.added && listed.name == step.name);
            let mut needed = access.reads.iter().filter(|read| !access.optional.contains(&read.0));
            let lacking = needed.find(|read| step.inputs.iter().all(|input| input.quantity != read.0));
            if let Some(&(quantity, _)) = lacking.filter(|_| added || step.halo.is_some()) {
                return Err(unwritten(list, Some(&step.name), quantity));
            }
        }
        self.check_reach()
    }

    /// A tile of this side in the middle of the output, where no edge cuts its halo short.
    pub fn middle_tile(&self, side: u32) -> Region {
        let output = self.levels[self.levels.len() - 1].grid;
        let start = output.size.map(|cells| i64::from(cells.saturating_sub(side) / 2));
        output.region(start, start.map(|at| at + i64::from(side)))
    }

    /// Refuses halos that no tile is small enough for.
    fn check_reach(&self) -> std::result::Result<(), Fault> {
        let fits = |region: &Region| {
            region.cells() <= MAX_FIELD_CELLS && region.size.iter().all(|side| *side <= MAX_FIELD_SIDE)
        };
        let widest = self.widest(self.middle_tile(BLOCK));
        let Some(region) = widest.into_iter().find(|region| !fits(region)) else { return Ok(()) };
        let reach = |step: &Step| step.inputs.iter().map(|input| input.reach).max().unwrap_or(0);
        let furthest = self.tile_steps().map(|(_, step)| step).max_by_key(|step| reach(step));
        let (name, cells) = furthest.map(|step| (step.name.clone(), reach(step))).unwrap_or_default();
        let [columns, rows] = region.size;
        let cause = format!(
            "`{name}` reads {cells} cells away, so the smallest tile takes {columns}x{rows} cells with its halo, and \
             the limit is {MAX_FIELD_CELLS} cells, {MAX_FIELD_SIDE} a side. Lower the keys that set its reach, such as \
             `per_cell`, `life` or `steps`, or bake a smaller size"
        );
        Err(Fault { suspects: vec![name], cause })
    }

    /// The steps that each tile runs, with their numbers.
    pub fn tile_steps(&self) -> impl Iterator<Item = (usize, &Step)> {
        self.steps.iter().enumerate().filter(|(_, step)| step.depth > 0 && step.halo.is_some())
    }

    /// What tiles and the caller read of the world, but for the results `later`.
    pub(super) fn kept_without(&self, later: &[Quantity]) -> BTreeSet<Version> {
        let results = self.results.iter().copied().filter(|result| later.iter().all(|other| other.name != result.1));
        let read = self.tile_steps().flat_map(|(_, step)| &step.inputs).map(Input::version);
        read.chain(results).filter(|version| self.steps[version.0].depth == 0).collect()
    }

    /// How far past its part of the tile a level computes, or reads the level before.
    fn widest_halo(&self, depth: usize) -> u32 {
        let refined = |step: &Step| {
            let coarser = step.inputs.iter().filter(|input| (1..depth).contains(&self.steps[input.writer].depth));
            coarser.map(|input| input.reach).max().unwrap_or(0)
        };
        let halos = self.steps.iter().filter(|step| step.depth == depth);
        halos.filter_map(|step| Some(step.halo?.saturating_add(refined(step)))).max().unwrap_or(0)
    }

    /// For each level, the cells that it must get right for `tile` of the output.
    pub(super) fn regions(&self, tile: Region) -> Vec<Region> {
        let mut regions = vec![tile; self.levels.len()];
        for depth in (2..regions.len()).rev() {
            let read = regions[depth].grow(self.widest_halo(depth));
            regions[depth - 1] = resample::footprint(read, self.levels[depth - 1].grid);
        }
        regions
    }

    /// For each level past the base, the most cells that a step computes for `tile`.
    pub fn widest(&self, tile: Region) -> Vec<Region> {
        let regions = self.regions(tile).into_iter().enumerate().skip(2);
        regions.map(|(depth, region)| region.grow(self.widest_halo(depth))).collect()
    }

    /// The least and greatest heights that tiles can give, but for detail of about a cell's width, from the world's.
    pub fn bounds_m(&self, world: [f64; 2]) -> [f64; 2] {
        self.tile_steps().fold(world, |bounds, (index, _)| self.stages[index].0.bounds_m(bounds))
    }

    /// Each step that runs, with its grid and parameters. Two schedules that do the same work have the same.
    pub fn signature(&self) -> String {
        let needed = self.steps.iter().zip(&self.stages).filter(|(step, _)| step.halo.is_some());
        needed.map(|(step, (stage, _))| format!("{} {:?} {stage:?}\n", step.name, step.level)).collect()
    }
}

/// The fault of a stage, or else of a layer, that needs a field which nothing has written by then.
fn unwritten(list: &[Listed], reader: Option<&str>, quantity: Quantity) -> Fault {
    let starts = |listed: &&Listed| {
        let access = listed.stage.access(Spacing::square(1.0));
        let is_first = !access.is_change_of(quantity) || access.optional.contains(&quantity);
        access.writes.contains(&quantity) && is_first && listed.phase != Phase::Base
    };
    let writers: Vec<_> = list.iter().filter(starts).collect();
    let names: Vec<_> = writers.iter().map(|listed| format!("`{}`", listed.name)).collect();
    let remedy = match writers.iter().find(|listed| listed.enabled) {
        Some(writer) => format!("; it must come after `{}`", writer.name),
        None if names.is_empty() => String::new(),
        None => format!("; that takes {}, which is not enabled", names.join(" or ")),
    };
    let who = reader.map_or("a layer".into(), |name| format!("`{name}`"));
    Fault {
        suspects: reader
            .map(String::from)
            .into_iter()
            .chain(writers.iter().map(|listed| listed.name.clone()))
            .collect(),
        cause: format!("{who} reads the field `{}`, which no stage before it writes{remedy}", quantity.name),
    }
}
