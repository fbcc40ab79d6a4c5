//! Notes and the progress bar, on standard error.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::sync::Mutex;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use landkiln::Event;

const BAR_STEPS: u64 = 10_000;

pub struct Console {
    quiet: bool,
    bar: ProgressBar,
    noted: Mutex<BTreeSet<String>>,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        let shown = !quiet && std::io::stderr().is_terminal();
        let bar = if shown { ProgressBar::new(BAR_STEPS) } else { ProgressBar::hidden() };
        Self { quiet, bar: bar.with_style(Self::style("")), noted: Mutex::default() }
    }

    fn style(template: &str) -> ProgressStyle {
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ")
    }

    /// Prints a line even under `--quiet`. Nobody may be listening, which is no reason to stop.
    pub fn always(&self, line: impl Display) {
        self.bar.suspend(|| drop(writeln!(std::io::stderr(), "{line}")));
    }

    pub fn say(&self, line: impl Display) {
        if !self.quiet {
            self.always(line);
        }
    }

    /// Prints a note once, however many jobs raise it.
    pub fn note(&self, note: &str) {
        if self.noted.lock().is_ok_and(|mut noted| noted.insert(note.into())) {
            self.say(format_args!("note: {note}"));
        }
    }

    /// Shows the bar while `work` runs.
    pub fn with_bar<T>(&self, work: impl FnOnce() -> T) -> T {
        self.bar.set_style(Self::style("{prefix}{msg:14} [{wide_bar}] {percent:>3}%  {elapsed:>3}, {eta:>3} left"));
        self.bar.reset();
        self.bar.enable_steady_tick(Duration::from_millis(250));
        let value = work();
        self.bar.disable_steady_tick();
        self.bar.finish_and_clear();
        value
    }

    /// Names the job that the bar is on, when there are several.
    pub fn label(&self, label: String) {
        self.bar.set_prefix(label);
    }

    /// Shows an event of job `index` of `count`, which share the bar.
    pub fn show(&self, event: &Event, [index, count]: [usize; 2]) {
        match event {
            Event::Progress { stage, done, .. } => {
                self.bar.set_message(*stage);
                self.bar.set_position(((index as f64 + done) / count as f64 * BAR_STEPS as f64) as u64);
            }
            Event::Note(note) => self.note(note),
            _ => {}
        }
    }
}
