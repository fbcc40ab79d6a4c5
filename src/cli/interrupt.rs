//! Ctrl-C, SIGTERM and SIGXFSZ. SIGHUP is left alone, so that a bake under `nohup` outlives its terminal.

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::sleep;
use std::time::Duration;

use landkiln::Cancel;
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::failure::INTERRUPTED;

/// How long a job has to stop by itself. It cannot while a driver compiles a shader, and ending it then damages nothing.
const GRACE: Duration = Duration::from_millis(1400);

/// A flag that either signal raises. The process then ends within [`GRACE`].
pub fn watch() -> Cancel {
    let (signalled, cancel) = (Arc::new(AtomicBool::new(false)), Cancel::new());
    for signal in [SIGINT, SIGTERM] {
        // Without a handler the signal still ends the process, and the bake still resumes.
        let _ = signal_hook::flag::register(signal, Arc::clone(&signalled));
    }
    let raised = cancel.clone();
    std::thread::spawn(move || {
        while !signalled.load(Ordering::Relaxed) {
            sleep(Duration::from_millis(25));
        }
        raised.cancel();
        sleep(GRACE);
        let _ = writeln!(std::io::stderr(), "error: interrupted");
        std::process::exit(INTERRUPTED.into());
    });
    cancel
}

/// Makes a write past `ulimit -f` fail, as on a full disk. Left alone, its signal ends the process.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}
