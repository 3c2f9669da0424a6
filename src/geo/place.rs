use maxminddb::geoip2::{City, Names};
use serde::{Deserialize, Serialize};

use crate::database::json_column;
use crate::language::Language;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    english: String,
    german: String,
    /// ISO 3166-1 alpha-2.
    pub country: Option<String>,
    /// The city's GeoNames id.
    pub city: Option<u32>,
    /// Latitude and longitude.
    pub position: Option<(f64, f64)>,
    pub accuracy_km: Option<u16>,
}

json_column!(Place);

impl Place {
    pub(super) fn of(record: &City<'_>) -> Option<Self> {
        let region = record.subdivisions.first().map(|region| &region.names);
        let parts = [Some(&record.city.names), region, Some(&record.country.names)];
        let name = |pick: for<'a> fn(&Names<'a>) -> Option<&'a str>| {
            parts.iter().flatten().filter_map(|names| pick(names)).collect::<Vec<_>>().join(", ")
        };
        let english = name(|names| names.english);
        (!english.is_empty()).then(|| Self {
            english,
            german: name(|names| names.german.or(names.english)),
            country: record.country.iso_code.map(str::to_owned),
            city: record.city.geoname_id,
            position: record.location.latitude.zip(record.location.longitude),
            accuracy_km: record.location.accuracy_radius,
        })
    }

    /// "City, Region, Country", without the parts that are unknown.
    pub fn name(&self, language: Language) -> &str {
        match language {
            Language::English => &self.english,
            Language::German => &self.german,
        }
    }
}
