use super::*;
use crate::client::UserAgent;
use crate::listing::Filters;
use crate::testing::{ANN, BOB, World, days};

fn filters(pairs: &[(&str, &str)]) -> Filters {
    Filters(pairs.iter().map(|&(name, value)| (name.to_owned(), value.to_owned())).collect())
}

#[tokio::test]
async fn the_log_is_filtered_and_counted_by_day() {
    let world = World::new().await;
    let bob = world.staff(BOB, "admin").await;
    world.member(ANN).await;
    world.pass(days(1));
    world.browser().sign_in(ANN, "wrong").await.unwrap_err();
    world.browser().ask_for_code(ANN).await;
    crate::account::admin::lock(&bob.permit().await, world.account(ANN).await.id, None)
        .await
        .unwrap();
    let permit = bob.permit().await;
    let found = async |pairs: &[_]| search(&permit, &filters(pairs)).await.unwrap().items;

    assert_eq!(
        found(&[("action", "sign_in_succeeded"), ("account", " Ann@Example.com")]).await.len(),
        1
    );
    assert_eq!(found(&[("from", "2027-01-16")]).await.len(), 3);
    assert_eq!(found(&[("to", "15.1.2027")]).await.len() + 3, found(&[]).await.len());
    let by_bob = found(&[("admin", BOB)]).await;
    assert_eq!(
        (by_bob.len(), by_bob[0].action, by_bob[0].account_email.as_ref().unwrap().as_str()),
        (1, Action::AccountLocked, ANN)
    );

    let figures = crate::dashboard::dashboard(&bob.permit().await).await.unwrap();
    let days: Vec<_> = figures.days[12..].iter().map(|day| (day.sign_ins, day.failures)).collect();
    assert_eq!(
        (days, figures.accounts, figures.locked, figures.online),
        (vec![(2, 0), (0, 1)], 2, 1, 1)
    );
}

#[tokio::test]
async fn the_download_holds_every_entry_once_and_no_formula() {
    let world = World::new().await;
    let mut browser = world.browser();
    browser.client.user_agent = UserAgent::new(b"=1+1;@SUM(A1), \"x\"");
    let call = browser.joined_as("=2+2@example.com").await.call();
    let mut tx = call.begin().await.unwrap();
    for _ in 0..9 {
        write_all(&call, &mut tx, [(); 50].map(|()| Action::SignInFailed.about(None)))
            .await
            .unwrap();
    }
    tx.commit().await.unwrap();

    let (mut export, mut file) =
        (CsvExport::begin(world.console(), Filters::default()).await.unwrap(), Vec::new());
    while let Some(piece) = export.next_piece().await.unwrap() {
        file.extend(piece);
    }
    let rows: Vec<_> =
        csv::Reader::from_reader(&file[..]).into_records().map(Result::unwrap).collect();
    assert_eq!(rows.len(), world.values("SELECT id FROM audit_log").await.len());
    let registered = rows.iter().find(|row| &row[1] == "registered").unwrap();
    assert_eq!((&registered[5], &registered[9]), ("'=2+2@example.com", "'=1+1;'@SUM(A1), \"x\""));
}
