//! Runs the [`lives`](super::lives) through the rules. `docs/risk.md` must hold the result.

use std::collections::{HashMap, VecDeque};

use strum::IntoEnumIterator;

use super::lives::{self, Gadget, Person, Thief, Visit, midnight};
use crate::client::UserAgent;
use crate::clock::Timestamp;
use crate::geo::sample;
use crate::policy::Policy;
use crate::risk::history::SIGN_INS_REMEMBERED;
use crate::risk::score::{Past, Present, score};
use crate::sign_in::rules::{Scrutiny, Situation, alert, next_step};
use crate::sign_in::{Decision, Proofs, Step};
use crate::testing::{ANN, PASSWORD, World, code_in, token_in};

const SEEDS: u64 = 5;

/// An account whose owner passes every challenge and leaves "Trust this device" ticked.
#[derive(Default)]
struct Model {
    policy: Policy,
    history: VecDeque<Past>,
    trusted_until: HashMap<Gadget, Timestamp>,
}

impl Model {
    fn present(&self, world: &World, visit: &Visit, is_owner: bool) -> Present {
        let ip = visit.ip.parse().unwrap();
        let trusted_until = self.trusted_until.get(&visit.gadget).filter(|_| is_owner);
        Present {
            at: visit.at,
            place: world.core.geo.locate(ip),
            user_agent: UserAgent::new(visit.user_agent.as_bytes()),
            anonymity: world.core.anonymisers.look_up(ip),
            is_known_device: trusted_until.is_some(),
            is_trusted_device: trusted_until.is_some_and(|&end| end > visit.at),
        }
    }

    /// The step asked for after the password, and whether there is an alert.
    fn judge(&mut self, present: &Present, email_codes: bool) -> (Option<Step>, bool) {
        let risk = score(present, self.history.make_contiguous(), &self.policy.risk);
        let situation = Situation {
            has_authenticator: false,
            is_staff: false,
            email_codes,
            device_trusted: present.is_trusted_device,
            scrutiny: Scrutiny::of(risk.level, false),
        };
        let step = next_step(situation, Proofs::default());
        (step, alert(step.is_some(), !present.is_known_device, risk.is_new_place()).is_some())
    }

    fn sign_in(&mut self, world: &World, visit: &Visit) -> (Option<Step>, bool) {
        let present = self.present(world, visit, true);
        let verdict = self.judge(&present, true);
        let Present { at, place, user_agent, anonymity, .. } = present;
        self.history.push_front(Past { at, place, user_agent, through_vpn: anonymity.vpn });
        self.history.truncate(SIGN_INS_REMEMBERED.into());
        let lifetimes = &self.policy.lifetimes;
        self.trusted_until
            .insert(visit.gadget, at + lifetimes.session.0 + lifetimes.device_trust.0);
        verdict
    }
}

#[derive(Default)]
struct Tally {
    tries: u32,
    codes: u32,
    approvals: u32,
    alerts: u32,
}

impl Tally {
    fn add(&mut self, (step, alerted): (Option<Step>, bool)) {
        self.tries += 1;
        self.codes += u32::from(step == Some(Step::EmailCode));
        self.approvals += u32::from(step == Some(Step::Approval));
        self.alerts += u32::from(alerted);
    }

    fn percent_challenged(&self) -> f64 {
        100.0 * f64::from(self.codes + self.approvals) / f64::from(self.tries)
    }
}

async fn world() -> World {
    let world = World::new().await;
    let (places, vpns) = (world.folder().join("towns"), world.folder().join("vpns"));
    std::fs::write(&places, sample::database_of(&lives::towns(), "GeoLite2-City", 1).unwrap())
        .unwrap();
    std::fs::write(&vpns, lives::VPN_NETWORK).unwrap();
    world
        .other_node(|config| (config.geo.path, config.anonymity.proxy_list) = (places, Some(vpns)))
        .await
        .unwrap()
}

/// For each thief: with mailed codes on, as by default, and off.
type Thefts = [[Tally; 2]; 3];

fn live(world: &World, person: Person, policy: &Policy, thefts: &mut Thefts) -> Tally {
    let mut total = Tally::default();
    for seed in 0..SEEDS {
        let mut model = Model { policy: policy.clone(), ..Model::default() };
        let mut visits: Vec<_> = person.year(seed).into_iter().map(|visit| (visit, None)).collect();
        visits.extend(
            Thief::iter().flat_map(|thief| {
                thief.year(seed).into_iter().map(move |visit| (visit, Some(thief)))
            }),
        );
        visits.sort_by_key(|(visit, _)| visit.at);
        let mut year = Tally::default();
        for (visit, thief) in visits {
            if let Some(thief) = thief {
                let present = model.present(world, &visit, false);
                for (tally, email_codes) in thefts[thief as usize].iter_mut().zip([true, false]) {
                    tally.add(model.judge(&present, email_codes));
                }
            } else {
                let verdict = model.sign_in(world, &visit);
                if visit.at >= midnight(30) {
                    year.add(verdict);
                    total.add(verdict);
                }
            }
        }
        if person != Person::Traveller && *policy == Policy::default() {
            assert!(
                year.percent_challenged() <= 2.0,
                "{person}, seed {seed}: {}%",
                year.percent_challenged()
            );
        }
    }
    total
}

#[tokio::test]
async fn honest_users_are_left_alone_and_thieves_are_not() {
    let (world, mut thefts, mut rows) = (world().await, Thefts::default(), Vec::new());
    let row = |name: &str, tally: Tally| {
        let Tally { tries, codes, approvals, alerts } = tally;
        format!(
            "| {name} | {tries} | {codes} | {approvals} | {:.1}% | {alerts} |",
            tally.percent_challenged()
        )
    };
    for person in Person::iter() {
        rows.push(row(&person.to_string(), live(&world, person, &Policy::default(), &mut thefts)));
    }
    let strict = Policy::from_toml("risk.allow_usual_vpn = false").unwrap();
    for person in [Person::VpnUser, Person::VpnHopper] {
        rows.push(row(
            &format!("{person}, not excused"),
            live(&world, person, &strict, &mut Thefts::default()),
        ));
    }

    for (thief, [on, off]) in Thief::iter().zip(thefts) {
        assert_eq!(on.codes + on.approvals, on.tries, "{thief} got in on the password alone");
        assert_eq!(off.codes + off.approvals + off.alerts, off.tries, "{thief} got in unnoticed");
        let (stopped, by_risk) = (on.percent_challenged(), off.percent_challenged());
        rows.push(format!(
            "| {thief} | {} | {} | {} | {stopped:.0}% | {by_risk:.0}% |",
            on.tries, on.codes, on.approvals
        ));
    }
    let manual = include_str!("../../../docs/risk.md");
    assert!(
        rows.iter().all(|row| manual.contains(row)),
        "docs/risk.md must say:\n{}",
        rows.join("\n")
    );
}

#[tokio::test]
async fn the_model_agrees_with_real_sign_ins() {
    for person in [Person::Traveller, Person::VpnHopper] {
        let (world, mut model, mut gadgets) = (world().await, Model::default(), HashMap::new());
        world.member(ANN).await;
        world.execute("DELETE FROM sign_ins").await;
        for visit in person.year(0).into_iter().take(45) {
            world.pass(visit.at.since(world.core.now()));
            let browser = gadgets.entry(visit.gadget).or_insert_with(|| world.browser());
            browser.client.ip = visit.ip.parse().unwrap();
            browser.client.user_agent = UserAgent::new(visit.user_agent.as_bytes());
            let step = browser.sign_in(ANN, PASSWORD).await.unwrap();
            match step {
                Some(Step::Approval) => {
                    browser
                        .decide(&token_in(&world.one_mail().await), Decision::Approve)
                        .await
                        .unwrap();
                    assert_eq!(browser.go_on().await, Ok(None));
                }
                Some(_) => assert_eq!(
                    browser.enter_code(&code_in(&world.one_mail().await)).await,
                    Ok(None)
                ),
                None => {}
            }
            assert_eq!(
                (step, !world.mails().await.is_empty()),
                model.sign_in(&world, &visit),
                "{person} at {}",
                visit.ip
            );
        }
    }
}
