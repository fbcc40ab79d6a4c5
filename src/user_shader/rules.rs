//! What a user's shader may not do, as drivers would then disagree or never finish.

use std::collections::HashMap;

use naga::valid::ModuleInfo;
use naga::{
    BinaryOperator, Block, Expression, Function, Handle, Literal, LocalVariable, Module, ScalarKind, Span, Statement,
};

pub const NO_FLOATS: &str =
    "floats are not allowed, as drivers round them differently; count in 4096ths, with `mul` and `div`";
pub const UNBOUNDED: &str =
    "a loop must count between constants, as in `for (var i = -2; i <= 2; i++)`, and not change its counter";
/// The most rounds of all loops for one cell, which is far under where lavapipe cuts them off, and the most operations.
const MAX_ROUNDS: u64 = 16_384;
const MAX_STEPS: u64 = 1 << 20;
/// The most operations once every call is written out, as drivers do, and what a call to the prelude counts for.
const MAX_SIZE: u64 = 40_000;
const PRELUDE_STEPS: u64 = 40;
const MAX_TYPE_BYTES: u32 = 4096;

type Fault = (Span, String);

/// What some code costs for one cell.
#[derive(Clone, Copy, Default)]
struct Cost {
    rounds: u64,
    steps: u64,
    size: u64,
}

struct Checker<'a> {
    module: &'a Module,
    function: &'a Function,
    /// Those of the functions before it, which are all that it can call.
    costs: &'a HashMap<Handle<Function>, Cost>,
}

impl Checker<'_> {
    fn constant(&self, expression: Handle<Expression>) -> Option<i64> {
        let mut found = &self.function.expressions[expression];
        if let Expression::Constant(constant) = found {
            found = &self.module.global_expressions[self.module.constants[*constant].init];
        }
        match *found {
            Expression::Literal(Literal::I32(number)) => Some(number.into()),
            Expression::Literal(Literal::U32(number)) => Some(number.into()),
            Expression::ZeroValue(_) => Some(0),
            _ => None,
        }
    }

    fn local(&self, pointer: Handle<Expression>) -> Option<Handle<LocalVariable>> {
        if let Expression::LocalVariable(local) = self.function.expressions[pointer] { Some(local) } else { None }
    }

    /// The parts of `counter OPERATOR constant`.
    fn on_counter(&self, expression: Handle<Expression>) -> Option<(Handle<LocalVariable>, BinaryOperator, i64)> {
        let Expression::Binary { op, left, right } = self.function.expressions[expression] else { return None };
        let Expression::Load { pointer } = self.function.expressions[left] else { return None };
        Some((self.local(pointer)?, op, self.constant(right)?))
    }

    /// The counter and the rounds of a `for` loop. `before` holds the statements before it in its block.
    fn rounds(&self, before: &[Statement], body: &Block, continuing: &Block) -> Option<(Handle<LocalVariable>, u64)> {
        use BinaryOperator::{Add, Greater, GreaterEqual, Less, LessEqual, Subtract};
        let acts = |statement: &&Statement| !matches!(statement, Statement::Emit(_));
        let Statement::If { condition, reject, .. } = body.iter().find(acts)? else { return None };
        let (counter, test, limit) =
            self.on_counter(*condition).filter(|_| matches!(reject[..], [Statement::Break]))?;
        let [&Statement::Store { pointer, value }] = continuing.iter().filter(acts).collect::<Vec<_>>()[..] else {
            return None;
        };
        let (_, way, stride) =
            self.on_counter(value).filter(|step| step.0 == counter && self.local(pointer) == Some(counter))?;
        let start = match before.iter().rfind(acts) {
            Some(&Statement::Store { pointer, value }) if self.local(pointer) == Some(counter) => {
                self.constant(value)?
            }
            // Whatever the counter of a loop holds before it, nothing else may write it.
            _ => self.function.local_variables[counter]
                .init
                .map_or(Some(0), |init| self.constant(init))
                .filter(|_| self.stores(&self.function.body, counter) == 1)?,
        };
        let span = match (test, way) {
            (Less, Add) => limit - start,
            (LessEqual, Add) => limit - start + 1,
            (Greater, Subtract) => start - limit,
            (GreaterEqual, Subtract) => start - limit + 1,
            _ => return None,
        };
        // A counter that overflows, or falls below an unsigned zero, would never end its loop.
        let is_unsigned =
            self.module.types[self.function.local_variables[counter].ty].inner.scalar_kind() == Some(ScalarKind::Uint);
        let rounds = (span.max(0) as u64).div_ceil(u64::try_from(stride).ok().filter(|&stride| stride > 0)?);
        let last = start + rounds as i64 * if way == Add { stride } else { -stride };
        (i32::try_from(last).is_ok() && !(is_unsigned && last < 0)).then_some((counter, rounds))
    }

    /// How many statements in `block` may write `local`.
    fn stores(&self, block: &Block, local: Handle<LocalVariable>) -> usize {
        let count = |statement: &Statement| match statement {
            Statement::Store { pointer, .. } => usize::from(self.local(*pointer) == Some(local)),
            Statement::Call { arguments, .. } => {
                arguments.iter().filter(|&&own| self.local(own) == Some(local)).count()
            }
            _ => inner(statement).into_iter().map(|block| self.stores(block, local)).sum(),
        };
        block.iter().map(count).sum()
    }

    fn cost(&self, block: &Block) -> Result<Cost, Fault> {
        let mut total = Cost::default();
        for (index, (statement, &span)) in block.span_iter().enumerate() {
            let mut parts = Vec::new();
            match statement {
                Statement::Emit(range) => {
                    let steps = range.clone().count() as u64;
                    parts.push(Cost { rounds: 0, steps, size: steps });
                }
                Statement::Call { function, .. } => parts.push(self.costs[function]),
                Statement::Loop { body, continuing, break_if: None } => {
                    let found = self.rounds(&block[..index], body, continuing);
                    let (_, rounds) =
                        found.filter(|own| self.stores(body, own.0) == 0).ok_or((span, UNBOUNDED.into()))?;
                    let each = self.cost(body)?;
                    parts.push(Cost {
                        rounds: (rounds + 1) * (each.rounds + 1),
                        steps: rounds * (each.steps + 1),
                        size: each.size,
                    });
                }
                Statement::Block(_) | Statement::If { .. } | Statement::Switch { .. } => {
                    parts = inner(statement).into_iter().map(|block| self.cost(block)).collect::<Result<_, _>>()?;
                }
                Statement::Store { .. } | Statement::Return { .. } | Statement::Break | Statement::Continue => {}
                _ => return Err((span, "only `if`, `switch`, `for`, calls and assignments are allowed".into())),
            }
            for Cost { rounds, steps, size } in parts {
                total = Cost { rounds: total.rounds + rounds, steps: total.steps + steps, size: total.size + size };
            }
            if total.rounds > MAX_ROUNDS || total.steps > MAX_STEPS || total.size > MAX_SIZE {
                let limits = format!(
                    "{MAX_ROUNDS} rounds of loops and {MAX_STEPS} operations, {MAX_SIZE} with its calls written out"
                );
                return Err((span, format!("this is too much work for one cell; the limits are {limits}")));
            }
        }
        Ok(total)
    }

    /// Whether a shift by this much means the same on every driver.
    fn is_short(&self, shift: Handle<Expression>) -> bool {
        match self.function.expressions[shift] {
            Expression::Splat { value, .. } => self.is_short(value),
            Expression::Compose { ref components, .. } => components.iter().all(|&part| self.is_short(part)),
            Expression::Binary { op: BinaryOperator::And, left, right } => self.is_short(left) || self.is_short(right),
            _ => self.constant(shift).is_some_and(|bits| (0..32).contains(&bits)),
        }
    }
}

/// The blocks directly inside a statement.
fn inner(statement: &Statement) -> Vec<&Block> {
    match statement {
        Statement::Block(block) => vec![block],
        Statement::If { accept, reject, .. } => vec![accept, reject],
        Statement::Switch { cases, .. } => cases.iter().map(|case| &case.body).collect(),
        Statement::Loop { body, continuing, .. } => vec![body, continuing],
        _ => Vec::new(),
    }
}

/// The most operations that `entry` takes.
pub fn check(module: &Module, info: &ModuleInfo, entry: Handle<Function>) -> Result<u32, Fault> {
    if let Some((handle, _)) = module.types.iter().find(|(_, own)| own.inner.size(module.to_ctx()) > MAX_TYPE_BYTES) {
        return Err((
            module.types.get_span(handle),
            format!("an array or a struct may hold at most {MAX_TYPE_BYTES} bytes"),
        ));
    }
    let mut costs = HashMap::new();
    for (handle, function) in module.functions.iter() {
        let checker = Checker { module, function, costs: &costs };
        for (own, expression) in function.expressions.iter() {
            let (span, scalar) =
                (function.expressions.get_span(own), info[handle][own].ty.inner_with(&module.types).scalar());
            if scalar.is_some_and(|scalar| scalar.kind == ScalarKind::Float) {
                return Err((span, NO_FLOATS.into()));
            }
            if let Expression::Binary { op: BinaryOperator::ShiftLeft | BinaryOperator::ShiftRight, right, .. } =
                *expression
                && !checker.is_short(right)
            {
                return Err((
                    span,
                    "drivers differ on a shift by 32 or more; shift by a constant, or by `(bits & 31u)`".into(),
                ));
            }
        }
        let cost = checker.cost(&function.body)?;
        costs.insert(handle, Cost { steps: cost.steps.max(PRELUDE_STEPS), size: cost.size.max(PRELUDE_STEPS), ..cost });
    }
    Ok(costs[&entry].steps as u32)
}
