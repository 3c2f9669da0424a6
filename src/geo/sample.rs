//! Writes tiny MaxMind databases for tests, and for trying places out.

use std::collections::BTreeMap;
use std::error::Error;
use std::net::IpAddr;

use maxminddb_writer::Database;
use maxminddb_writer::metadata::IpVersion;
use maxminddb_writer::paths::IpAddrWithMask;
use serde::Serialize;

pub const LONDON: &str = "81.2.69.142";
pub const BOXFORD: &str = "2.125.160.216";
pub const LINKOPING: &str = "89.160.20.112";
pub const SAN_DIEGO: &str = "2001:480::1";
pub const BHUTAN: &str = "67.43.156.1";

/// A place and the 256 addresses around `ip`. Names are "English" or "English/German".
#[derive(Clone, Copy)]
pub struct Town {
    pub ip: &'static str,
    pub city: &'static str,
    pub regions: &'static [&'static str],
    /// Its code and its name.
    pub country: (&'static str, &'static str),
    pub position: (f64, f64),
    pub radius_km: u16,
}

const BRITAIN: (&str, &str) = ("GB", "United Kingdom/Vereinigtes Königreich");

#[rustfmt::skip]
const TOWNS: [Town; 5] = [
    Town { ip: LONDON, city: "London", regions: &["England"], country: BRITAIN, position: (51.51, -0.09), radius_km: 10 },
    Town { ip: BOXFORD, city: "Boxford", regions: &["England", "West Berkshire"], country: BRITAIN, position: (51.75, -1.25), radius_km: 100 },
    Town { ip: LINKOPING, city: "Linköping", regions: &["Östergötland County"], country: ("SE", "Sweden/Schweden"), position: (58.42, 15.62), radius_km: 76 },
    Town { ip: SAN_DIEGO, city: "San Diego", regions: &["California/Kalifornien"], country: ("US", "United States/Vereinigte Staaten"), position: (32.72, -117.16), radius_km: 50 },
    Town { ip: BHUTAN, city: "", regions: &[], country: ("BT", "Bhutan/Bhutan"), position: (27.5, 90.5), radius_km: 534 },
];

#[derive(Serialize)]
struct Record {
    #[serde(skip_serializing_if = "Option::is_none")]
    city: Option<Area>,
    subdivisions: Vec<Area>,
    country: Area,
    location: Location,
}

#[derive(Serialize)]
struct Area {
    geoname_id: u32,
    iso_code: &'static str,
    names: BTreeMap<&'static str, &'static str>,
}

#[derive(Serialize)]
struct Location {
    latitude: f64,
    longitude: f64,
    accuracy_radius: u16,
}

fn area((iso_code, names): (&'static str, &'static str)) -> Area {
    let geoname_id = names.bytes().fold(0u32, |id, byte| id.wrapping_mul(31) ^ u32::from(byte));
    Area { geoname_id, iso_code, names: ["en", "de"].into_iter().zip(names.split('/')).collect() }
}

pub fn database(kind: &str, built_at: u64) -> Result<Vec<u8>, Box<dyn Error>> {
    database_of(&TOWNS, kind, built_at)
}

pub fn database_of(towns: &[Town], kind: &str, built_at: u64) -> Result<Vec<u8>, Box<dyn Error>> {
    let records = towns.iter().map(|town| {
        let (latitude, longitude) = town.position;
        let record = Record {
            city: (!town.city.is_empty()).then(|| area(("", town.city))),
            subdivisions: town.regions.iter().map(|region| area(("", region))).collect(),
            country: area(town.country),
            location: Location { latitude, longitude, accuracy_radius: town.radius_km },
        };
        (town.ip, record)
    });
    write(kind, built_at, records)
}

pub fn write(
    kind: &str,
    built_at: u64,
    records: impl IntoIterator<Item = (&'static str, impl Serialize)>,
) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut database = Database::default();
    let metadata = &mut database.metadata;
    metadata.ip_version = IpVersion::V6;
    metadata.database_type = kind.to_owned();
    metadata.binary_format_major_version = 2;
    metadata.build_epoch = built_at;
    metadata.languages = vec!["en".to_owned(), "de".to_owned()];
    metadata.description.insert("en".to_owned(), "Pforte's sample places".to_owned());
    for (ip, record) in records {
        let ip = match ip.parse()? {
            IpAddr::V4(ip) => ip.to_ipv6_compatible(),
            IpAddr::V6(ip) => ip,
        };
        let record = database.insert_value(record).map_err(|error| error.to_string())?;
        database.insert_node(IpAddrWithMask::new(ip.into(), 120), record);
    }
    Ok(database.write_to(Vec::new()).map_err(|error| error.to_string())?)
}
