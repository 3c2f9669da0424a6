use crate::sign_in::Step::{self, Approval, EmailCode, Totp, TotpSetup};
use crate::sign_in::rules::{Proofs, Scrutiny, Situation, next_step};

fn every_situation() -> impl Iterator<Item = Situation> {
    (0..64).map(|bits: u8| {
        let bit = |place: u8| bits >> place & 1 == 1;
        Situation {
            has_authenticator: bit(0),
            is_staff: bit(1),
            email_codes: bit(2),
            device_trusted: bit(3),
            scrutiny: Scrutiny { needs_code: bit(4), needs_approval: bit(5) },
        }
    })
}

/// The steps that a user who passes each one goes through.
fn walk(mut situation: Situation, with_backup_code: bool) -> Vec<Step> {
    let (mut proofs, mut steps) = (Proofs::default(), Vec::new());
    while let Some(step) = next_step(situation, proofs) {
        assert!(!steps.contains(&step), "{step} twice in {situation:?}");
        steps.push(step);
        match step {
            Totp if with_backup_code => proofs.backup_code = true,
            Totp => proofs.authenticator = true,
            Approval => proofs.approval = true,
            EmailCode => proofs.mailbox = true,
            TotpSetup => (proofs.authenticator, situation.has_authenticator) = (true, true),
        }
    }
    steps
}

#[test]
fn every_situation_asks_for_exactly_its_steps_in_order() {
    for situation in every_situation() {
        for with_backup_code in [false, true] {
            let Situation { has_authenticator, is_staff, email_codes, device_trusted, scrutiny } =
                situation;
            let first_setup = is_staff && !has_authenticator;
            let mailbox = if scrutiny.needs_approval {
                Some(Approval)
            } else {
                let new_device = !device_trusted && email_codes && !has_authenticator;
                (scrutiny.needs_code || new_device || (first_setup && !device_trusted))
                    .then_some(EmailCode)
            };
            let setup = first_setup || (has_authenticator && with_backup_code);
            let expected = [has_authenticator.then_some(Totp), mailbox, setup.then_some(TotpSetup)];
            let expected: Vec<Step> = expected.into_iter().flatten().collect();
            assert_eq!(walk(situation, with_backup_code), expected, "{situation:?}");
        }
    }
}

#[test]
fn a_code_does_not_stand_in_for_an_approval() {
    for situation in every_situation().filter(|situation| situation.scrutiny.needs_approval) {
        let proofs = Proofs { authenticator: true, mailbox: true, ..Proofs::default() };
        assert_eq!(next_step(situation, proofs), Some(Approval));
    }
}
