//! Random sequences of steps, account changes and passing time, held against a model that keeps
//! its own record of who has proven what.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proptest::prelude::*;

use crate::recovery::{self, ResetProof};
use crate::sign_in::Step;
use crate::testing::{
    ANN, Browser, PASSWORD, Phone, World, code_in, days, minutes, seeded, token_in,
};
use crate::{Result, account, authenticator, device};

const BROWSERS: usize = 3;

#[derive(Clone, Copy, Debug)]
enum Move {
    Password,
    /// Whatever the attempt asks for.
    Proceed,
    /// These four whether or not the attempt asks for them.
    MailedCode,
    AppCode,
    BackupCode,
    ForcedSetup,
    ToggleAuthenticator,
    ChangePassword,
    Reset,
    RemoveDevice,
    ToggleEmailCodes,
    ToggleAdmin,
    Suspend(&'static str),
    Restore,
    Wait(std::time::Duration),
}

fn moves() -> impl Strategy<Value = Vec<(usize, Move)>> {
    use Move::*;
    let suspensions = ["state = 'locked'", "state = 'deactivated'", "valid_until = 1"].map(Suspend);
    let rare = [
        MailedCode,
        AppCode,
        BackupCode,
        ForcedSetup,
        ToggleAuthenticator,
        ChangePassword,
        Reset,
        RemoveDevice,
        ToggleEmailCodes,
        ToggleAdmin,
        Restore,
    ];
    let one = prop_oneof![
        8 => Just(Password),
        10 => Just(Proceed),
        12 => prop::sample::select(rare.to_vec()),
        1 => prop::sample::select(suspensions.to_vec()),
        2 => Just(Restore),
        2 => prop::sample::select([minutes(3), minutes(6), minutes(61), days(40)].map(Wait).to_vec()),
    ];
    prop::collection::vec((0..BROWSERS, one), 90)
}

/// What one browser has shown since it last gave the password.
#[derive(Clone, Copy, Debug, Default)]
struct Shown {
    password: bool,
    mailbox: bool,
    authenticator: bool,
    backup_code: bool,
}

struct Seat {
    browser: Browser,
    asked: Option<Step>,
    code: String,
    shown: Shown,
    /// These two are upper bounds: time takes away more than the model knows.
    trusted: bool,
    may_have_session: bool,
}

struct Model {
    world: World,
    seats: Vec<Seat>,
    password: String,
    phone: Option<Phone>,
    is_admin: bool,
    email_codes: bool,
    suspended: bool,
    /// The kinds of completed sign-in that this walk has seen.
    seen: BTreeSet<&'static str>,
}

impl Model {
    async fn new() -> Self {
        let world = World::new().await;
        world.member(ANN).await;
        let seat = |_| Seat {
            browser: world.browser(),
            asked: None,
            code: "000000".to_owned(),
            shown: Shown::default(),
            trusted: false,
            may_have_session: false,
        };
        let seats = (0..BROWSERS).map(seat).collect();
        Self {
            world,
            seats,
            password: PASSWORD.to_owned(),
            phone: None,
            is_admin: false,
            email_codes: true,
            suspended: false,
            seen: BTreeSet::new(),
        }
    }

    async fn play(&mut self, at: usize, chosen: Move) {
        match (chosen, self.seats[at].asked) {
            (Move::Proceed, Some(Step::EmailCode)) => self.prove(at, Move::MailedCode).await,
            (Move::Proceed, Some(Step::Totp)) => self.prove(at, Move::AppCode).await,
            (Move::Proceed, Some(Step::TotpSetup)) => self.prove(at, Move::ForcedSetup).await,
            (Move::Proceed | Move::Password, _) => self.prove(at, Move::Password).await,
            (Move::MailedCode | Move::AppCode | Move::BackupCode | Move::ForcedSetup, _) => {
                self.prove(at, chosen).await
            }
            _ => self
                .change(at, chosen)
                .await
                .unwrap_or_else(|error| assert!(!error.is_ours(), "{error}")),
        }
        for seat in &self.seats {
            if let Some(session) = seat.browser.session().await {
                assert!(
                    seat.may_have_session && !self.suspended,
                    "a session that should have ended"
                );
                assert!(session.roles().count() == 1 || (self.is_admin && self.phone.is_some()));
            }
        }
    }

    async fn prove(&mut self, at: usize, proof: Move) {
        let Self { world, seats, phone, password, .. } = self;
        let (seat, had_authenticator) = (&mut seats[at], phone.is_some());
        let mut shown = seat.shown;
        let next = match (proof, phone.as_mut()) {
            (Move::Password, _) => {
                shown = Shown { password: true, ..Shown::default() };
                seat.browser.sign_in(ANN, password).await
            }
            _ if seat.browser.attempt.is_none() => return,
            (Move::MailedCode, _) => {
                shown.mailbox = true;
                seat.browser.enter_code(&seat.code).await
            }
            (Move::AppCode, Some(phone)) => {
                shown.authenticator = true;
                seat.browser.enter_code(&phone.next_code(world)).await
            }
            (Move::BackupCode, Some(phone)) => {
                shown.backup_code = true;
                seat.browser.enter_backup_code(&phone.backup_codes.pop().unwrap_or_default()).await
            }
            (Move::ForcedSetup, _) => {
                seat.browser.finish_forced_setup().await.map(|(new, next)| {
                    let has_right = if had_authenticator {
                        shown.backup_code
                    } else {
                        shown.mailbox || seat.trusted
                    };
                    assert!(shown.password && has_right, "enrolled after {shown:?}");
                    (*phone, shown.authenticator) = (Some(new), true);
                    next
                })
            }
            _ => return,
        };
        let Ok(next) = next.inspect_err(|error| assert!(!error.is_ours(), "{error}")) else {
            return seat.asked = None;
        };
        if let Some(mail) =
            world.mails().await.iter().find(|mail| mail.subject == "Your login code")
        {
            seat.code = code_in(mail);
        }
        (seat.shown, seat.asked) = (shown, next);
        if next.is_none() {
            self.judge_sign_in(at);
        }
    }

    fn judge_sign_in(&mut self, at: usize) {
        let seat = &mut self.seats[at];
        let shown = std::mem::take(&mut seat.shown);
        assert!(shown.password && !self.suspended, "{shown:?}");
        let (kind, is_enough) = match () {
            () if shown.backup_code => ("backup code", shown.authenticator),
            () if self.is_admin => ("admin", shown.authenticator),
            () if self.phone.is_some() => ("authenticator", shown.authenticator),
            () if shown.mailbox => ("mailed code", true),
            () if self.email_codes => ("trusted", seat.trusted),
            () => ("password alone", true),
        };
        assert!(is_enough, "{kind} after {shown:?}");
        self.seen.insert(kind);
        seat.trusted |= shown.mailbox || shown.authenticator;
        seat.may_have_session = true;
    }

    async fn change(&mut self, at: usize, change: Move) -> Result<()> {
        let (world, call) = (self.world.clone(), self.seats[at].browser.call());
        let new_password = format!("{} again", self.password);
        match (change, self.seats[at].browser.session().await) {
            (Move::Wait(time), _) => world.pass(time),
            (Move::Suspend(how), _) => {
                world.execute(format!("UPDATE accounts SET {how}")).await;
                self.suspended = true;
            }
            (Move::Restore, _) => {
                world.execute("UPDATE accounts SET state = 'active', valid_until = NULL").await;
                self.suspended = false;
            }
            (Move::ToggleEmailCodes, _) => {
                world.execute("UPDATE accounts SET email_codes = 1 - email_codes").await;
                self.email_codes ^= true;
            }
            (Move::ToggleAdmin, _) => {
                let grant = "INSERT INTO account_grants SELECT tenant_id, id, 'role', 'admin', 0, NULL FROM accounts";
                world
                    .execute(if self.is_admin { "DELETE FROM account_grants" } else { grant })
                    .await;
                self.is_admin ^= true;
            }
            (Move::Reset, _) => {
                recovery::forgot_password(&call, ANN).await?;
                let mails = world.mails().await;
                let Some(mail) = mails.iter().find(|mail| mail.subject == "Reset your password")
                else {
                    return Ok(());
                };
                let device_token = recovery::reset_password(
                    &call,
                    ResetProof::Link(token_in(mail).expose()),
                    &new_password,
                )
                .await?;
                self.password_became(new_password, None);
                let seat = &mut self.seats[at];
                seat.trusted = self.phone.is_none();
                seat.browser.client.device_token =
                    device_token.or(seat.browser.client.device_token.take());
            }
            (Move::ChangePassword, Some(session)) => {
                account::change_password(&call, &session, &self.password, &new_password).await?;
                self.password_became(new_password, Some(at));
            }
            (Move::RemoveDevice, Some(session)) => {
                device::remove(&call, &session, session.device_id).await?;
                (self.seats[at].trusted, self.seats[at].may_have_session) = (false, false);
            }
            (Move::ToggleAuthenticator, Some(session)) => match self.phone.clone() {
                Some(phone) => {
                    authenticator::turn_off(
                        &call,
                        &session,
                        &self.password,
                        &phone.next_code(&world),
                    )
                    .await?;
                    self.phone = None;
                }
                None => {
                    let mut phone =
                        Phone::scan(&authenticator::begin_setup(&call, &session).await?);
                    phone.backup_codes =
                        authenticator::finish_setup(&call, &session, &phone.next_code(&world))
                            .await?
                            .0;
                    self.phone = Some(phone);
                }
            },
            _ => {}
        }
        Ok(())
    }

    fn password_became(&mut self, password: String, spared: Option<usize>) {
        self.password = password;
        for (index, seat) in self.seats.iter_mut().enumerate() {
            seat.shown = Shown::default();
            if spared != Some(index) {
                (seat.trusted, seat.may_have_session) = (false, false);
            }
        }
    }
}

#[test]
fn no_session_skips_a_factor_or_belongs_to_an_account_that_may_not_sign_in() {
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let seen = RefCell::new(BTreeSet::new());
    proptest!(ProptestConfig { max_shrink_iters: 100, ..seeded(24) }, |(moves in moves())| {
        let kinds = runtime.block_on(async {
            let mut model = Model::new().await;
            for (at, chosen) in moves {
                model.play(at, chosen).await;
            }
            model.world.core.close().await;
            model.seen
        });
        seen.borrow_mut().extend(kinds);
    });
    assert_eq!(seen.borrow().len(), 6, "the walks must reach every kind of sign-in: {seen:?}");
}
