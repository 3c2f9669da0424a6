//! Hashes that other systems have made. Each is checked until its first good sign-in replaces it.

use std::num::NonZeroU32;

use argon2::PasswordVerifier;
use base64::engine::general_purpose::{GeneralPurpose, NO_PAD};
use base64::prelude::{BASE64_STANDARD, Engine};
use hmac::{Hmac, KeyInit, Mac};
use md5::Md5;
use sha2::{Digest, Sha256, Sha384};
use subtle::ConstantTimeEq;
use unicode_normalization::UnicodeNormalization;

use super::Cost;
use crate::error::Fault;

/// Each limit is a few seconds of one core, or 256 MiB.
const MOST_BCRYPT_COST: u32 = 15;
const MOST_PBKDF2_ROUNDS: u32 = 5_000_000;
const MOST_PHPASS_ROUNDS_LOG2: usize = 17;
const MOST_MEMORY_KIB: u64 = 256 * 1024;
const MOST_KIB_FILLED: u64 = 6 * MOST_MEMORY_KIB;
/// phpass hashes the password anew in every round.
const LONGEST_PHPASS_PASSWORD: usize = 1024;
const LONGEST_HASH: usize = 512;

const CRYPT_ALPHABET: &str = "./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

pub(super) enum Foreign<'a> {
    Bcrypt(Prehash, &'a str),
    Argon2(Box<argon2::PasswordHash>),
    Sha256(Vec<u8>),
    Phpass { rounds_log2: usize, salt: &'a str, digest: &'a str },
    Pbkdf2 { rounds: NonZeroU32, salt: &'a str, tag: Vec<u8> },
    Scrypt { params: scrypt::Params, salt: &'a str, tag: Vec<u8>, nfkc: bool },
}

#[derive(Clone, Copy)]
pub(super) enum Prehash {
    None,
    WordPress,
    Sha256Hex,
}

impl<'a> Foreign<'a> {
    pub fn parse(text: &'a str) -> Result<Self, Fault> {
        (text.len() <= LONGEST_HASH && text.bytes().all(|byte| byte.is_ascii_graphic()))
            .then(|| Self::recognise(text))
            .flatten()
            .ok_or(Fault::HashUnknown)
    }

    fn recognise(text: &'a str) -> Option<Self> {
        let bcrypt = |prehash, hash: &'a str| {
            let parts: bcrypt::HashParts = hash.parse().ok()?;
            (hash.len() == 60 && parts.get_cost() >= 4).then_some(Self::Bcrypt(prehash, hash))
        };
        let tag = |encoded: &str, length| {
            BASE64_STANDARD.decode(encoded).ok().filter(|tag| tag.len() == length)
        };
        match text.split('$').collect::<Vec<_>>()[..] {
            ["", "2a" | "2b" | "2y", _, _] => bcrypt(Prehash::None, text),
            ["", "wp", "2y", _, _] => bcrypt(Prehash::WordPress, &text[3..]),
            ["bcrypt_sha256", "", ..] => bcrypt(Prehash::Sha256Hex, text.split_once('$')?.1),
            ["" | "argon2", "argon2id" | "argon2i", ..] => {
                let hash = argon2::PasswordHash::new(text.trim_start_matches("argon2")).ok()?;
                (argon2::Params::try_from(&hash).is_ok()
                    && hash.salt.is_some()
                    && hash.hash.is_some())
                .then(|| Self::Argon2(Box::new(hash)))
            }
            ["", "P" | "H", rest] if rest.len() == 31 => Some(Self::Phpass {
                rounds_log2: CRYPT_ALPHABET.find(&rest[..1])?,
                salt: &rest[1..9],
                digest: &rest[9..],
            }),
            ["pbkdf2_sha256", rounds, salt, encoded] => {
                Some(Self::Pbkdf2 { rounds: rounds.parse().ok()?, salt, tag: tag(encoded, 32)? })
            }
            ["scrypt", n, salt, r, p, encoded] => {
                let log_n = n
                    .parse::<u32>()
                    .ok()
                    .filter(|n| n.is_power_of_two())?
                    .ilog2()
                    .try_into()
                    .ok()?;
                let params = scrypt::Params::new(log_n, r.parse().ok()?, p.parse().ok()?).ok()?;
                Some(Self::Scrypt { params, salt, tag: tag(encoded, 64)?, nfkc: false })
            }
            [plain] => match plain.split_once(':') {
                None => {
                    hex::decode(plain).ok().filter(|digest| digest.len() == 32).map(Self::Sha256)
                }
                Some((salt, tag)) if salt.len() == 32 && tag.len() == 128 => Some(Self::Scrypt {
                    params: scrypt::Params::new(14, 16, 1).ok()?,
                    salt,
                    tag: hex::decode(tag).ok()?,
                    nfkc: true,
                }),
                Some(_) => None,
            },
            _ => None,
        }
    }

    /// Whether checking it would stall the server. Nothing within `own` does.
    pub fn is_too_costly(&self, own: Cost) -> bool {
        let is_too_much = |memory_kib: u64, passes: u32| {
            memory_kib > MOST_MEMORY_KIB || memory_kib * u64::from(passes) > MOST_KIB_FILLED
        };
        match self {
            Self::Bcrypt(_, hash) => !hash
                .parse::<bcrypt::HashParts>()
                .is_ok_and(|parts| parts.get_cost() <= MOST_BCRYPT_COST),
            Self::Argon2(hash) => !argon2::Params::try_from(&**hash).is_ok_and(|params| {
                let (memory, passes) = (params.m_cost(), params.t_cost());
                (memory <= own.memory_kib && passes <= own.passes)
                    || !is_too_much(memory.into(), passes)
            }),
            Self::Sha256(_) => false,
            Self::Phpass { rounds_log2, .. } => *rounds_log2 > MOST_PHPASS_ROUNDS_LOG2,
            Self::Pbkdf2 { rounds, .. } => rounds.get() > MOST_PBKDF2_ROUNDS,
            Self::Scrypt { params, .. } => {
                params.p() > 16
                    || is_too_much(
                        params.n().max(16).saturating_mul(params.r().into()) / 8,
                        params.p(),
                    )
            }
        }
    }

    /// So quick to try that a copy of the database would give the passwords away.
    pub fn is_fast(&self) -> bool {
        matches!(self, Self::Sha256(_) | Self::Phpass { .. })
    }

    pub fn matches(&self, password: &str) -> bool {
        let is_wordpress =
            matches!(self, Self::Phpass { .. } | Self::Bcrypt(Prehash::WordPress, _));
        // WordPress trims what is posted and escapes its quotes, and hashes that.
        let posted =
            password.trim().replace('\\', "\\\\").replace('\'', "\\'").replace('"', "\\\"");
        self.matches_exactly(password)
            || (is_wordpress && posted != password && self.matches_exactly(&posted))
    }

    fn matches_exactly(&self, password: &str) -> bool {
        let same = |one: &[u8], other: &[u8]| bool::from(one.ct_eq(other));
        match self {
            Self::Bcrypt(prehash, hash) => prehash
                .apply(password)
                .is_some_and(|input| bcrypt::verify(input, hash).unwrap_or(false)),
            Self::Argon2(hash) => {
                argon2::Argon2::default().verify_password(password.as_bytes(), &**hash).is_ok()
            }
            Self::Sha256(digest) => same(&Sha256::digest(password), digest),
            Self::Phpass { rounds_log2, salt, digest } => {
                password.len() <= LONGEST_PHPASS_PASSWORD
                    && same(phpass(password, salt, *rounds_log2).as_bytes(), digest.as_bytes())
            }
            Self::Pbkdf2 { rounds, salt, tag } => {
                use aws_lc_rs::pbkdf2::{PBKDF2_HMAC_SHA256, verify};
                verify(PBKDF2_HMAC_SHA256, *rounds, salt.as_bytes(), password.as_bytes(), tag)
                    .is_ok()
            }
            Self::Scrypt { params, salt, tag, nfkc } => {
                let password: String =
                    if *nfkc { password.nfkc().collect() } else { password.to_owned() };
                let mut derived = [0; 64];
                scrypt::scrypt(password.as_bytes(), salt.as_bytes(), params, &mut derived).is_ok()
                    && same(&derived, tag)
            }
        }
    }
}

impl Prehash {
    fn apply(self, password: &str) -> Option<String> {
        Some(match self {
            Self::None => password.to_owned(),
            Self::Sha256Hex => hex::encode(Sha256::digest(password)),
            Self::WordPress => {
                let mac = Hmac::<Sha384>::new_from_slice(b"wp-sha384").ok()?.chain_update(password);
                BASE64_STANDARD.encode(mac.finalize().into_bytes())
            }
        })
    }
}

/// Repeated MD5. The one crate for it is no longer kept.
fn phpass(password: &str, salt: &str, rounds_log2: usize) -> String {
    let round = |before: &[u8]| Md5::new().chain_update(before).chain_update(password).finalize();
    let digest = (0..1u64 << rounds_log2).fold(round(salt.as_bytes()), |digest, _| round(&digest));
    // Its base64 runs from the low end, which is the usual one over the bytes in reverse.
    let reversed: Vec<u8> = [0, 0].into_iter().chain(digest.into_iter().rev()).collect();
    GeneralPurpose::new(&base64::alphabet::CRYPT, NO_PAD)
        .encode(reversed)
        .chars()
        .rev()
        .take(22)
        .collect()
}
