//! What an operator can watch: metrics, and traces that follow a request through the mail queue.

mod trace;

pub(crate) use trace::{continue_trace, current_trace};
