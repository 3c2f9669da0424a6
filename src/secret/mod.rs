//! Tokens, codes and the keys that protect them.

mod code;
mod keyring;
mod master_key;
mod rotation;
#[cfg(test)]
mod tests;
mod token;

pub use code::ShortCode;
pub use keyring::{Keyring, Sealed};
pub use master_key::MasterKey;
pub use token::{Hash, Token};
