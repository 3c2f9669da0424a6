use std::sync::Arc;

use super::*;
use crate::Error;
use crate::error::Fault;
use crate::plan::{self, EntitlementEdit, Grant, Plan, PlanEdit};
use crate::tenant::{self, Backend};
use crate::testing::{ANN, Browser, World, days, race};

async fn capped_at(cap: &str, hard_stop: bool) -> (World, Browser, Arc<Backend>, AccountId) {
    let world = World::new().await;
    let ann = world.member(ANN).await;
    let session = ann.session().await.unwrap();
    let typed = CapEdit {
        monthly_cap_usd: Some(cap.to_owned()),
        hard_stop: Some(hard_stop),
        version: None,
    };
    set_own_cap(&ann.call(), &session, &typed).await.unwrap();
    let (_, key) = tenant::create_api_key(&world.console(), ann.site.id, "Backend").await.unwrap();
    let backend = Backend::authenticate(&ann.call(), key.expose()).await.unwrap();
    (world, ann, backend.into(), session.account.id)
}

async fn spend(backend: &Backend, id: AccountId, amount: &str, key: &str) -> Result<String> {
    let typed = Usage {
        account_id: id.to_string(),
        amount_usd: amount.to_owned(),
        idempotency_key: key.to_owned(),
    };
    Ok(report(backend, &typed).await?.spent_usd.to_string())
}

#[tokio::test(flavor = "multi_thread")]
async fn a_hundred_parallel_reports_never_pass_a_hard_cap_and_count_each_key_once() {
    let (world, ann, backend, id) = capped_at("4.05", true).await;
    let outcomes = race((0..100).map(|number| {
        let (backend, key) = (backend.clone(), number % 60);
        async move { (key, spend(&backend, id, "0.10", &key.to_string()).await) }
    }))
    .await;
    let keys = |is_ok| {
        outcomes
            .iter()
            .filter(|(_, outcome)| outcome.is_ok() == is_ok)
            .map(|(key, _)| key)
            .collect::<std::collections::BTreeSet<_>>()
    };
    assert!(
        outcomes
            .iter()
            .all(|(_, outcome)| matches!(outcome, Ok(_) | Err(Error::SpendLimitReached)))
    );
    assert_eq!((keys(true).len(), keys(false).len()), (40, 20));
    let now = spending(&ann.call(), &world.account(ANN).await).await.unwrap();
    assert_eq!((now.spent_usd.to_string().as_str(), now.cap_reached), ("4.00", true));
    assert_eq!(world.one_mail().await.subject, "You have reached your spending limit");
}

#[tokio::test]
async fn a_soft_cap_only_warns_and_a_new_month_starts_afresh() {
    let (world, ann, backend, id) = capped_at("0.3", false).await;
    assert_eq!(spend(&backend, id, "0.1", "a").await.as_deref(), Ok("0.10"));
    assert_eq!(spend(&backend, id, "0.2", "b").await.as_deref(), Ok("0.30"));
    assert_eq!(spend(&backend, id, "14.000001", "c").await.as_deref(), Ok("14.300001"));
    assert_eq!(
        spend(&backend, id, "9", "a").await,
        Err(Fault::KeyUsedOtherwise.at("idempotencyKey"))
    );
    for amount in ["-1", "1e3", "", ".5", "1.0000001", "1,5", "NaN", "1000000000"] {
        assert_eq!(
            spend(&backend, id, amount, "d").await,
            Err(Fault::AmountMalformed.at("amountUsd")),
            "{amount}"
        );
    }
    world.one_mail().await;
    let account = world.account(ANN).await;
    // 14 days and 8 hours of January's 31 days have passed.
    assert_eq!(spending(&ann.call(), &account).await.unwrap().forecast_usd.to_string(), "30.93");
    world.pass(days(17));
    assert!(!is_at_cap(&ann.call(), &account).await.unwrap());
    assert_eq!(spend(&backend, id, "0.1", "a").await.as_deref(), Ok("0.00"));
}

#[tokio::test]
async fn a_key_reaches_only_its_own_tenant_and_only_until_it_is_revoked() {
    let (world, ann, backend, _) = capped_at("1", true).await;
    let neighbour =
        world.browser().on(&world.add_tenant("shop.example").await).joined_as(ANN).await;
    assert_eq!(
        spend(&backend, neighbour.session().await.unwrap().account.id, "1", "a").await,
        Err(Error::NotFound)
    );
    let (about, key) =
        tenant::create_api_key(&world.console(), ann.site.id, "Other").await.unwrap();
    assert!(Backend::authenticate(&neighbour.call(), key.expose()).await.is_err());
    assert!(!world.dump().await.contains(key.expose()));
    tenant::revoke_api_key(&world.console(), about.id).await.unwrap();
    assert!(Backend::authenticate(&ann.call(), key.expose()).await.is_err());
}

#[tokio::test]
async fn plan_trial_grant_and_override_decide_the_entitlements() {
    let (world, ann, backend, id) = capped_at("1", true).await;
    let calls = EntitlementEdit {
        version: None,
        name: "calls".to_owned(),
        free: Grant::Number(5),
        pro: Grant::Number(500),
    };
    plan::define(&world.console(), &calls).await.unwrap();
    let now = async || {
        let standing = plan::standing(&ann.call(), &world.account(ANN).await);
        (standing.plan, standing.entitlements["calls"])
    };
    let (free, pro) = ((Plan::Free, calls.free), (Plan::Pro, calls.pro));
    let session = ann.session().await.unwrap();
    assert_eq!(plan::choose(&ann.call(), &session, "PRO").await.err(), Some(Error::Forbidden));
    assert_eq!(plan::start_trial(&ann.call(), &session).await.err(), Some(Error::Forbidden));

    world.set_policy(serde_json::json!({ "plans": { "self_service": true, "trial": true } })).await;
    plan::start_trial(&ann.call(), &session).await.unwrap();
    assert_eq!(now().await, pro);
    plan::choose(&ann.call(), &session, "FREE").await.unwrap();
    assert_eq!(now().await, free);
    assert_eq!(plan::start_trial(&ann.call(), &session).await.err(), Some(Error::Forbidden));
    assert_eq!(
        plan::choose(&ann.call(), &session, "pro").await.unwrap().renews_at.unwrap().0.date(),
        "2027-02-15"
    );

    let edit = |json| serde_json::from_value::<PlanEdit>(json).unwrap();
    plan::edit_by_backend(&backend, id, &edit(serde_json::json!({ "status": "cancelled" })))
        .await
        .unwrap();
    assert_eq!(now().await, pro);
    world.pass(days(31));
    assert_eq!(now().await, free);
    plan::edit_as_admin(
        &world.console(),
        id,
        &edit(serde_json::json!({ "proUntil": "2027-02-16", "overrides": { "calls": 7 } })),
    )
    .await
    .unwrap();
    assert_eq!(now().await, (Plan::Pro, Grant::Number(7)));
    world.pass(days(2));
    assert_eq!(now().await, (Plan::Free, Grant::Number(7)));
}
