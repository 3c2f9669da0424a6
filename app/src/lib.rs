//! Pforte's pages, and the server functions that their forms post to.
//!
//! Pages are rendered on the server. Only [`islands`] is compiled to WASM and hydrated, so a new
//! page or text adds nothing to what the browser has to load.

#[cfg(feature = "ssr")]
mod components;
#[cfg(feature = "ssr")]
pub mod form;
pub mod islands;
#[cfg(feature = "ssr")]
pub mod pages;
#[cfg(feature = "ssr")]
mod text;
#[cfg(feature = "ssr")]
pub mod visit;
