//! Whether an address hides who is behind it.

use std::fs::{self, File};
use std::net::IpAddr;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use arc_swap::ArcSwap;
use maxminddb::Reader;
use maxminddb::geoip2::AnonymousIp;
use memmap2::Mmap;

use super::address_list::AddressList;
use super::file::{self, Failure};
use crate::Core;

const LOOK_FOR_CHANGES_EVERY: Duration = Duration::from_mins(1);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Anonymity {
    /// Or a proxy.
    pub vpn: bool,
    pub tor: bool,
}

#[derive(Clone, Default)]
pub struct AnonymityConfig {
    /// A MaxMind Anonymous-IP database.
    pub database: Option<PathBuf>,
    pub tor_list: Option<PathBuf>,
    pub proxy_list: Option<PathBuf>,
}

#[derive(Default)]
struct Sources {
    database: Option<Reader<Mmap>>,
    tor: AddressList,
    proxies: AddressList,
    stamps: Stamps,
}

type Stamps = [Option<(SystemTime, u64)>; 3];

pub(crate) struct Anonymisers {
    config: AnonymityConfig,
    scratch: PathBuf,
    sources: ArcSwap<Sources>,
}

impl Anonymisers {
    /// The error names the setting at fault.
    pub fn open(config: AnonymityConfig, scratch: PathBuf) -> Result<Arc<Self>, String> {
        let sources = ArcSwap::from_pointee(config.load(&scratch)?);
        Ok(Arc::new(Self { config, scratch, sources }))
    }

    pub fn look_up(&self, ip: IpAddr) -> Anonymity {
        let (ip, sources) = (ip.to_canonical(), self.sources.load());
        let record = sources
            .database
            .as_ref()
            .and_then(|database| database.lookup(ip).ok()?.decode::<AnonymousIp>().ok()?);
        let (is_proxy, is_exit) = record.map_or((false, false), |record| {
            // MaxMind knows many VPNs only as hosting providers.
            let proxies = [
                record.is_anonymous_vpn,
                record.is_public_proxy,
                record.is_residential_proxy,
                record.is_hosting_provider.filter(|_| record.is_tor_exit_node != Some(true)),
            ];
            (proxies.contains(&Some(true)), record.is_tor_exit_node == Some(true))
        });
        Anonymity {
            vpn: is_proxy || sources.proxies.contains(ip),
            tor: is_exit || sources.tor.contains(ip),
        }
    }

    /// Files that cannot be read leave the old data in use.
    pub fn reload_if_changed(&self) {
        if self.config.stamps() != self.sources.load().stamps {
            match self.config.load(&self.scratch) {
                Ok(sources) => self.sources.store(sources.into()),
                Err(cause) => tracing::warn!(cause, "kept the old VPN and Tor addresses"),
            }
        }
    }
}

impl AnonymityConfig {
    fn stamps(&self) -> Stamps {
        [&self.database, &self.tor_list, &self.proxy_list].map(|path| {
            let metadata = fs::metadata(path.as_ref()?).ok()?;
            Some((metadata.modified().ok()?, metadata.len()))
        })
    }

    fn load(&self, scratch: &Path) -> Result<Sources, String> {
        let list = |path: &Path| Ok(AddressList::parse(&fs::read_to_string(path)?)?);
        let database = |path: &Path| file::open_as(&mut File::open(path)?, scratch, &["Anonymous"]);
        Ok(Sources {
            stamps: self.stamps(),
            database: read("MAXMIND_ANONYMOUS_PATH", &self.database, database)?,
            tor: read("TOR_LIST_PATH", &self.tor_list, list)?.unwrap_or_default(),
            proxies: read("PROXY_LIST_PATH", &self.proxy_list, list)?.unwrap_or_default(),
        })
    }
}

fn read<T>(
    setting: &str,
    path: &Option<PathBuf>,
    open: impl Fn(&Path) -> Result<T, Failure>,
) -> Result<Option<T>, String> {
    let open = |path: &PathBuf| {
        open(path).map_err(|cause| format!("{setting} cannot be used: {}: {cause}", path.display()))
    };
    path.as_ref().map(open).transpose()
}

impl Core {
    /// Follows changes to the files of VPN and Tor addresses. Runs until dropped.
    pub async fn keep_anonymisers_fresh(&self) {
        loop {
            tokio::time::sleep(LOOK_FOR_CHANGES_EVERY).await;
            let anonymisers = self.anonymisers.clone();
            let _ = tokio::task::spawn_blocking(move || anonymisers.reload_if_changed()).await;
        }
    }
}
