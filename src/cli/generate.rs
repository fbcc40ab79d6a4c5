//! `generate`.

use crate::args::Generate;
use crate::console::Console;
use crate::failure::Outcome;
use crate::request::Request;
use crate::seeds;
use crate::values::Seeds;

pub fn run(arguments: &Generate, console: &Console) -> Outcome {
    let (request, dir) = (Request::new(arguments, console)?, &arguments.output);
    if arguments.explain {
        return crate::stdout::print(&request.job(&request.recipe).explain()?);
    }
    if let Some(Seeds::Range(range)) = &arguments.seed {
        return seeds::run(request, range.clone(), console);
    }
    let job = request.job(&request.recipe).on_event(|event| console.show(event, [0, 1]));
    job.check(dir)?;
    arguments.common.on_gpu(&request.footprint(), console, |gpu| Ok(job.bake(gpu, dir)?))?;
    console.say(format_args!("Wrote {}", dir.display()));
    Ok(())
}
