//! Device binding, which stops one licence from being shared, and forced re-binding.

mod bind;
mod rebind;
#[cfg(test)]
mod tests;

pub(crate) use bind::{complete_rebinding, displaced_by, make_room, needs_approval};
pub use rebind::{Rebinding, Report, Scope, rebind, rebinding, undo};
