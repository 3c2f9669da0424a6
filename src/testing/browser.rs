//! A client that keeps what a browser's cookies would.

use std::net::IpAddr;
use std::sync::Arc;

use super::{PASSWORD, World};
use crate::client::{Client, UserAgent};
use crate::device::{self, Device};
use crate::mail::LocalMail;
use crate::registration::{self, Form, PasswordAnswer};
use crate::secret::Token;
use crate::session::{self, CookieSecret, Holder, Secret, Session};
use crate::sign_in::{self, CodeAnswer, Credentials, Outcome, Step};
use crate::tenant::Site;
use crate::{Call, Result};

pub const FIREFOX: &str =
    "Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:140.0) Gecko/20100101 Firefox/140.0";

#[derive(Clone)]
pub struct Browser {
    pub world: World,
    pub site: Arc<Site>,
    pub client: Client,
    pub cookie: Option<CookieSecret>,
    pub refresh_token: Option<Token>,
    pub attempt: Option<Token>,
    pub stay_signed_in: bool,
    pub trust_device: bool,
}

impl Browser {
    pub(super) fn new(world: World, ip: IpAddr) -> Self {
        let client = Client {
            ip,
            user_agent: UserAgent::new(FIREFOX.as_bytes()),
            device_token: None,
            holder: Holder::Cookie,
            captcha_token: None,
            browser_token: Some(Token::new(world.core.random())),
        };
        let site = world.core.first_site();
        Self {
            world,
            site,
            client,
            cookie: None,
            refresh_token: None,
            attempt: None,
            stay_signed_in: false,
            trust_device: true,
        }
    }

    pub fn at(mut self, ip: &str) -> Self {
        self.client.ip = ip.parse().unwrap();
        self
    }

    pub fn on(self, site: &Arc<Site>) -> Self {
        Self { site: site.clone(), ..self }
    }

    pub fn using_tokens(mut self) -> Self {
        (self.client.holder, self.client.browser_token) = (Holder::Tokens, None);
        self
    }

    /// Keeps the successor, and returns a new access token.
    pub async fn refresh(&mut self) -> Result<String> {
        let (session, successor) =
            crate::token::refresh(&self.call(), self.refresh_token.as_ref().unwrap().expose())
                .await?;
        self.refresh_token = Some(successor);
        Ok(crate::token::Signer::ready(&self.call()).await?.issue(&session)?.jwt)
    }

    pub fn call(&self) -> Call {
        let site = self.world.core.site(self.site.id).unwrap();
        Call { core: self.world.core.clone(), site, client: self.client.clone() }
    }

    pub async fn register(&self, email: &str, password: &str) -> Result<()> {
        let form = Form { email, password, ..Form::default() };
        registration::register(&self.call(), form).await.map(drop)
    }

    /// Registers, and returns the token of the mailed link.
    pub async fn link_for(&self, email: &str, password: &str) -> Token {
        self.register(email, password).await.unwrap();
        token_in(&self.world.one_mail().await)
    }

    /// Returns whether that signed the browser in.
    pub async fn confirm(&mut self, token: &Token, answer: PasswordAnswer<'_>) -> Result<bool> {
        let confirmed = registration::confirm(&self.call(), token, answer).await?;
        Ok(confirmed.sign_in.is_some_and(|outcome| self.follow(outcome).is_none()))
    }

    pub async fn joined_as(mut self, email: &str) -> Self {
        let token = self.link_for(email, PASSWORD).await;
        assert!(self.confirm(&token, PasswordAnswer::Chosen("")).await.unwrap());
        self.world.one_mail().await;
        self
    }

    /// The step that is asked for next; `None` once signed in.
    pub async fn sign_in(&mut self, email: &str, password: &str) -> Result<Option<Step>> {
        let typed = Credentials { email, password, stay_signed_in: self.stay_signed_in };
        let outcome = sign_in::with_password(&self.call(), typed).await?;
        Ok(self.follow(outcome))
    }

    /// Gives the right password, and returns the mailed code.
    pub async fn ask_for_code(&mut self, email: &str) -> String {
        assert_eq!(self.sign_in(email, PASSWORD).await, Ok(Some(Step::EmailCode)));
        code_in(&self.world.one_mail().await)
    }

    pub async fn enter_code(&mut self, code: &str) -> Result<Option<Step>> {
        let token = self.attempt.as_ref().unwrap();
        let typed = CodeAnswer { code, trust_device: self.trust_device, device_name: "" };
        let outcome = sign_in::with_code(&self.call(), token, typed).await?;
        Ok(self.follow(outcome))
    }

    pub async fn resend_code(&self) -> Result<()> {
        sign_in::resend_email_code(&self.call(), self.attempt.as_ref().unwrap()).await
    }

    pub async fn signed_in_by_code(mut self, email: &str) -> Self {
        let code = self.ask_for_code(email).await;
        assert_eq!(self.enter_code(&code).await, Ok(None));
        self
    }

    pub async fn session(&self) -> Option<Session> {
        session::by_cookie(&self.call(), self.cookie?).await.unwrap()
    }

    pub async fn is_signed_in(&self) -> bool {
        self.session().await.is_some()
    }

    pub async fn sign_out(&self) {
        session::sign_out_by_cookie(&self.call(), self.cookie.unwrap()).await.unwrap();
    }

    pub async fn devices(&self) -> Vec<Device> {
        device::list(&self.call(), &self.session().await.unwrap()).await.unwrap()
    }

    pub fn follow(&mut self, outcome: Outcome) -> Option<Step> {
        match outcome {
            Outcome::Waiting { step, token } => {
                self.attempt = Some(token);
                Some(step)
            }
            Outcome::SignedIn(grant) => {
                match grant.secret {
                    Secret::Cookie(cookie) => self.cookie = Some(cookie),
                    Secret::RefreshToken(token) => self.refresh_token = Some(token),
                }
                self.client.device_token = Some(grant.device_token);
                None
            }
        }
    }
}

/// The link's token. The link must stand on a line of its own.
pub fn token_in(mail: &LocalMail) -> Token {
    let link = mail.plain.lines().find(|line| line.starts_with("https://")).unwrap();
    Token::parse(link.split_once("?token=").unwrap().1).unwrap()
}

/// The code, which must stand on a line of its own.
pub fn code_in(mail: &LocalMail) -> String {
    let is_code = |line: &&str| line.len() == 6 && line.bytes().all(|byte| byte.is_ascii_digit());
    mail.plain.lines().find(is_code).unwrap().to_owned()
}
