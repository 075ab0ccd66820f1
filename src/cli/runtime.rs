//! Runs the asynchronous work of a command.

use super::failure::{Failure, Outcome};

/// Runs `work` to its end, on this thread.
pub fn block_on<T>(work: impl Future<Output = Outcome<T>>) -> Outcome<T> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    runtime.map_err(Failure::cannot("start threads"))?.block_on(work)
}
