//! Gathers the static files, compresses them, and writes the table that puts them in the binary.

use std::error::Error;
use std::fmt::Write as _;
use std::io::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs};

use flate2::Compression;
use flate2::write::GzEncoder;
use sha2::{Digest, Sha256};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let mut assets = Vec::new();
    let sheets = files_in("../style")?.into_iter().flat_map(|(_, sheet)| sheet).collect();
    assets.push(("pforte.css".to_owned(), sheets));
    assets.extend(files_in("../public")?);
    // What cargo-leptos has built. Without it, the pages work as plain forms.
    for (name, content) in files_in("../target/site/pkg")? {
        if name.ends_with(".js") || name.ends_with(".wasm") {
            assets.push((format!("pkg/{name}"), content));
        }
    }

    let out = PathBuf::from(env::var("OUT_DIR")?);
    let (mut table, mut version) = (String::new(), Sha256::new());
    for (number, (name, content)) in assets.iter().enumerate() {
        version.update(name);
        version.update(content);
        write!(table, "Asset {{ name: {name:?}, ")?;
        for (form, bytes) in
            [("plain", content), ("gzip", &gzip(content)?), ("brotli", &brotli(content)?)]
        {
            let file = out.join(format!("{number}.{form}"));
            fs::write(&file, bytes)?;
            write!(table, "{form}: include_bytes!({file:?}), ")?;
        }
        table.push_str("},\n");
    }
    let version: String =
        version.finalize()[..6].iter().map(|byte| format!("{byte:02x}")).collect();
    let has_wasm = assets.iter().any(|(name, _)| name.ends_with(".wasm"));
    let source = format!(
        "const ROOT: &str = \"/assets/{version}\";
         const HAS_WASM: bool = {has_wasm};
         const FILES: &[Asset] = &[{table}];"
    );
    Ok(fs::write(out.join("assets.rs"), source)?)
}

/// Names and contents, in the order of the names.
fn files_in(folder: &str) -> Result<Vec<(String, Vec<u8>)>> {
    println!("cargo::rerun-if-changed={folder}");
    let mut files = Vec::new();
    for entry in Path::new(folder).read_dir().into_iter().flatten() {
        let entry = entry?;
        if entry.file_type()?.is_file() {
            files.push((entry.file_name().to_string_lossy().into_owned(), fs::read(entry.path())?));
        }
    }
    files.sort();
    Ok(files)
}

fn gzip(content: &[u8]) -> Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(content)?;
    Ok(encoder.finish()?)
}

fn brotli(content: &[u8]) -> Result<Vec<u8>> {
    // The best compression takes minutes on the WASM of a debug build.
    let quality = if content.len() < 2 << 20 { 11 } else { 2 };
    let mut encoder = brotli::CompressorWriter::new(Vec::new(), 4096, quality, 22);
    encoder.write_all(content)?;
    Ok(encoder.into_inner())
}
