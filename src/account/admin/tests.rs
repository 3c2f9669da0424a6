use strum::IntoEnumIterator;

use super::*;
use crate::access::{Staff, can};
use crate::account::State::{self, *};
use crate::id::AccountId;
use crate::invitation::{self, Acceptance, Invite};
use crate::listing::Filters;
use crate::recovery::{self, ResetProof};
use crate::testing::{ANN, BOB, OTHER_PASSWORD, PASSWORD, World, minutes, race, token_in};
use crate::{Error, Result, binding, plan, privacy, usage};

#[derive(Clone, Copy, Debug, PartialEq, strum::EnumIter)]
enum Act {
    Lock,
    Unlock,
    Deactivate,
    Activate,
    ResetAuthenticator,
    EndSessions,
    Anonymise,
    Rename,
    MoveAddress,
    EndLicence,
    SetRoles,
    SetPlan,
    SetCap,
    Export,
    Rebind,
}

async fn act(staff: &Staff, act: Act, id: AccountId) -> Result<()> {
    let some = |text: &str| Some(text.to_owned());
    let edited = async |typed| edit(&staff.permit()?, id, &typed).await.map(drop);
    match act {
        Act::Lock => lock(&staff.permit()?, id, Some("a reason")).await.map(drop),
        Act::Unlock => unlock(&staff.permit()?, id, None).await.map(drop),
        Act::Deactivate => deactivate(&staff.permit()?, id, None).await.map(drop),
        Act::Activate => activate(&staff.permit()?, id, None).await.map(drop),
        Act::ResetAuthenticator => reset_authenticator(&staff.permit()?, id, None).await.map(drop),
        Act::EndSessions => end_sessions(&staff.permit()?, id, None, None).await.map(drop),
        Act::Anonymise => anonymise(&staff.permit()?, id, None).await.map(drop),
        Act::Rename => edited(Edit { name: some("Other"), ..Edit::default() }).await,
        Act::MoveAddress => {
            edited(Edit { email: some(&format!("{id}@example.org")), ..Edit::default() }).await
        }
        Act::EndLicence => {
            edited(Edit { valid_until: some("2020-01-01"), ..Edit::default() }).await
        }
        Act::SetRoles => set_grants(
            &staff.permit()?,
            id,
            &GrantsEdit { roles: vec!["support".to_owned()], ..GrantsEdit::default() },
        )
        .await
        .map(drop),
        Act::SetPlan => plan::edit_as_admin(
            &staff.permit()?,
            id,
            &plan::PlanEdit { plan: some("PRO"), ..Default::default() },
        )
        .await
        .map(drop),
        Act::SetCap => usage::set_cap_as_admin(&staff.permit()?, id, &usage::CapEdit::default())
            .await
            .map(drop),
        Act::Export => privacy::export_as_admin(&staff.permit()?, id).await.map(drop),
        Act::Rebind => binding::rebind(&staff.permit()?, binding::Scope::Account(id), false, drop)
            .await
            .map(drop),
    }
}

fn console(world: &World) -> Staff {
    Staff::console(world.core.console())
}

async fn account_in(world: &World, state: State, email: &str) -> AccountId {
    if state == Unverified {
        world.browser().link_for(email, PASSWORD).await;
        return world.account(email).await.id;
    }
    let browser = world.member(email).await;
    let session = browser.session().await.unwrap();
    match state {
        Locked => act(&console(world), Act::Lock, session.account.id).await.unwrap(),
        Deactivated => act(&console(world), Act::Deactivate, session.account.id).await.unwrap(),
        Anonymised => act(&console(world), Act::Anonymise, session.account.id).await.unwrap(),
        AwaitingDeletion => {
            privacy::schedule_deletion(&browser.call(), &session).await.map(drop).unwrap()
        }
        Unverified | Active => {}
    }
    session.account.id
}

#[tokio::test]
async fn each_action_against_each_state() {
    let world = World::new().await;
    for (action, before) in
        Act::iter().flat_map(|action| State::iter().map(move |state| (action, state)))
    {
        let id = account_in(&world, before, &format!("{action:?}.{before}@example.com")).await;
        let expected = match (action, before) {
            (_, Anonymised) => Err(Error::AccountAnonymised),
            (Act::Lock | Act::Deactivate, Deactivated) => Err(Error::AlreadyDeactivated),
            (Act::Activate, Unverified | Active | Locked) => Err(Error::AlreadyActivated),
            (Act::Lock, _) => Ok(Locked),
            (Act::Deactivate, _) => Ok(Deactivated),
            (Act::Anonymise, _) => Ok(Anonymised),
            (Act::Unlock, Locked) | (Act::Activate, _) => Ok(Active),
            _ => Ok(before),
        };
        let outcome = act(&console(&world), action, id).await;
        let after = get(&world.console(), id).await.unwrap().account.state;
        assert_eq!(outcome.map(|()| after), expected, "{action:?} on {before}");
        assert_eq!(after, expected.unwrap_or(before));
        world.forget_mails().await;
    }
}

#[tokio::test]
async fn lifting_a_hold_neither_confirms_an_address_nor_cancels_a_deletion() {
    let world = World::new().await;
    for state in [Unverified, AwaitingDeletion] {
        let id = account_in(&world, state, &format!("{state}@example.com")).await;
        for action in [Act::Lock, Act::Unlock, Act::Deactivate, Act::Activate] {
            act(&console(&world), action, id).await.unwrap();
        }
        assert_eq!(get(&world.console(), id).await.unwrap().account.state, state);
    }
}

#[tokio::test]
async fn each_action_against_a_half_finished_sign_in_reset_and_invitation() {
    let world = World::new().await;
    for action in Act::iter().filter(|&action| action != Act::Activate) {
        let (email, invitee) =
            (format!("{action:?}@example.com"), format!("{action:?}@example.net"));
        let member = world.member(&email).await;
        let mut signing_in = world.browser();
        let code = signing_in.ask_for_code(&email).await;
        recovery::forgot_password(&signing_in.call(), &email).await.unwrap();
        let reset = token_in(&world.one_mail().await);
        let invitee_id = account_in(&world, Unverified, &invitee).await;
        invitation::invite(&world.console(), &Invite { email: invitee, ..Invite::default() })
            .await
            .unwrap();
        let invited = token_in(&world.one_mail().await);

        for id in [world.account(&email).await.id, invitee_id] {
            act(&console(&world), action, id).await.unwrap();
        }
        let signs_in = signing_in.enter_code(&code).await == Ok(None);
        let stays = member.is_signed_in().await;
        let resets = recovery::reset_password(
            &member.call(),
            ResetProof::Link(reset.expose()),
            OTHER_PASSWORD,
        )
        .await
        .is_ok();
        let typed = Acceptance { token: invited.expose(), password: OTHER_PASSWORD, name: "" };
        let accepts = invitation::accept(&world.browser().call(), typed).await.is_ok();
        let expected = match action {
            Act::Lock | Act::Deactivate | Act::Anonymise => [false; 4],
            Act::ResetAuthenticator => [false, false, false, true],
            Act::EndSessions | Act::Rebind => [false, false, true, true],
            Act::EndLicence => [false, false, true, false],
            // The invitation is the old address's, and makes a new account for it.
            Act::MoveAddress => [true, false, false, true],
            // The sign-in goes on to setting up an authenticator.
            Act::SetRoles => [true, false, true, true],
            _ => [true; 4],
        };
        assert_eq!([stays, signs_in, resets, accepts], expected, "{action:?}");
        world.forget_mails().await;
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn two_owners_removing_each_other_at_once_leave_one() {
    let world = World::new().await;
    for action in [Act::Lock, Act::Deactivate, Act::Anonymise, Act::SetRoles, Act::EndLicence] {
        world.execute("DELETE FROM account_grants").await;
        let mut owners = Vec::new();
        for name in ["one", "other"] {
            let owner = world
                .staff(&format!("{name}.{action:?}@example.com").to_lowercase(), "agency_owner")
                .await;
            owners.push(
                Staff::new(&owner.call(), &owner.session().await.unwrap(), None).await.unwrap(),
            );
        }
        let outcomes = race([0, 1].map(|at| {
            let (staff, other) = (owners[at].clone(), owners[1 - at].id().unwrap());
            async move { act(&staff, action, other).await }
        }))
        .await;
        assert_eq!(outcomes.iter().flatten().count(), 1, "{action:?}: {outcomes:?}");
        let working = "SELECT id FROM accounts JOIN account_grants g ON account_id = id WHERE g.name = 'agency_owner' AND state = 'active' AND valid_until IS NULL";
        assert_eq!(world.values(working).await.len(), 1);
        world.forget_mails().await;
    }
}

#[tokio::test]
async fn the_last_owner_stays_by_every_path() {
    let world = World::new().await;
    let ann = world.staff(ANN, "agency_owner").await;
    let session = ann.session().await.unwrap();
    let herself = Staff::new(&ann.call(), &session, None).await.unwrap();
    for action in [Act::Lock, Act::Deactivate, Act::Anonymise, Act::SetRoles, Act::EndLicence] {
        assert_eq!(act(&herself, action, session.account.id).await, Err(Error::Forbidden));
        assert_eq!(act(&console(&world), action, session.account.id).await, Err(Error::LastOwner));
    }
    assert_eq!(privacy::schedule_deletion(&ann.call(), &session).await, Err(Error::LastOwner));
    assert!(ann.is_signed_in().await);
}

#[tokio::test]
async fn nobody_grants_more_than_they_hold_or_acts_on_an_account_that_holds_more() {
    let world = World::new().await;
    let shop = world.add_tenant("shop.example").await;
    let employee = world.staff("employee@example.com", "agency_employee").await;
    let colleague = world
        .staff("colleague@example.com", "agency_employee")
        .await
        .session()
        .await
        .unwrap()
        .account
        .id;
    let admin = world.staff("admin@example.com", "admin").await;
    let support = world.staff("support@example.com", "support").await;
    let (admin_id, user) =
        (world.account("admin@example.com").await.id, account_in(&world, Active, ANN).await);
    let give = async |permit, id, role: &str, single: &[&str]| {
        let typed = GrantsEdit {
            roles: vec![role.to_owned()],
            permissions: Some(single.iter().map(|&name| name.to_owned()).collect()),
            ..GrantsEdit::default()
        };
        set_grants(&permit, id, &typed).await.map(drop)
    };
    assert_eq!(unlock(&support.permit().await, admin_id, None).await.err(), Some(Error::Forbidden));
    assert_eq!(lock(&employee.permit().await, colleague, None).await.err(), Some(Error::Forbidden));
    for (by, role, single) in [
        (&admin, "agency_employee", &[][..]),
        (&admin, "user", &["tenants:manage"]),
        (&employee, "agency_employee", &[]),
    ] {
        assert_eq!(give(by.permit().await, user, role, single).await, Err(Error::Forbidden));
    }
    assert_eq!(give(admin.permit().await, user, "admin", &[]).await, Ok(()));
    assert_eq!(employee.permit_at::<can::EditSites>(None).await.err(), Some(Error::Forbidden));
    assert!(employee.permit_at::<can::EditSites>(Some(shop.tenant_id)).await.is_ok());

    let owner = world.staff("owner@example.com", "agency_owner").await;
    let customer =
        world.browser().on(&shop).joined_as(BOB).await.session().await.unwrap().account.id;
    assert_eq!(
        give(owner.permit_at(Some(shop.tenant_id)).await.unwrap(), customer, "agency_owner", &[])
            .await,
        Err(Error::Forbidden)
    );

    let stale = admin.permit().await;
    give(owner.permit().await, admin_id, "support", &[]).await.unwrap();
    assert_eq!(lock(&stale, user, None).await.err(), Some(Error::Forbidden), "a request in flight");
}

#[tokio::test]
async fn a_stale_edit_is_refused_and_an_edit_says_who_made_it() {
    let world = World::new().await;
    let (admin, id) = (world.staff(BOB, "admin").await, account_in(&world, Active, ANN).await);
    let permit = admin.permit().await;
    let version = Some(get(&permit, id).await.unwrap().edited.version);
    let typed = Edit {
        version,
        name: Some("Ann".to_owned()),
        session_length: Some("8h".to_owned()),
        ..Edit::default()
    };
    let saved = edit(&permit, id, &typed).await.unwrap();
    assert_eq!(
        (saved.edited.updated_by, saved.account.session_seconds),
        (permit.id(), Some(8 * 3600))
    );
    assert_eq!(edit(&permit, id, &typed).await.err(), Some(Error::VersionConflict));
}

#[tokio::test]
async fn an_unlock_lifts_the_lock_that_guessing_has_caused() {
    let world = World::new().await;
    let id = account_in(&world, Active, ANN).await;
    for _ in 0..10 {
        assert_eq!(world.browser().sign_in(ANN, "wrong").await, Err(Error::InvalidCredentials));
        world.pass(minutes(61));
    }
    assert_eq!(world.browser().sign_in(ANN, PASSWORD).await, Err(Error::LockedByGuessing));
    world.forget_mails().await;
    unlock(&world.console(), id, None).await.unwrap();
    assert_eq!(world.one_mail().await.subject, "Your account has been unlocked");
    assert!(world.browser().sign_in(ANN, PASSWORD).await.is_ok());
}

#[tokio::test]
async fn a_search_takes_text_as_text_and_pages_through_all() {
    let world = World::new().await;
    for (email, name) in [(ANN, "Änne ÖZ"), (BOB, "100% a_b!"), ("cy@bücher.example", "Cy")] {
        let id = account_in(&world, Active, email).await;
        edit(&world.console(), id, &Edit { name: Some(name.to_owned()), ..Edit::default() })
            .await
            .unwrap();
        world.pass(minutes(1));
    }
    // As an older version left them.
    world.execute("UPDATE accounts SET search_text = NULL WHERE name <> 'Cy'").await;
    let world = world.other_node(|_| {}).await.unwrap();
    let found = async |filters: &[(&str, &str)]| {
        let filters = Filters(
            filters.iter().map(|&(name, value)| (name.to_owned(), value.to_owned())).collect(),
        );
        let listed = list(&world.console(), &filters).await.unwrap();
        (
            listed
                .items
                .iter()
                .map(|record| &record.account.email.as_str()[..1])
                .collect::<String>(),
            listed.next_cursor,
        )
    };
    for (q, expected) in [
        ("änne öz", "a"),
        ("A\u{308}NNE", "a"),
        ("%", "b"),
        ("_", "b"),
        ("!", "b"),
        ("BÜCHER", "c"),
        ("xn--", "c"),
        ("'\0--", ""),
        ("example", "cba"),
    ] {
        assert_eq!(found(&[("q", q)]).await.0, expected, "{q}");
    }
    let (first, cursor) = found(&[("limit", "2")]).await;
    assert_eq!(
        (first.as_str(), found(&[("limit", "2"), ("cursor", &cursor.unwrap())]).await),
        ("cb", ("a".to_owned(), None))
    );
}

#[tokio::test]
async fn an_admins_approval_lets_a_sign_in_in_without_trust_and_is_audited() {
    let world = World::new().await;
    let admin = world.staff(BOB, "admin").await;
    let id = account_in(&world, Active, ANN).await;
    act(&console(&world), Act::Rebind, id).await.unwrap();
    let mut ann = world.browser();
    ann.ask_for_approval(ANN).await;
    let waiting = crate::sign_in::watched(
        &admin.permit().await,
        &Filters(vec![("show".into(), "waiting".into())]),
    )
    .await
    .unwrap();
    crate::sign_in::decide_as_admin(
        &admin.permit().await,
        waiting.items[0].id,
        crate::sign_in::Decision::Approve,
    )
    .await
    .unwrap();
    assert_eq!(ann.go_on().await, Ok(None));
    assert!(!ann.devices().await[0].trusted);
    assert_eq!(world.one_mail().await.subject, "New sign-in detected.");
    let actor =
        world.values("SELECT actor_id FROM audit_log WHERE action = 'sign_in_approved'").await;
    assert_eq!(actor, [world.account(BOB).await.id.to_string()]);
}
