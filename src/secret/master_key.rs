use std::io::{self, ErrorKind, Write};
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::random::Random;

/// The one secret kept outside the database. It seals the working keys.
#[derive(Clone)]
pub struct MasterKey(pub(super) [u8; 32]);

impl MasterKey {
    pub fn new(random: &dyn Random) -> Self {
        Self(random.bytes())
    }

    pub fn from_base64(text: &str) -> Option<Self> {
        BASE64_STANDARD.decode(text.trim()).ok()?.try_into().ok().map(Self)
    }

    pub(crate) fn to_base64(&self) -> String {
        BASE64_STANDARD.encode(self.0)
    }

    /// Whether this row of `secret_keys` was sealed under it.
    pub(crate) fn opens(&self, purpose: &str, sealed: &str) -> bool {
        super::keyring::decrypt(&self.0, purpose, sealed).is_some()
    }

    pub(crate) fn write_new(&self, file: &Path) -> io::Result<()> {
        let folder = file.parent().unwrap_or(Path::new("."));
        let mut draft = tempfile::NamedTempFile::new_in(folder)?;
        writeln!(draft, "{}", self.to_base64())?;
        draft.as_file().sync_all()?;
        draft.persist_noclobber(file)?;
        std::fs::File::open(folder)?.sync_all()
    }

    /// Reads the key in `file`, which is first created, for its owner's eyes only, if missing.
    pub fn from_file(file: &Path, random: &dyn Random) -> io::Result<Self> {
        if !file.try_exists()? {
            // Of two processes that start together, one writes the key and both read it.
            match Self::new(random).write_new(file) {
                Err(error) if error.kind() != ErrorKind::AlreadyExists => return Err(error),
                _ => {}
            }
        }
        Self::from_base64(&std::fs::read_to_string(file)?)
            .ok_or_else(|| io::Error::other("it does not hold 32 bytes in base64"))
    }
}
