//! Prints a schedule.

use super::cache::Cache;
use super::schedule::{CARRY, Schedule};
use super::step::Step;
use crate::params::schema::Setting;

const HEADINGS: [&str; 6] = ["stage", "kind", "runs on", "reach", "halo", "reads -> writes"];

impl Schedule<'_> {
    /// A table of each level's steps. Reach and halo are in cells of that level.
    pub fn explain(&self, cache: Option<&Cache>) -> String {
        let (hashes, mut lines) = (self.hashes(), vec![Ok(HEADINGS.map(String::from))]);
        for (depth, level) in self.levels.iter().enumerate() {
            let ([columns, rows], cell_m) = (level.grid.size, level.spacing.mean_m());
            let when = if depth == 0 { "once" } else { "in each tile" };
            let phase = level.phase.write();
            let phase = phase.as_str().unwrap_or_default();
            lines.push(Err(format!("{phase}: {when}, on {columns}x{rows} cells of {cell_m:.2} m")));
            for (index, step) in self.steps.iter().enumerate().filter(|(_, step)| step.depth == depth) {
                let cached = cache.zip(hashes.get(index));
                let cached =
                    cached.is_some_and(|(cache, hash)| step.outputs.iter().all(|field| cache.holds(hash, field.name)));
                if step.halo.is_some() || ![CARRY, "material"].contains(&step.kind) {
                    lines.push(Ok(row(step, self.stages[index].1.on_host, cached)));
                }
            }
        }
        let width = |column: usize| lines.iter().flatten().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let widths: [usize; HEADINGS.len()] = std::array::from_fn(width);
        let printed = |line: &Result<[String; HEADINGS.len()], String>| match line {
            Err(heading) => format!("{heading}\n"),
            Ok(row) => {
                let cells = row.iter().zip(widths).map(|(cell, width)| format!("  {cell:width$}"));
                format!("{}\n", cells.collect::<String>().trim_end())
            }
        };
        lines.iter().map(printed).collect()
    }
}

fn row(step: &Step, on_host: bool, cached: bool) -> [String; HEADINGS.len()] {
    let (name, kind) = (step.name.clone(), if step.is_built_in { "built-in" } else { step.kind }.into());
    let Some(halo) = step.halo else {
        return [name, kind, "not needed".into(), String::new(), String::new(), String::new()];
    };
    let runs_on = match (cached, on_host) {
        (true, _) => "cached",
        (false, true) => "host, GPU",
        (false, false) => "GPU",
    };
    let [reach, halo] = match step.depth {
        0 => ["any".into(), "-".into()],
        _ => [step.inputs.iter().map(|input| input.reach).max().unwrap_or(0), halo].map(|cells| cells.to_string()),
    };
    let reads = step.inputs.iter().map(|input| input.quantity.name).collect::<Vec<_>>().join(" ");
    let unit = |unit: &str| if unit.is_empty() { String::new() } else { format!("[{unit}]") };
    let writes = step.outputs.iter().map(|field| format!("{}{}", field.name, unit(field.unit))).collect::<Vec<_>>();
    [name, kind, runs_on.into(), reach, halo, format!("{reads} -> {}", writes.join(" ")).trim_start().into()]
}
