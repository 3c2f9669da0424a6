use std::num::NonZeroU32;

use serde::{Deserialize, Serialize};

use super::Span;

/// At most `max` times in a window of length `per`, which opens at the first time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rate {
    pub max: NonZeroU32,
    pub per: Span,
}

macro_rules! limits {
    ($($(#[$doc:meta])* $variant:ident $field:ident: $($max:literal in $per:expr),+;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Limit {
            $($(#[$doc])* $variant,)+
        }

        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct Limits {
            $($field: Vec<Rate>,)+
        }

        impl Default for Limits {
            fn default() -> Self {
                Self {$(
                    $field: vec![$(
                        Rate { max: const { NonZeroU32::new($max).unwrap() }, per: $per }
                    ),+],
                )+}
            }
        }

        impl Limits {
            pub(super) fn rates_mut(&mut self) -> impl Iterator<Item = &mut Rate> {
                [$(&mut self.$field),+].into_iter().flatten()
            }

            /// The limit's name in the policy, and the rates that all have to hold.
            pub(crate) fn get(&self, limit: Limit) -> (&'static str, &[Rate]) {
                match limit {
                    $(Limit::$variant => (stringify!($field), &self.$field),)+
                }
            }
        }
    };
}

// A "counter" is one trusted device of an account, or all its untrusted devices together.
limits! {
    SignInPerIp sign_in_per_ip: 60 in Span::minutes(1);
    FailedSignInPerIp failed_sign_in_per_ip: 5 in Span::minutes(1), 10 in Span::minutes(15);
    FailedSignInPerCounter failed_sign_in_per_counter: 5 in Span::minutes(15);
    WrongPasswordSignedInPerAccount wrong_password_signed_in_per_account: 5 in Span::minutes(15);
    ForgotPasswordPerIp forgot_password_per_ip: 20 in Span::hours(1);
    ForgotPasswordPerAddress forgot_password_per_address: 3 in Span::hours(1);
    FailedResetPerIp failed_reset_per_ip: 5 in Span::minutes(15);
    WrongResetCodePerAddress wrong_reset_code_per_address: 10 in Span::hours(24);
    AuthenticatorSetupPerAccount authenticator_setup_per_account: 3 in Span::hours(1);
    AuthenticatorOffPerAccount authenticator_off_per_account: 3 in Span::hours(1);
    BackupCodesPerAccount backup_codes_per_account: 3 in Span::hours(1);
    AddressChangePerAccount address_change_per_account: 3 in Span::hours(1);
    ContactPerIp contact_per_ip: 5 in Span::hours(1);
    ContactPerAddress contact_per_address: 3 in Span::hours(24);
    RegistrationPerIp registration_per_ip: 5 in Span::hours(1);
    ResentVerificationPerIp resent_verification_per_ip: 20 in Span::hours(1);
    ResentVerificationPerAddress resent_verification_per_address: 3 in Span::hours(24);
    WrongCodePerCounter wrong_code_per_counter:
        5 in Span::minutes(5), 10 in Span::minutes(15), 20 in Span::hours(24);
    RefreshPerSession refresh_per_session: 10 in Span::minutes(1);
    /// Resets that also clear the limits on codes.
    ForgivenCodesPerAccount forgiven_codes_per_account: 1 in Span::hours(24);
    CodeMailPerCounter code_mail_per_counter: 10 in Span::hours(1);
    /// Mails caused by registering an address that already has an account.
    RegistrationMailPerAddress registration_mail_per_address: 10 in Span::hours(1);
}
