//! Argon2id by either of two implementations.

use std::convert::Infallible;

use argon2::{PasswordHasher, PasswordVerifier};
use argon2_rust::params::Memory;
use serde::{Deserialize, Serialize};

use super::Password;
use crate::database::text_column;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub enum Kernel {
    /// `argon2-rust`: faster, but young and unaudited.
    #[default]
    Simd,
    /// RustCrypto's `argon2`.
    Reference,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cost {
    pub memory_kib: u32,
    pub passes: u32,
    pub lanes: u32,
}

impl Default for Cost {
    fn default() -> Self {
        Self { memory_kib: 65536, passes: 3, lanes: 2 }
    }
}

impl Cost {
    /// What is left of this much work once `done` is done.
    pub(super) fn beyond(self, done: Option<Self>) -> Option<Self> {
        let blocks = |cost: Self| u64::from(cost.memory_kib) * u64::from(cost.passes);
        let left = blocks(self).saturating_sub(done.map_or(0, blocks)) / u64::from(self.passes);
        let memory_kib = left.try_into().ok().filter(|&memory| memory >= 8 * self.lanes)?;
        Some(Self { memory_kib, ..self })
    }
}

/// A hash as a PHC string.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct PasswordHash(pub(super) String);

text_column!(PasswordHash, |hash: &PasswordHash| hash.0.clone(), |text: &str| Ok::<_, Infallible>(
    PasswordHash(text.to_owned())
));

impl PasswordHash {
    pub(super) fn argon2id_cost(&self) -> Option<Cost> {
        let parsed = argon2::PasswordHash::new(&self.0).ok()?;
        let params = argon2::Params::try_from(&parsed).ok()?;
        let cost =
            Cost { memory_kib: params.m_cost(), passes: params.t_cost(), lanes: params.p_cost() };
        self.0.starts_with("$argon2id$v=19$").then_some(cost)
    }
}

impl Kernel {
    /// The work of one sign-in's hash and nothing else, for benchmarks.
    pub fn hash_a_sample(self, cost: Cost) -> Result<()> {
        let password =
            Password::typed("plum orchard at dusk").map_err(|fault| fault.at("password"))?;
        self.hash(&password, &[7; 16], cost).map(drop)
    }

    pub(super) fn hash(self, password: &Password, salt: &[u8], cost: Cost) -> Result<PasswordHash> {
        let hash = match self {
            Self::Simd => {
                use argon2_rust::{Algorithm, Argon2, Params, Version};
                let params = Params::builder()
                    .memory(Memory::kib(cost.memory_kib.into()))
                    .passes(cost.passes)
                    .lanes(cost.lanes)
                    .build()
                    .map_err(Error::internal)?;
                Argon2::new(Algorithm::Argon2id, Version::V0x13, params)
                    .hash_encoded(password.bytes(), salt)
                    .map_err(Error::internal)?
            }
            Self::Reference => {
                let params = argon2::Params::new(cost.memory_kib, cost.passes, cost.lanes, None)
                    .map_err(Error::internal)?;
                argon2::Argon2::from(params)
                    .hash_password_with_salt(password.bytes(), salt)
                    .map_err(Error::internal)?
                    .to_string()
            }
        };
        Ok(PasswordHash(hash))
    }

    /// An error means that the hash could not be checked, not that the password is wrong.
    pub(super) fn verify(self, password: &Password, hash: &PasswordHash) -> Result<bool> {
        if self == Self::Simd && hash.0.starts_with("$argon2id$") {
            use argon2_rust::{Algorithm, Argon2};
            return match Argon2::verify_encoded(&hash.0, password.bytes(), Algorithm::Argon2id) {
                Ok(()) => Ok(true),
                Err(argon2_rust::Error::VerifyMismatch) => Ok(false),
                Err(other) => Err(Error::internal(other)),
            };
        }
        let parsed = argon2::PasswordHash::new(&hash.0).map_err(Error::internal)?;
        match argon2::Argon2::default().verify_password(password.bytes(), &parsed) {
            Ok(()) => Ok(true),
            Err(argon2::password_hash::Error::PasswordInvalid) => Ok(false),
            Err(other) => Err(Error::internal(other)),
        }
    }
}
