//! `landkiln doctor`.

use std::env::consts::{ARCH, OS};
use std::time::{Duration, Instant};

use landkiln::machine::{Checkup, maker, open_each};
use landkiln::{Error, Gpu};

use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::interrupt;
use crate::stdout::print;

/// How long all adapters may take, unless one is named. The best come first.
const TIME_LIMIT: Duration = Duration::from_secs(55);

/// Check that each adapter bakes the right bytes, time it, and print a report to paste into an issue
#[derive(clap::Args)]
pub struct Arguments {
    /// Check only the adapters whose name, backend or kind contains this, however long they take
    #[arg(long, value_name = "NAME")]
    adapter: Option<String>,
    /// Also list the checksum of every step
    #[arg(long)]
    checksums: bool,
}

enum Verdict {
    Right,
    Wrong(String),
    OutOfTime,
}

fn verdict(checkup: &Checkup, outcome: landkiln::Result<()>) -> Verdict {
    match (checkup.first_difference(), outcome) {
        (Some(step), _) => Verdict::Wrong(format!("WRONG. The first to differ is {step}")),
        (None, Ok(())) => Verdict::Right,
        (None, Err(Error::Cancelled)) => Verdict::OutOfTime,
        (None, Err(cause)) => Verdict::Wrong(format!("FAILED after {} steps: {cause}", checkup.steps.len())),
    }
}

/// One adapter's part of the report.
fn section(gpu: &Gpu, checkup: &Checkup, verdict: &Verdict) -> String {
    let steps = checkup.steps.len();
    let bytes = match verdict {
        Verdict::Right => format!("right in all {steps} steps"),
        Verdict::Wrong(how) => how.clone(),
        Verdict::OutOfTime if steps == 0 => "not checked, for want of time; name it with --adapter".into(),
        Verdict::OutOfTime => format!("right in the {steps} steps that there was time for; name it with --adapter"),
    };
    let row = |name: &str, figure: String| format!("  {name:<16}{figure}\n");
    let speeds =
        checkup.speeds.iter().map(|(name, rate, unit)| row(name, format!("{:.1} million {unit} a second", rate / 1e6)));
    let worlds = checkup.worlds.iter().map(|(name, seconds)| row(name, format!("{seconds:.1} s, with compiling")));
    format!("\n{}\n{}{}", gpu.adapter(), row("bytes", bytes), String::from_iter(speeds.chain(worlds)))
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    print(&format!("Landkiln {} on {OS}, {ARCH}, {cores} cores\n", maker()))?;
    let (stop, started, is_limited) = (interrupt::watch(), Instant::now(), arguments.adapter.is_none());
    if is_limited {
        let stop = stop.clone();
        std::thread::spawn(move || (std::thread::sleep(TIME_LIMIT), stop.cancel()));
    }
    let (mut right, mut wrong) = (0, 0);
    for opened in open_each(arguments.adapter.as_deref().unwrap_or_default())? {
        let gpu = &match opened {
            Ok(gpu) => gpu,
            Err(cause) => {
                wrong += 1;
                print(&format!("\nFAILED: {cause}\n"))?;
                continue;
            }
        };
        console.note(&format!("checking {}", gpu.adapter().name));
        let mut checkup = Checkup::default();
        let outcome = checkup.run(gpu, &stop);
        if matches!(outcome, Err(Error::Cancelled)) && !(is_limited && started.elapsed() >= TIME_LIMIT) {
            return Err(Error::Cancelled.into());
        }
        let verdict = verdict(&checkup, outcome);
        print(&(section(gpu, &checkup, &verdict) + &if arguments.checksums { checkup.pins() } else { String::new() }))?;
        right += u32::from(matches!(verdict, Verdict::Right));
        wrong += u32::from(matches!(verdict, Verdict::Wrong(_)));
    }
    match (right, wrong) {
        (0, 0) => Err(Failure::running("there was no time to check any adapter whole; name one with --adapter")),
        (_, 0) => Ok(()),
        _ => Err(Failure::running("an adapter is not right. Please paste this report into an issue")),
    }
}
