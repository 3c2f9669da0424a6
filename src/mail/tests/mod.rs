mod content;
mod queue;
