use std::collections::HashSet;
use std::time::Duration;

use tokio_util::sync::CancellationToken;

use crate::mail::dispatch::{self, LEASE, Progress, RETRY_AFTER};
use crate::mail::{Mail, drain, enqueue, prepare};
use crate::testing::{ANN, BOB, PASSWORD, SmtpServer, World, days, minutes, race};

/// Ann is a member, and from here on mail goes by SMTP.
async fn with_smtp() -> (World, SmtpServer) {
    let world = World::new().await;
    world.member(ANN).await;
    world.execute("DELETE FROM mail_events").await;
    let server = SmtpServer::start().await;
    (world.other_node(|config| config.mail.transport = server.transport()).await.unwrap(), server)
}

async fn queue_welcomes(world: &World, count: usize, commit: bool) {
    let call = world.browser().call();
    let mut tx = call.begin().await.unwrap();
    let email = crate::address::Email::parse(ANN).unwrap();
    let ann = crate::account::store::by_email(&call, &mut tx, &email).await.unwrap().unwrap();
    for _ in 0..count {
        enqueue(&call, &mut tx, &ann.account, Mail::Welcome).await.unwrap();
    }
    if commit {
        tx.commit().await.unwrap();
    }
}

fn header<'a>(message: &'a str, name: &str) -> &'a str {
    message.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": ")).unwrap()
}

async fn states(world: &World) -> Vec<String> {
    world.values("SELECT state, refusals FROM mail_messages").await
}

#[tokio::test]
async fn a_message_has_its_headers_and_both_parts_and_is_wiped_after_sending() {
    let (world, server) = with_smtp().await;
    world.browser().register("bob@bücher.example", PASSWORD).await.unwrap();
    drain(&world.core).await;

    let message = server.behaviour().accepted.remove(0);
    assert_eq!(header(&message, "From"), "Pforte <login@example.com>");
    assert_eq!(header(&message, "To"), "bob@xn--bcher-kva.example");
    assert_eq!(header(&message, "Date"), "Fri, 15 Jan 2027 08:00:00 +0000");
    assert!(header(&message, "Message-ID").ends_with("@example.com>"));
    assert!(
        message.contains("text/plain; charset=utf-8")
            && message.contains("text/html; charset=utf-8")
    );
    let kept = "SELECT content_sealed, values_sealed FROM mail_messages, mail_events";
    assert_eq!(world.values(kept).await, ["NULL", "NULL"]);
}

#[tokio::test]
async fn a_change_that_is_rolled_back_sends_nothing() {
    let (world, server) = with_smtp().await;
    queue_welcomes(&world, 1, false).await;
    drain(&world.core).await;
    assert!(server.behaviour().offered.is_empty());
}

#[tokio::test]
async fn while_the_server_is_down_mail_waits_without_using_up_tries() {
    let (world, server) = with_smtp().await;
    queue_welcomes(&world, 1, true).await;
    prepare::prepare_one(&world.core).await.unwrap();
    for round in 0..9 {
        {
            let mut behaviour = server.behaviour();
            behaviour.hangs_up = round < 3;
            behaviour.refuses_everyone = (3..6).contains(&round);
            behaviour.refuses_with = Some(530);
        }
        let progress = dispatch::dispatch_one(&world.core).await.unwrap();
        assert!(matches!(progress, Progress::TransportDown(_)), "round {round}");
        world.pass(days(1));
    }
    assert_eq!(states(&world).await, ["waiting", "0"]);

    server.behaviour().refuses_with = None;
    drain(&world.core).await;
    assert_eq!(server.behaviour().accepted.len(), 1);
}

#[tokio::test]
async fn a_refused_message_gets_three_tries_under_one_message_id() {
    let (world, server) = with_smtp().await;
    server.behaviour().refuses_with = Some(451);
    queue_welcomes(&world, 1, true).await;
    for (pause, offered) in [
        (Duration::ZERO, 1),
        (Duration::ZERO, 1),
        (RETRY_AFTER[0], 2),
        (RETRY_AFTER[1], 3),
        (days(1), 3),
    ] {
        world.pass(pause);
        drain(&world.core).await;
        assert_eq!(server.behaviour().offered.len(), offered);
    }
    assert_eq!(states(&world).await, ["failed", "3"]);
    let offered = server.behaviour().offered.clone();
    assert_eq!(offered.iter().map(|m| header(m, "Message-ID")).collect::<HashSet<_>>().len(), 1);
}

#[tokio::test]
async fn a_message_that_meets_the_servers_own_trouble_keeps_its_tries_and_lets_others_pass() {
    for (code, words) in [
        (454, "4.7.1 Relay access denied"),
        (550, "5.4.5 Daily limit"),
        (452, "4.3.1 No room"),
        (554, "Sending paused"),
    ] {
        let (world, server) = with_smtp().await;
        (server.behaviour().refuses_with, server.behaviour().saying) = (Some(code), Some(words));
        world.browser().register(BOB, PASSWORD).await.unwrap();
        queue_welcomes(&world, 1, true).await;
        drain(&world.core).await;
        assert_eq!(states(&world).await, ["waiting", "0", "waiting", "0"], "{words}");

        server.behaviour().refuses_with = None;
        drain(&world.core).await;
        world.pass(minutes(1));
        drain(&world.core).await;
        let order: Vec<_> =
            server.behaviour().accepted.iter().map(|mail| header(mail, "To").to_owned()).collect();
        assert_eq!(order, [ANN, BOB], "{words}");
    }
}

#[tokio::test]
async fn a_permanent_refusal_gets_one_try() {
    let (world, server) = with_smtp().await;
    server.behaviour().refuses_with = Some(554);
    queue_welcomes(&world, 1, true).await;
    drain(&world.core).await;
    assert_eq!(states(&world).await, ["failed", "1"]);
}

#[tokio::test]
async fn an_address_that_the_server_cannot_take_holds_up_no_other() {
    let (world, server) = with_smtp().await;
    world.browser().register("jürgen@example.com", PASSWORD).await.unwrap();
    world.pass(minutes(1));
    world.browser().register(BOB, PASSWORD).await.unwrap();
    drain(&world.core).await;
    assert_eq!(header(&server.behaviour().accepted[0], "To"), BOB);
    assert_eq!(
        world.values("SELECT state FROM mail_messages ORDER BY id").await,
        ["failed", "sent"]
    );
}

#[tokio::test]
async fn an_expired_code_is_dropped_at_either_stage() {
    let (world, server) = with_smtp().await;
    for _ in 0..2 {
        world.browser().sign_in(ANN, PASSWORD).await.unwrap();
    }
    prepare::prepare_one(&world.core).await.unwrap();
    world.pass(minutes(5));
    drain(&world.core).await;
    assert!(server.behaviour().offered.is_empty());
    assert_eq!(states(&world).await, ["expired", "0"]);
    assert_eq!(
        world.values("SELECT state FROM mail_events ORDER BY 1").await,
        ["expired", "prepared"]
    );
}

#[tokio::test]
async fn a_sign_in_code_goes_ahead_of_waiting_mail() {
    let (world, server) = with_smtp().await;
    queue_welcomes(&world, 5, true).await;
    world.pass(minutes(1));
    world.browser().sign_in(ANN, PASSWORD).await.unwrap();
    drain(&world.core).await;
    assert_eq!(header(&server.behaviour().accepted[0], "Subject"), "Your login code");
}

#[tokio::test]
async fn a_dead_workers_message_is_taken_over_when_its_lease_ends() {
    let (world, server) = with_smtp().await;
    queue_welcomes(&world, 1, true).await;
    prepare::prepare_one(&world.core).await.unwrap();
    dispatch::claim(&world.core).await.unwrap().unwrap();
    drain(&world.core).await;
    assert!(server.behaviour().offered.is_empty());

    world.pass(LEASE);
    drain(&world.core).await;
    assert_eq!(server.behaviour().accepted.len(), 1);
}

#[tokio::test(flavor = "multi_thread")]
async fn three_nodes_send_each_mail_once() {
    let (world, server) = with_smtp().await;
    queue_welcomes(&world, 60, true).await;
    let mut nodes = Vec::new();
    for _ in 0..3 {
        nodes.push(
            world.other_node(|config| config.mail.transport = server.transport()).await.unwrap(),
        );
    }
    race(nodes.into_iter().map(|node| async move { drain(&node.core).await })).await;

    let accepted = server.behaviour().accepted.clone();
    assert_eq!(accepted.len(), 60);
    assert_eq!(accepted.iter().map(|m| header(m, "Message-ID")).collect::<HashSet<_>>().len(), 60);
}

#[tokio::test]
async fn a_running_worker_sends_new_mail_and_stops_when_told() {
    let (world, server) = with_smtp().await;
    let stop = CancellationToken::new();
    tokio::join!(world.core.work_on_mail(stop.clone()), async {
        queue_welcomes(&world, 1, true).await;
        server.arrived.notified().await;
        stop.cancel();
    });
    assert_eq!(states(&world).await, ["sent", "0"]);
}

#[test]
fn a_servers_reply_is_logged_without_addresses() {
    let reply = "454 4.7.1 <ann@example.com>: Relay access denied";
    assert_eq!(dispatch::without_addresses(reply), "454 4.7.1 <address> Relay access denied");
}
