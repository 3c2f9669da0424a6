use crate::error::Fault;
use crate::listing::Filters;
use crate::mail::drain;
use crate::mail::queue::{self, Entry, Status};
use crate::testing::{ANN, PASSWORD, SmtpServer, World};

async fn in_state(world: &World, state: &str) -> Vec<Entry> {
    queue::list(&world.console(), &Filters(vec![("state".to_owned(), state.to_owned())]))
        .await
        .unwrap()
        .items
}

#[tokio::test]
async fn an_admin_sees_each_cause_and_a_retry_sends_the_mail() {
    let server = SmtpServer::start().await;
    let world = World::new()
        .await
        .other_node(|config| config.mail.transport = server.transport())
        .await
        .unwrap();
    world.execute("UPDATE mail_keys SET wording = '{{ email.nope }}' WHERE name = 'email.verify_address.subject'").await;
    world.browser().register(ANN, PASSWORD).await.unwrap();
    assert_eq!(in_state(&world, "waiting").await[0].recipient.as_str(), ANN);

    drain(&world.core).await;
    let entry = in_state(&world, "unrenderable").await.remove(0);
    assert_eq!(entry.cause.as_deref(), Some("the key `email.nope` is missing"));
    assert!(
        world.core.scrape().await.unwrap().contains("mail_backlog{state=\"unrenderable\"} 1\n")
    );

    world
        .execute(
            "UPDATE mail_keys SET wording = 'Mended' WHERE name = 'email.verify_address.subject'",
        )
        .await;
    server.behaviour().refuses_with = Some(554);
    queue::retry(&world.console(), entry.id).await.unwrap();
    drain(&world.core).await;
    assert!(in_state(&world, "failed").await[0].cause.as_ref().unwrap().contains("Not this one"));
    assert!(world.core.scrape().await.unwrap().contains("email_failed_total 1\n"));

    server.behaviour().refuses_with = None;
    queue::retry(&world.console(), entry.id).await.unwrap();
    drain(&world.core).await;
    let entry = in_state(&world, "sent").await.remove(0);
    assert_eq!(
        (entry.state, entry.cause, server.behaviour().accepted.len()),
        (Status::Sent, None, 1)
    );
    assert_eq!(queue::retry(&world.console(), entry.id).await, Err(Fault::NothingToRetry.at("id")));
}
