//! The browser's side of approvals.

use super::{Browser, PASSWORD, token_in};
use crate::Result;
use crate::secret::Token;
use crate::sign_in::{self, Decision, Step};

impl Browser {
    /// Gives the right password, and returns the token of the mailed link.
    pub async fn ask_for_approval(&mut self, email: &str) -> Token {
        assert_eq!(self.sign_in(email, PASSWORD).await, Ok(Some(Step::Approval)));
        token_in(&self.world.one_mail().await)
    }

    pub async fn decide(&self, link: &Token, decision: Decision) -> Result<()> {
        sign_in::decide(&self.call(), link, decision, true).await
    }

    /// What the waiting page does.
    pub async fn go_on(&mut self) -> Result<Option<Step>> {
        let outcome = sign_in::go_on(&self.call(), self.attempt.as_ref().unwrap()).await?;
        Ok(self.follow(outcome))
    }

    pub async fn signed_in_by_approval(mut self, email: &str) -> Self {
        let link = self.ask_for_approval(email).await;
        self.decide(&link, Decision::Approve).await.unwrap();
        assert_eq!(self.go_on().await, Ok(None));
        self
    }
}
