//! Compiles kernels on another thread before they are needed. It changes speed and nothing else.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{Dispatch, Run};
use crate::grid::Grid;

impl Run<'_> {
    /// Does `work`. Until that ends, another thread compiles `kernels`, in order, for the edges of `grid`.
    /// They need only their constants. One that does not compile is reported when it is dispatched.
    pub fn compiling<T>(&self, kernels: Vec<Dispatch>, grid: Grid, work: impl FnOnce() -> T) -> T {
        let forms: Vec<_> = kernels.iter().map(|kernel| kernel.form(grid)).collect();
        let (gpu, done) = (self.gpu, AtomicBool::new(false));
        std::thread::scope(|scope| {
            let compile = || {
                for (shader, constants) in forms.iter().take_while(|_| !done.load(Relaxed)) {
                    drop(gpu.kernel(*shader, constants));
                }
            };
            // With no thread to be had, each is compiled on first use.
            drop(std::thread::Builder::new().spawn_scoped(scope, compile));
            let value = work();
            done.store(true, Relaxed);
            value
        })
    }
}
