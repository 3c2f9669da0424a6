use std::time::Duration;

use crate::client::UserAgent;
use crate::geo::sample::{BHUTAN, BOXFORD, LINKOPING, LONDON, SAN_DIEGO};
use crate::geo::{Anonymity, Place};
use crate::policy::RiskRules;
use crate::risk::Factor::{self, *};
use crate::risk::Level;
use crate::risk::score::{Past, Present, score};
use crate::testing::{FIREFOX, START, World, days, minutes};

const IPHONE: &str = "Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) AppleWebKit/605.1.15 Version/18.0 Mobile/15E148 Safari/604.1";
const NOWHERE: &str = "10.0.0.1";

struct Atlas(World);

impl Atlas {
    fn place(&self, ip: &str) -> Option<Place> {
        self.0.core.geo.locate(ip.parse().unwrap())
    }

    fn trusted_at(&self, ip: &str) -> Present {
        Present {
            at: START,
            place: self.place(ip),
            user_agent: UserAgent::new(FIREFOX.as_bytes()),
            anonymity: Anonymity::default(),
            is_known_device: true,
            is_trusted_device: true,
        }
    }

    fn stranger_at(&self, ip: &str) -> Present {
        Present { is_known_device: false, is_trusted_device: false, ..self.trusted_at(ip) }
    }

    fn was_at(&self, ip: &str, ago: Duration) -> Past {
        Past {
            at: START - ago,
            place: self.place(ip),
            user_agent: UserAgent::new(FIREFOX.as_bytes()),
            through_vpn: false,
        }
    }
}

#[track_caller]
fn check(present: &Present, history: &[Past], points: u32, factors: &[Factor]) {
    let risk = score(present, history, &RiskRules::default());
    assert_eq!((risk.score, &risk.factors[..]), (points, factors));
}

#[tokio::test]
async fn each_factor_scores_its_points() {
    let atlas = Atlas(World::new().await);
    let (home, history) = (atlas.trusted_at(LONDON), [atlas.was_at(LONDON, days(2))]);
    check(&home, &history, 0, &[]);
    check(&atlas.stranger_at(LONDON), &history, 20, &[NewDevice]);
    check(&atlas.trusted_at(LINKOPING), &history, 40, &[NewCountry]);
    check(&atlas.trusted_at(BOXFORD), &history, 10, &[NewCity]);
    check(
        &atlas.trusted_at(SAN_DIEGO),
        &[atlas.was_at(LONDON, minutes(5))],
        120,
        &[ImpossibleTravel, NewCountry],
    );
    check(
        &Present { anonymity: Anonymity { vpn: true, tor: false }, ..home.clone() },
        &history,
        30,
        &[Vpn],
    );
    check(
        &Present { anonymity: Anonymity { vpn: false, tor: true }, ..home.clone() },
        &history,
        50,
        &[Tor],
    );
    check(
        &Present { user_agent: UserAgent::new(IPHONE.as_bytes()), ..home.clone() },
        &history,
        10,
        &[OtherKindOfDevice],
    );

    let mornings: Vec<_> = (1..=20).map(|day| atlas.was_at(LONDON, days(day))).collect();
    let later = |by| Present { at: START + minutes(by), ..home.clone() };
    check(&later(91), &mornings, 15, &[UnusualHour]);
    check(&later(91), &mornings[1..], 0, &[]);
    check(&later(90), &mornings, 0, &[]);
    check(&later(23 * 60), &mornings, 0, &[]);
}

#[tokio::test]
async fn what_is_unknown_scores_nothing() {
    let atlas = Atlas(World::new().await);
    check(&atlas.stranger_at(SAN_DIEGO), &[], 0, &[]);
    check(&atlas.trusted_at(NOWHERE), &[atlas.was_at(LONDON, minutes(1))], 0, &[]);
    check(&atlas.trusted_at(BHUTAN), &[atlas.was_at(BHUTAN, minutes(1))], 0, &[]);
    let unplaced = [atlas.was_at(NOWHERE, minutes(1))];
    check(&atlas.trusted_at(LONDON), &unplaced, 0, &[]);
    check(&atlas.stranger_at(LONDON), &unplaced, 20, &[NewDevice]);
}

#[tokio::test]
async fn travel_allows_for_both_radii_and_for_a_trusted_device_at_a_known_place() {
    let atlas = Atlas(World::new().await);
    // 1,257 km apart, with radii of 10 and 76 km: 88 minutes at 800 km/h.
    let after = |time| {
        [
            atlas.was_at(NOWHERE, minutes(1)),
            atlas.was_at(LONDON, minutes(time)),
            atlas.was_at(LINKOPING, days(9)),
        ]
    };
    check(&atlas.stranger_at(LINKOPING), &after(87), 100, &[ImpossibleTravel, NewDevice]);
    check(&atlas.stranger_at(LINKOPING), &after(89), 20, &[NewDevice]);
    check(&atlas.trusted_at(LINKOPING), &after(2), 0, &[]);
    check(&atlas.trusted_at(BOXFORD), &[atlas.was_at(LONDON, Duration::ZERO)], 10, &[NewCity]);
}

#[tokio::test]
async fn a_usual_vpn_is_excused_for_trusted_devices_alone_and_tor_never() {
    let atlas = Atlas(World::new().await);
    let history = [
        Past { through_vpn: true, ..atlas.was_at(LINKOPING, minutes(5)) },
        atlas.was_at(LONDON, days(1)),
    ];
    let hidden = |present, tor| Present { anonymity: Anonymity { vpn: true, tor }, ..present };
    check(&hidden(atlas.trusted_at(SAN_DIEGO), false), &history, 0, &[]);
    check(&atlas.trusted_at(BOXFORD), &history, 10, &[NewCity]);
    check(&hidden(atlas.stranger_at(LINKOPING), false), &history, 50, &[Vpn, NewDevice]);
    check(&hidden(atlas.trusted_at(LONDON), true), &history, 80, &[Tor, Vpn]);
}

#[tokio::test]
async fn the_levels_meet_at_30_and_60() {
    let atlas = Atlas(World::new().await);
    for (new_device, level) in
        [(30, Level::Low), (31, Level::Medium), (60, Level::Medium), (61, Level::High)]
    {
        let rules = RiskRules { new_device, ..RiskRules::default() };
        assert_eq!(
            score(&atlas.stranger_at(LONDON), &[atlas.was_at(LONDON, days(1))], &rules).level,
            level
        );
    }
}
