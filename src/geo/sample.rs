//! Writes a tiny City database for tests, and for trying places out.

use std::net::IpAddr;

use maxminddb_writer::Database;
use maxminddb_writer::metadata::IpVersion;
use maxminddb_writer::paths::IpAddrWithMask;
use serde::Serialize;

pub const BOXFORD: &str = "2.125.160.216";
pub const LINKOPING: &str = "89.160.20.112";
pub const SAN_DIEGO: &str = "2001:480::1";
pub const BHUTAN: &str = "67.43.156.1";

#[derive(Serialize)]
struct Record {
    #[serde(skip_serializing_if = "Option::is_none")]
    city: Option<Area>,
    subdivisions: Vec<Area>,
    country: Area,
}

#[derive(Serialize)]
struct Area {
    names: std::collections::BTreeMap<&'static str, &'static str>,
}

/// From "English" or "English/German".
fn area(names: &'static str) -> Area {
    Area { names: ["en", "de"].into_iter().zip(names.split('/')).collect() }
}

pub fn database(kind: &str, built_at: u64) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let places: [(_, _, &[_], _); 4] = [
        (
            BOXFORD,
            Some("Boxford"),
            &["England", "West Berkshire"],
            "United Kingdom/Vereinigtes Königreich",
        ),
        (LINKOPING, Some("Linköping"), &["Östergötland County"], "Sweden/Schweden"),
        (
            SAN_DIEGO,
            Some("San Diego"),
            &["California/Kalifornien"],
            "United States/Vereinigte Staaten",
        ),
        (BHUTAN, None, &[], "Bhutan/Bhutan"),
    ];
    let mut database = Database::default();
    let metadata = &mut database.metadata;
    metadata.ip_version = IpVersion::V6;
    metadata.database_type = kind.to_owned();
    metadata.binary_format_major_version = 2;
    metadata.build_epoch = built_at;
    metadata.languages = vec!["en".to_owned(), "de".to_owned()];
    metadata.description.insert("en".to_owned(), "Pforte's sample places".to_owned());
    for (ip, city, regions, country) in places {
        let subdivisions = regions.iter().copied().map(area).collect();
        let record = Record { city: city.map(area), subdivisions, country: area(country) };
        let ip = match ip.parse()? {
            IpAddr::V4(ip) => ip.to_ipv6_compatible(),
            IpAddr::V6(ip) => ip,
        };
        let record = database.insert_value(record).map_err(|error| error.to_string())?;
        database.insert_node(IpAddrWithMask::new(ip.into(), 120), record);
    }
    Ok(database.write_to(Vec::new()).map_err(|error| error.to_string())?)
}
