mod admin;
mod content;
mod queue;
