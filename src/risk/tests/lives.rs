//! A seeded year of sign-ins for honest people, all at home in Cologne, and for thieves.

use std::time::Duration;

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::clock::Timestamp;
use crate::geo::sample::Town;
use crate::testing::{START, days, minutes};

const fn town(
    ip: &'static str,
    city: &'static str,
    country: &'static str,
    position: (f64, f64),
    radius_km: u16,
) -> Town {
    Town { ip, city, regions: &[], country: (country, country), position, radius_km }
}

const HOME: Town = town("20.0.1.0", "Cologne", "DE", (50.94, 6.96), 10);
const OFFICE: Town = town("20.0.2.0", "Düsseldorf", "DE", (51.23, 6.78), 10);
const OUTINGS: [Town; 2] = [
    town("20.0.3.0", "Bonn", "DE", (50.73, 7.10), 20),
    town("20.0.4.0", "Aachen", "DE", (50.78, 6.08), 20),
];
/// Where a mobile carrier's addresses are placed, wherever the phone is. The first is the likeliest.
const GATEWAYS: [Town; 6] = [
    town("20.1.1.0", "Essen", "DE", (51.46, 7.01), 100),
    town("20.1.2.0", "Frankfurt", "DE", (50.11, 8.68), 200),
    town("20.1.3.0", "Hanover", "DE", (52.37, 9.73), 100),
    town("20.1.4.0", "Hamburg", "DE", (53.55, 9.99), 50),
    town("20.1.5.0", "Munich", "DE", (48.14, 11.58), 100),
    town("20.1.6.0", "Berlin", "DE", (52.52, 13.40), 50),
];
/// With the scheduled minutes of a direct flight from Frankfurt.
const DESTINATIONS: [(Town, u64); 8] = [
    (town("20.2.1.0", "London", "GB", (51.51, -0.13), 10), 100),
    (town("20.2.2.0", "New York", "US", (40.71, -74.01), 10), 520),
    (town("20.2.3.0", "Madrid", "ES", (40.42, -3.70), 20), 160),
    (town("20.2.4.0", "Singapore", "SG", (1.35, 103.82), 10), 740),
    (town("20.2.5.0", "Stockholm", "SE", (59.33, 18.07), 20), 130),
    (town("20.2.6.0", "San Francisco", "US", (37.77, -122.42), 10), 690),
    (town("20.2.7.0", "Tokyo", "JP", (35.68, 139.69), 20), 770),
    (town("20.2.8.0", "Dubai", "AE", (25.20, 55.27), 20), 380),
];
pub const VPN_NETWORK: &str = "20.3.0.0/16";
const VPN_EXITS: [Town; 40] = [
    town("20.3.1.0", "Frankfurt", "DE", (50.11, 8.68), 20),
    town("20.3.2.0", "Amsterdam", "NL", (52.37, 4.90), 20),
    town("20.3.3.0", "Berlin", "DE", (52.52, 13.40), 20),
    town("20.3.4.0", "Zurich", "CH", (47.38, 8.54), 20),
    town("20.3.5.0", "Paris", "FR", (48.86, 2.35), 20),
    town("20.3.6.0", "Vienna", "AT", (48.21, 16.37), 20),
    town("20.3.7.0", "Prague", "CZ", (50.08, 14.44), 20),
    town("20.3.8.0", "Chicago", "US", (41.88, -87.63), 20),
    town("20.3.9.0", "London", "GB", (51.51, -0.13), 20),
    town("20.3.10.0", "Manchester", "GB", (53.48, -2.24), 20),
    town("20.3.11.0", "Dublin", "IE", (53.35, -6.26), 20),
    town("20.3.12.0", "Brussels", "BE", (50.85, 4.35), 20),
    town("20.3.13.0", "Marseille", "FR", (43.30, 5.37), 20),
    town("20.3.14.0", "Madrid", "ES", (40.42, -3.70), 20),
    town("20.3.15.0", "Barcelona", "ES", (41.39, 2.17), 20),
    town("20.3.16.0", "Lisbon", "PT", (38.72, -9.14), 20),
    town("20.3.17.0", "Milan", "IT", (45.46, 9.19), 20),
    town("20.3.18.0", "Rome", "IT", (41.90, 12.50), 20),
    town("20.3.19.0", "Hamburg", "DE", (53.55, 9.99), 20),
    town("20.3.20.0", "Copenhagen", "DK", (55.68, 12.57), 20),
    town("20.3.21.0", "Oslo", "NO", (59.91, 10.75), 20),
    town("20.3.22.0", "Stockholm", "SE", (59.33, 18.07), 20),
    town("20.3.23.0", "Gothenburg", "SE", (57.71, 11.97), 20),
    town("20.3.24.0", "Helsinki", "FI", (60.17, 24.94), 20),
    town("20.3.25.0", "Tallinn", "EE", (59.44, 24.75), 20),
    town("20.3.26.0", "Riga", "LV", (56.95, 24.11), 20),
    town("20.3.27.0", "Budapest", "HU", (47.50, 19.04), 20),
    town("20.3.28.0", "Bucharest", "RO", (44.43, 26.10), 20),
    town("20.3.29.0", "Sofia", "BG", (42.70, 23.32), 20),
    town("20.3.30.0", "Athens", "GR", (37.98, 23.73), 20),
    town("20.3.31.0", "Zagreb", "HR", (45.81, 15.98), 20),
    town("20.3.32.0", "Luxembourg", "LU", (49.61, 6.13), 20),
    town("20.3.33.0", "Bratislava", "SK", (48.15, 17.11), 20),
    town("20.3.34.0", "Ljubljana", "SI", (46.06, 14.51), 20),
    town("20.3.35.0", "Belgrade", "RS", (44.79, 20.45), 20),
    town("20.3.36.0", "Vilnius", "LT", (54.69, 25.28), 20),
    town("20.3.37.0", "Reykjavik", "IS", (64.15, -21.94), 20),
    town("20.3.38.0", "Toronto", "CA", (43.65, -79.38), 20),
    town("20.3.39.0", "New York", "US", (40.71, -74.01), 20),
    town("20.3.40.0", "Atlanta", "US", (33.75, -84.39), 20),
];
const ABROAD: [Town; 3] = [
    town("20.4.1.0", "Sydney", "AU", (-33.87, 151.21), 20),
    town("20.4.2.0", "Dallas", "US", (32.78, -96.80), 20),
    town("20.4.3.0", "Warsaw", "PL", (52.23, 21.01), 20),
];

pub fn towns() -> Vec<Town> {
    [
        &[HOME, OFFICE][..],
        &OUTINGS,
        &GATEWAYS,
        &DESTINATIONS.map(|(town, _)| town),
        &VPN_EXITS,
        &ABROAD,
    ]
    .concat()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gadget {
    Laptop,
    Phone,
}

#[derive(Clone)]
pub struct Visit {
    pub at: Timestamp,
    pub ip: String,
    pub gadget: Gadget,
    pub user_agent: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumIter)]
pub enum Person {
    Commuter,
    #[strum(to_string = "Phone, new IP daily")]
    PhoneUser,
    #[strum(to_string = "Browser updated monthly")]
    Updater,
    Traveller,
    #[strum(to_string = "Daily VPN, mostly the nearest exit")]
    VpnUser,
    #[strum(to_string = "Daily VPN, any of 40 exits")]
    VpnHopper,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumIter)]
pub enum Thief {
    #[strum(to_string = "From abroad")]
    Abroad,
    #[strum(to_string = "By VPN")]
    Vpn,
    #[strum(to_string = "From the same city")]
    SameCity,
}

struct Diary {
    random: StdRng,
    visits: Vec<Visit>,
    browser_version: u64,
}

impl Diary {
    fn new(seed: u64) -> Self {
        Self { random: StdRng::seed_from_u64(seed), visits: Vec::new(), browser_version: 140 }
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.random.random_ratio(percent, 100)
    }

    /// Each is half as likely as the one before.
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[(self.random.random::<u32>().trailing_zeros() as usize).min(choices.len() - 1)]
    }

    fn any<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.random_range(0..choices.len())]
    }

    fn between(&mut self, day: u64, from_hour: u64, to_hour: u64) -> Timestamp {
        midnight(day) + minutes(self.random.random_range(from_hour * 60..to_hour * 60))
    }

    fn add(&mut self, at: Timestamp, town: Town, gadget: Gadget) {
        let ip = format!("{}{}", town.ip.trim_end_matches('0'), self.random.random_range(1..255));
        let version = self.browser_version;
        let system = if gadget == Gadget::Laptop {
            "Windows NT 10.0; Win64; x64"
        } else {
            "Android 15; Mobile"
        };
        let user_agent =
            format!("Mozilla/5.0 ({system}; rv:{version}.0) Gecko/20100101 Firefox/{version}.0");
        self.visits.push(Visit { at, ip, gadget, user_agent });
    }

    fn maybe(
        &mut self,
        percent: u32,
        (day, from, to): (u64, u64, u64),
        town: Town,
        gadget: Gadget,
    ) {
        if self.chance(percent) {
            let at = self.between(day, from, to);
            self.add(at, town, gadget);
        }
    }

    /// Signs in shortly before each flight and soon after it.
    fn fly(&mut self, day: u64, from: Town, to: Town, flight: Duration) {
        let last_look = self.between(day, 6, 9);
        self.add(last_look, from, Gadget::Laptop);
        let on_the_ground = minutes(self.random.random_range(90..240));
        self.add(last_look + flight + on_the_ground, to, Gadget::Laptop);
    }

    fn in_order(mut self) -> Vec<Visit> {
        self.visits.sort_by_key(|visit| visit.at);
        self.visits
    }
}

pub fn midnight(day: u64) -> Timestamp {
    START + minutes(16 * 60) + days(day)
}

impl Person {
    pub fn year(self, seed: u64) -> Vec<Visit> {
        use Gadget::{Laptop, Phone};
        let mut diary = Diary::new(seed * 10 + self as u64);
        diary.maybe(100, (0, 4, 5), HOME, Laptop);
        let mut trip = DESTINATIONS[0];
        for day in 0..365 {
            // Everyone is up at night now and then.
            let is_away = self == Self::Traveller && (9..=13).contains(&(day % 21));
            diary.maybe(if is_away || day == 0 { 0 } else { 2 }, (day, 0, 5), HOME, Laptop);
            match self {
                Self::Commuter if day % 7 < 5 => {
                    diary.maybe(100, (day, 7, 9), OFFICE, Laptop);
                    diary.maybe(60, (day, 17, 22), HOME, Laptop);
                }
                Self::Commuter => {
                    let town = diary.pick(&[HOME, OUTINGS[0], OUTINGS[1]]);
                    diary.maybe(50, (day, 9, 20), town, Phone);
                }
                Self::PhoneUser => {
                    let gateway = diary.pick(&GATEWAYS);
                    diary.maybe(70, (day, 6, 8), HOME, Phone);
                    diary.maybe(100, (day, 7, 21), gateway, Phone);
                }
                Self::Updater => {
                    diary.browser_version = 140 + day / 30;
                    diary.maybe(100, (day, 7, 22), HOME, Laptop);
                }
                Self::Traveller => match day % 21 {
                    9 => {
                        trip = diary.any(&DESTINATIONS);
                        diary.fly(day, HOME, trip.0, minutes(trip.1));
                    }
                    10..=12 => {
                        diary.maybe(100, (day, 3, 22), trip.0, Laptop);
                        // Roaming data leaves the network at home.
                        let gateway = diary.pick(&GATEWAYS);
                        diary.maybe(40, (day, 3, 22), gateway, Phone);
                    }
                    13 => diary.fly(day, trip.0, HOME, minutes(trip.1)),
                    _ => diary.maybe(100, (day, 7, 20), HOME, Laptop),
                },
                Self::VpnUser | Self::VpnHopper => {
                    let [exit, phone_exit] = [(); 2].map(|()| {
                        if self == Self::VpnUser {
                            diary.pick(&VPN_EXITS)
                        } else {
                            diary.any(&VPN_EXITS)
                        }
                    });
                    diary.maybe(100, (day, 7, 18), exit, Laptop);
                    diary.maybe(30, (day, 7, 23), phone_exit, Phone);
                    diary.maybe(30, (day, 7, 23), HOME, Phone);
                }
            }
        }
        diary.in_order()
    }
}

impl Thief {
    /// One try a week after the first month, at any hour.
    pub fn year(self, seed: u64) -> Vec<Visit> {
        let mut diary = Diary::new(seed * 10 + 6 + self as u64);
        for day in (30..365).step_by(7) {
            let town = match self {
                Self::Abroad => diary.any(&ABROAD),
                Self::Vpn => diary.pick(&VPN_EXITS),
                Self::SameCity => HOME,
            };
            diary.maybe(100, (day, 0, 24), town, Gadget::Laptop);
        }
        diary.in_order()
    }
}
