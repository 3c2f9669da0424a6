//! Places for IP addresses, from a local MaxMind City database. Sign-in never depends on it.

mod address_list;
mod anonymity;
mod download;
mod file;
mod place;
mod refresh;
#[cfg(test)]
pub(crate) mod sample;
#[cfg(test)]
mod tests;

use std::net::IpAddr;
use std::path::PathBuf;

use arc_swap::ArcSwapOption;
use maxminddb::geoip2::City;
use url::Url;

pub(crate) use anonymity::Anonymisers;
pub use anonymity::{Anonymity, AnonymityConfig};
pub use place::Place;

use self::file::Loaded;
use crate::Core;
use crate::clock::Timestamp;

pub const DEFAULT_FILE_NAME: &str = "GeoLite2-City.mmdb";

#[derive(Clone)]
pub struct GeoConfig {
    /// The database, or the folder that holds it.
    pub path: PathBuf,
    pub url: Option<Url>,
    /// A writable folder for the copy that is in use.
    pub scratch: PathBuf,
}

pub(crate) struct Geo {
    config: GeoConfig,
    loaded: ArcSwapOption<Loaded>,
}

impl Geo {
    pub fn new(config: GeoConfig) -> Self {
        Self { config, loaded: ArcSwapOption::empty() }
    }

    pub fn locate(&self, ip: IpAddr) -> Option<Place> {
        // The database would search `::ffff:a.b.c.d` among the IPv6 addresses.
        let ip = ip.to_canonical();
        if is_local(ip) {
            return None;
        }
        let loaded = self.loaded.load();
        let city = loaded.as_ref()?.reader.lookup(ip).ok()?.decode::<City>().ok()??;
        Place::of(&city)
    }

    /// Swaps in the file if it has changed. One that cannot be read leaves the old data in use.
    pub async fn reload(&self) {
        let (config, current) = (self.config.clone(), self.loaded.load_full());
        let load = move || file::load_if_changed(&config, current.as_deref());
        match tokio::task::spawn_blocking(load).await.unwrap_or_else(|panic| Err(panic.into())) {
            Ok(Some(loaded)) => self.loaded.store(Some(loaded.into())),
            Ok(None) => {}
            Err(error) => {
                let path = self.config.path.display();
                tracing::warn!(%error, %path, "could not read the GeoIP database (MAXMIND_PATH)");
            }
        }
    }

    fn built_at(&self) -> Option<Timestamp> {
        self.loaded.load().as_ref()?.built_at()
    }
}

impl GeoConfig {
    /// Opens the file for a look. `None` if there is none.
    pub fn built_at(&self) -> Result<Option<Timestamp>, String> {
        let config = Self { scratch: std::env::temp_dir(), ..self.clone() };
        let loaded = file::load_if_changed(&config, None).map_err(|error| error.to_string())?;
        Ok(loaded.and_then(|loaded| loaded.built_at()))
    }
}

impl AnonymityConfig {
    /// Reads every file that it names.
    pub fn check(&self) -> Result<(), String> {
        Anonymisers::open(self.clone(), std::env::temp_dir()).map(drop)
    }
}

impl Core {
    /// When the GeoIP database in use was built; `None` without one.
    pub fn geo_built_at(&self) -> Option<Timestamp> {
        self.geo.built_at()
    }
}

fn is_local(ip: IpAddr) -> bool {
    match ip {
        IpAddr::V4(ip) => ip.is_private() || ip.is_loopback() || ip.is_link_local(),
        IpAddr::V6(ip) => ip.is_unique_local() || ip.is_loopback() || ip.is_unicast_link_local(),
    }
}
