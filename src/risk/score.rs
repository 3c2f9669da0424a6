//! The score: a pure function of a sign-in, the account's history and the tenant's rules.

use std::cmp::Reverse;

use super::{Factor, Level, Risk};
use crate::client::UserAgent;
use crate::clock::Timestamp;
use crate::database::Flag;
use crate::geo::{Anonymity, Place};
use crate::policy::RiskRules;

const DAY_MINUTES: i64 = 24 * 60;
/// Wide enough for the change to summer time.
const USUAL_WITHIN_MINUTES: i64 = 90;

#[derive(Clone)]
pub(super) struct Present {
    pub at: Timestamp,
    pub place: Option<Place>,
    pub user_agent: UserAgent,
    pub anonymity: Anonymity,
    pub is_known_device: bool,
    pub is_trusted_device: bool,
}

/// A completed sign-in.
#[derive(Clone, sqlx::FromRow)]
pub(super) struct Past {
    #[sqlx(rename = "created_at")]
    pub at: Timestamp,
    pub place: Option<Place>,
    pub user_agent: UserAgent,
    #[sqlx(try_from = "Flag")]
    pub through_vpn: bool,
}

/// `history` is newest first.
pub(super) fn score(present: &Present, history: &[Past], rules: &RiskRules) -> Risk {
    let Anonymity { vpn, tor } = present.anonymity;
    let has_history = !history.is_empty();
    let vpn_is_usual = rules.allow_usual_vpn
        && present.is_trusted_device
        && history.iter().any(|past| past.through_vpn);
    let is_excused = vpn_is_usual && vpn && !tor;

    let place = present.place.as_ref().filter(|_| has_history && !is_excused);
    let novelty = place.and_then(|place| novelty(place, history));
    let is_too_fast = place.is_some_and(|place| {
        let is_familiar =
            present.is_trusted_device && places(history).any(|past| past.is_same_as(place));
        let mut whence = history.iter().filter(|past| !(vpn_is_usual && past.through_vpn));
        let last_leg =
            whence.find_map(|past| Some((past.at, past.place.as_ref()?.least_km_to(place)?)));
        !is_familiar
            && last_leg.is_some_and(|(left_at, km)| {
                km > f64::from(rules.fastest_travel_kmh) * present.at.since(left_at).as_secs_f64()
                    / 3600.0
            })
    });
    let is_unusual_hour = has_history
        && history.len() >= rules.hours_known_after
        && history
            .iter()
            .all(|past| minutes_apart_on_the_clock(past.at, present.at) > USUAL_WITHIN_MINUTES);

    let mut found: Vec<(Factor, u16)> = [
        (has_history && !present.is_known_device, Factor::NewDevice, rules.new_device),
        (novelty == Some(Factor::NewCountry), Factor::NewCountry, rules.new_country),
        (novelty == Some(Factor::NewCity), Factor::NewCity, rules.new_city),
        (is_too_fast, Factor::ImpossibleTravel, rules.impossible_travel),
        (vpn && !is_excused, Factor::Vpn, rules.vpn),
        (tor, Factor::Tor, rules.tor),
        (is_unusual_hour, Factor::UnusualHour, rules.unusual_hour),
        (
            has_history && is_other_kind(&present.user_agent, history),
            Factor::OtherKindOfDevice,
            rules.other_kind_of_device,
        ),
    ]
    .into_iter()
    .filter_map(|(applies, factor, points)| applies.then_some((factor, points)))
    .collect();
    found.sort_by_key(|&(_, points)| Reverse(points));

    let score = found.iter().map(|&(_, points)| u32::from(points)).sum();
    let level = match score {
        _ if score >= u32::from(rules.high_from) => Level::High,
        _ if score >= u32::from(rules.medium_from) => Level::Medium,
        _ => Level::Low,
    };
    Risk { score, level, factors: found.into_iter().map(|(factor, _)| factor).collect() }
}

fn places(history: &[Past]) -> impl Iterator<Item = &Place> {
    history.iter().filter_map(|past| past.place.as_ref())
}

fn novelty(place: &Place, history: &[Past]) -> Option<Factor> {
    let country = place.country.as_ref()?;
    // There is nothing to compare with, as just after a GeoIP database is installed.
    if places(history).next().is_none() {
        None
    } else if !places(history).any(|past| past.country.as_ref() == Some(country)) {
        Some(Factor::NewCountry)
    } else {
        let is_new = place.city.is_some() && !places(history).any(|past| past.is_same_as(place));
        is_new.then_some(Factor::NewCity)
    }
}

fn is_other_kind(user_agent: &UserAgent, history: &[Past]) -> bool {
    if history.iter().any(|past| past.user_agent == *user_agent) {
        return false;
    }
    let kind = user_agent.kind();
    history.iter().all(|past| past.user_agent.kind() != kind)
}

fn minutes_apart_on_the_clock(one: Timestamp, other: Timestamp) -> i64 {
    let apart = ((one.seconds() - other.seconds()) / 60).rem_euclid(DAY_MINUTES);
    apart.min(DAY_MINUTES - apart)
}
