//! How a hash from an import is stored, checked and given back.

use super::foreign::Foreign;
use super::{Password, PasswordHash, Verdict};
use crate::error::Fault;
use crate::secret::Sealed;
use crate::{Core, Error, Result};

/// Before a hash as it came. Only these are tried in several spellings, so that a password with
/// an umlaut costs the same for Pforte's own hashes as for an unknown address.
const IMPORTED: &str = "imported:";
/// Before a fast one, which is encrypted.
const SEALED: &str = "sealed:";
const CONTEXT: &str = "password hash";

impl Core {
    /// The inner error is the hash's own fault.
    pub(crate) fn import_hash(&self, text: &str) -> Result<Result<PasswordHash, Fault>> {
        Ok(match Foreign::parse(text) {
            Ok(hash) if hash.is_too_costly(self.hasher.cost()) => Err(Fault::HashTooCostly),
            Ok(hash) if hash.is_fast() => {
                Ok(PasswordHash(format!("{SEALED}{}", self.keys.seal(CONTEXT, &text)?.0)))
            }
            Ok(_) => Ok(PasswordHash(format!("{IMPORTED}{text}"))),
            Err(fault) => Err(fault),
        })
    }

    pub(crate) fn export_hash(&self, hash: &PasswordHash) -> Result<String> {
        Ok(self.as_imported(hash)?.unwrap_or_else(|| hash.0.clone()))
    }

    /// With no stored hash it does the usual work, so that timing does not tell who has an account.
    pub(crate) async fn verify_password(
        &self,
        password: &Password,
        stored: Option<PasswordHash>,
    ) -> Result<Verdict> {
        let Some(imported) =
            stored.as_ref().map(|hash| self.as_imported(hash)).transpose()?.flatten()
        else {
            return self.hasher.verify(password, stored).await;
        };
        let typed = password.clone();
        let is_right = move || {
            Foreign::parse(&imported)
                .is_ok_and(|hash| typed.spellings().iter().any(|spelling| hash.matches(spelling)))
        };
        self.hasher.verify_by(password, is_right).await
    }

    fn as_imported(&self, PasswordHash(stored): &PasswordHash) -> Result<Option<String>> {
        let Some(sealed) = stored.strip_prefix(SEALED) else {
            return Ok(stored.strip_prefix(IMPORTED).map(str::to_owned));
        };
        let cause =
            || Error::Unavailable("an imported password hash cannot be decrypted".to_owned());
        self.keys.unseal(CONTEXT, &Sealed(sealed.to_owned())).map(Some).ok_or_else(cause)
    }
}
