mod access;
mod keys;
mod refresh;

use crate::testing::{ANN, Browser, World};

/// Ann is signed in in a browser, and by tokens in an app.
async fn signed_in() -> (World, Browser, Browser) {
    let world = World::new().await;
    let browser = world.member(ANN).await;
    let app = world.browser().using_tokens().signed_in_by_code(ANN).await;
    (world, browser, app)
}

async fn refusal(client: &Browser, jwt: &str) -> Option<crate::Error> {
    super::authenticate(&client.call(), jwt).await.err()
}
