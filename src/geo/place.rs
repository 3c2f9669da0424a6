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

    /// By the city's id, since names change between releases of the database.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        (&self.country, self.city) == (&other.country, other.city)
    }

    /// The great-circle distance, less both accuracy radii.
    pub(crate) fn least_km_to(&self, other: &Self) -> Option<f64> {
        const EARTH_RADIUS_KM: f64 = 6371.0;
        let radians =
            |(latitude, longitude): (f64, f64)| (latitude.to_radians(), longitude.to_radians());
        let (from, to) = (radians(self.position?), radians(other.position?));
        let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
        let arc = haversine(to.0 - from.0) + from.0.cos() * to.0.cos() * haversine(to.1 - from.1);
        let radii: f64 =
            [self.accuracy_km, other.accuracy_km].into_iter().flatten().map(f64::from).sum();
        Some((2.0 * EARTH_RADIUS_KM * arc.sqrt().min(1.0).asin() - radii).max(0.0))
    }

    /// "City, Region, Country", without the parts that are unknown.
    pub fn name(&self, language: Language) -> &str {
        match language {
            Language::English => &self.english,
            Language::German => &self.german,
        }
    }
}
