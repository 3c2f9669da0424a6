use std::num::NonZeroUsize;

use serde::{Deserialize, Serialize};

use super::Span;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Guessing {
    /// Seconds to wait after the first, second, … wrong password in a row. One more locks without end.
    pub password_waits: Vec<u32>,
    pub mail_at_wait: Span,
    /// Wrong passwords, from an IP address or for an account.
    pub captcha_after: usize,
    /// Wrong authenticator codes in a row.
    pub code_pause_after: NonZeroUsize,
    pub code_pause: Span,
    pub mail_at_wrong_codes: usize,
}

impl Default for Guessing {
    fn default() -> Self {
        Self {
            password_waits: vec![0, 0, 60, 120, 300, 600, 900, 1800, 3600],
            mail_at_wait: Span::minutes(15),
            captcha_after: 3,
            code_pause_after: const { NonZeroUsize::new(5).unwrap() },
            code_pause: Span::minutes(5),
            mail_at_wrong_codes: 10,
        }
    }
}
