//! An authenticator app, and the browser's side of using one.

use std::time::Duration;

use super::{Browser, PASSWORD, World};
use crate::Result;
use crate::authenticator::{self, Enrolment};
use crate::sign_in::{self, Step};

#[derive(Clone)]
pub struct Phone {
    totp: totp_rs::Totp,
    pub backup_codes: Vec<String>,
}

impl Phone {
    pub fn scan(enrolment: &Enrolment) -> Self {
        Self {
            totp: totp_rs::Totp::from_url(&enrolment.otpauth_url).unwrap(),
            backup_codes: Vec::new(),
        }
    }

    /// What it shows when its clock is `steps` ahead.
    pub fn code_at(&self, world: &World, steps: i64) -> String {
        self.totp.generate((world.core.now().seconds() + 30 * steps).unsigned_abs()).to_string()
    }

    /// Waits for a code that has not been used.
    pub fn next_code(&self, world: &World) -> String {
        world.pass(Duration::from_secs(30));
        self.code_at(world, 0)
    }

    pub fn wrong_code(&self, world: &World) -> String {
        let is_wrong = |code: &String| (-1..=1).all(|steps| *code != self.code_at(world, steps));
        (0..4).map(|digit| digit.to_string().repeat(6)).find(is_wrong).unwrap()
    }
}

impl Browser {
    pub async fn set_up_authenticator(&self) -> Phone {
        let (call, session) = (self.call(), self.session().await.unwrap());
        let mut phone = Phone::scan(&authenticator::begin_setup(&call, &session).await.unwrap());
        let codes =
            authenticator::finish_setup(&call, &session, &phone.next_code(&self.world)).await;
        phone.backup_codes = codes.unwrap().0;
        assert!(self.world.one_mail().await.subject.starts_with("Authenticator"));
        phone
    }

    /// At the `totp_setup` step. Also returns the step after it.
    pub async fn finish_forced_setup(&mut self) -> Result<(Phone, Option<Step>)> {
        let (call, token) = (self.call(), self.attempt.clone().unwrap());
        let mut phone = Phone::scan(&sign_in::begin_setup(&call, &token).await?);
        let (codes, outcome) =
            sign_in::finish_setup(&call, &token, &phone.code_at(&self.world, 0), None).await?;
        phone.backup_codes = codes.0;
        Ok((phone, self.follow(outcome)))
    }

    pub async fn at_totp_step(mut self, email: &str) -> Self {
        assert_eq!(self.sign_in(email, PASSWORD).await, Ok(Some(Step::Totp)));
        self
    }

    pub async fn enter_backup_code(&mut self, code: &str) -> Result<Option<Step>> {
        let outcome =
            sign_in::with_backup_code(&self.call(), self.attempt.as_ref().unwrap(), code).await?;
        Ok(self.follow(outcome))
    }
}
