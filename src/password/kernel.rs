//! Argon2id by either of two implementations.

use std::convert::Infallible;

use argon2::{PasswordHasher, PasswordVerifier};
use argon2_rust::params::{Memory, TagLen};
use serde::{Deserialize, Serialize};

use super::Password;
use super::hasher::cores;
use crate::database::text_column;
use crate::{Error, Result};

const TAG_BYTES: usize = 32;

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
    /// The work of one sign-in's hash and nothing else, for benchmarks. `at_once` are under way.
    pub fn hash_a_sample(self, cost: Cost, at_once: usize) -> Result<()> {
        let password =
            Password::typed("plum orchard at dusk").map_err(|fault| fault.at("password"))?;
        self.sharing(cores(), at_once).hash(&password, &[7; 16], cost).map(drop)
    }

    /// For one of `at_once` hashes. Its threads wait for each other by spinning, so it gets no more
    /// of them than its share of the cores.
    pub(super) fn sharing(self, cores: usize, at_once: usize) -> Run {
        let share = (cores / at_once.max(1)).max(1);
        Run { kernel: self, threads: share.try_into().unwrap_or(u32::MAX) }
    }
}

/// A kernel, and how many threads it may use. The tag does not depend on either.
#[derive(Clone, Copy)]
pub(super) struct Run {
    kernel: Kernel,
    threads: u32,
}

impl Run {
    pub fn hash(self, password: &Password, salt: &[u8], cost: Cost) -> Result<PasswordHash> {
        let hash = match self.kernel {
            Kernel::Simd => self
                .simd(cost, TAG_BYTES)?
                .hash_encoded(password.bytes(), salt)
                .map_err(Error::internal)?,
            Kernel::Reference => {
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
    pub fn verify(self, password: &Password, hash: &PasswordHash) -> Result<bool> {
        let parsed = argon2::PasswordHash::new(&hash.0).map_err(Error::internal)?;
        if let (Kernel::Simd, Some(cost), Some(salt), Some(tag)) =
            (self.kernel, hash.argon2id_cost(), &parsed.salt, &parsed.hash)
        {
            return match self.simd(cost, tag.len())?.verify(password.bytes(), salt, tag.as_bytes())
            {
                Ok(()) => Ok(true),
                Err(argon2_rust::Error::VerifyMismatch) => Ok(false),
                Err(other) => Err(Error::internal(other)),
            };
        }
        match argon2::Argon2::default().verify_password(password.bytes(), &parsed) {
            Ok(()) => Ok(true),
            Err(argon2::password_hash::Error::PasswordInvalid) => Ok(false),
            Err(other) => Err(Error::internal(other)),
        }
    }

    fn simd(self, cost: Cost, tag_bytes: usize) -> Result<argon2_rust::Argon2> {
        use argon2_rust::{Algorithm, Argon2, Params, Version};
        let params = Params::builder()
            .memory(Memory::kib(cost.memory_kib.into()))
            .passes(cost.passes)
            .lanes(cost.lanes)
            .threads(cost.lanes.min(self.threads))
            .tag_len(TagLen::bytes(tag_bytes.try_into().map_err(Error::internal)?))
            .build()
            .map_err(Error::internal)?;
        Ok(Argon2::new(Algorithm::Argon2id, Version::V0x13, params))
    }
}
