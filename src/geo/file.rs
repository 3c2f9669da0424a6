//! Opening a database file.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use maxminddb::Reader;
use memmap2::Mmap;

use super::{DEFAULT_FILE_NAME, GeoConfig};
use crate::clock::Timestamp;

pub(super) type Failure = Box<dyn std::error::Error + Send + Sync>;

pub(super) struct Loaded {
    pub reader: Reader<Mmap>,
    stamp: (SystemTime, u64),
}

impl Loaded {
    pub fn built_at(&self) -> Option<Timestamp> {
        self.reader.metadata().build_epoch.try_into().ok().map(Timestamp::from_seconds)
    }
}

impl GeoConfig {
    /// In a folder: the usual name, else any City database.
    pub(super) fn file(&self) -> PathBuf {
        let names_a_folder = self.path.to_string_lossy().ends_with('/') || self.path.is_dir();
        if !names_a_folder {
            return self.path.clone();
        }
        let usual = self.path.join(DEFAULT_FILE_NAME);
        if usual.exists() {
            return usual;
        }
        let entries = fs::read_dir(&self.path).into_iter().flatten().flatten();
        let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
        let other = names.filter(|name| name.contains("City") && name.ends_with(".mmdb")).min();
        other.map_or(usual, |name| self.path.join(name))
    }
}

/// `None` if there is no file, or it is the one already loaded.
pub(super) fn load_if_changed(
    config: &GeoConfig,
    current: Option<&Loaded>,
) -> Result<Option<Loaded>, Failure> {
    let mut file = match File::open(config.file()) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        other => other?,
    };
    let metadata = file.metadata()?;
    let stamp = (metadata.modified()?, metadata.len());
    if current.is_some_and(|current| current.stamp == stamp) {
        return Ok(None);
    }
    Ok(Some(Loaded { reader: open(&mut file, &config.scratch)?, stamp }))
}

pub(super) fn open(file: &mut File, scratch: &Path) -> Result<Reader<Mmap>, Failure> {
    open_as(file, scratch, &["City", "Enterprise", "Country"])
}

/// Maps a nameless copy. Mapping keeps the database out of resident memory, and the copy lets an
/// operator overwrite the original at any time.
pub(super) fn open_as(
    file: &mut File,
    scratch: &Path,
    kinds: &[&str],
) -> Result<Reader<Mmap>, Failure> {
    let mut copy = tempfile::tempfile_in(scratch)?;
    io::copy(file, &mut copy)?;
    #[expect(unsafe_code, reason = "there is no safe way to map a file")]
    // SAFETY: the copy has no name and this is its only handle, so nothing can change it.
    let map = unsafe { Mmap::map(&copy)? };
    let reader = Reader::from_source(map)?;
    let kind = &reader.metadata().database_type;
    if !kinds.iter().any(|usable| kind.contains(usable)) {
        return Err(format!("it is a {kind} database, not of the kind {}", kinds[0]).into());
    }
    Ok(reader)
}
