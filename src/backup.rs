//! The embedded database and its key, as one `.tar.gz`.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use tempfile::{NamedTempFile, TempDir};

use crate::database::{AsIs, Location};
use crate::secret::MasterKey;

const DATABASE: &str = "pforte.db";
const KEY: &str = "encryption.key";

type Failure = Box<dyn std::error::Error + Send + Sync>;

/// `archive` appears whole or not at all, and only its owner can read it.
pub async fn write(database: &Path, key: &MasterKey, archive: &Path) -> Result<(), Failure> {
    if archive.try_exists()? {
        return Err("that file exists; give a new name".into());
    }
    let mut draft = NamedTempFile::new_in(folder_of(archive))?;
    let scratch = private_folder_beside(archive)?;
    let snapshot = scratch.path().join(DATABASE);
    let mut source = AsIs::open(&Location::Sqlite(database.to_owned())).await?;
    source.snapshot(&snapshot).await?;
    source.close().await?;
    check(&snapshot, key).await?;

    let mut packed = tar::Builder::new(GzEncoder::new(&mut draft, Compression::fast()));
    let mut add = |name, size: u64, content: &mut dyn Read| {
        let mut header = tar::Header::new_gnu();
        header.set_size(size);
        header.set_mode(0o600);
        packed.append_data(&mut header, name, content)
    };
    let key = key.to_base64();
    add(KEY, key.len() as u64, &mut key.as_bytes())?;
    add(DATABASE, snapshot.metadata()?.len(), &mut File::open(&snapshot)?)?;
    packed.into_inner()?.finish()?;
    Ok(put_in_place(draft, archive)?)
}

/// Replaces nothing. The key goes to `key_file`, unless the one `in_use` is the same.
pub async fn restore(
    archive: &Path,
    database: &Path,
    key_file: &Path,
    in_use: Option<&MasterKey>,
) -> Result<(), Failure> {
    // A log that is left over would be played into the restored file.
    for ending in ["", "-wal", "-journal"] {
        let mut name = database.as_os_str().to_owned();
        name.push(ending);
        if Path::new(&name).try_exists()? {
            return Err(
                format!("{} exists; stop Pforte and move it away first", name.display()).into()
            );
        }
    }
    let mut draft = NamedTempFile::new_in(folder_of(database))?;
    let key = unpack(File::open(archive)?, draft.as_file_mut())
        .map_err(|cause| format!("it is not a whole backup: {cause}"))?;
    check(draft.path(), &key).await?;
    match in_use {
        Some(other) if other.to_base64() != key.to_base64() => {
            return Err(format!(
                "it has another key; unset ENCRYPTION_KEY, or move {} away",
                key_file.display()
            )
            .into());
        }
        Some(_) => {}
        None => key.write_new(key_file)?,
    }
    Ok(put_in_place(draft, database)?)
}

/// Names in the archive are only compared, never used as paths.
fn unpack(archive: File, database: &mut File) -> Result<MasterKey, Failure> {
    let (mut archive, mut key) = (tar::Archive::new(GzDecoder::new(archive)), String::new());
    for entry in archive.entries()? {
        let mut entry = entry?;
        match entry.path()?.to_str() {
            Some(KEY) => drop(entry.take(100).read_to_string(&mut key)?),
            Some(DATABASE) => drop(io::copy(&mut entry, database)?),
            _ => {}
        }
    }
    // The checksum comes last.
    io::copy(&mut archive.into_inner(), &mut io::sink())?;
    Ok(MasterKey::from_base64(&key).ok_or("it holds no key")?)
}

async fn check(file: &Path, key: &MasterKey) -> Result<(), Failure> {
    let mut database = AsIs::open(&Location::Sqlite(file.to_owned())).await?;
    database.check_integrity().await?;
    database.pending_migrations().await?.ok_or("it holds no database of Pforte's")?;
    let fits = database.is_opened_by(Some(key)).await?;
    database.close().await?;
    if fits == Some(false) {
        Err("the key is not the one that the database was set up with".into())
    } else {
        Ok(())
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn private_folder_beside(file: &Path) -> io::Result<TempDir> {
    let folder = TempDir::new_in(folder_of(file))?;
    #[cfg(unix)]
    fs::set_permissions(&folder, std::os::unix::fs::PermissionsExt::from_mode(0o700))?;
    Ok(folder)
}

fn put_in_place(draft: NamedTempFile, file: &Path) -> io::Result<()> {
    draft.as_file().sync_all()?;
    draft.persist_noclobber(file)?;
    File::open(folder_of(file))?.sync_all()
}
