//! What an operator can watch: metrics, and traces that follow a request through the mail queue.

mod metrics;
mod trace;

pub use metrics::Metrics;
pub use trace::continue_trace;
pub(crate) use trace::current_trace;
