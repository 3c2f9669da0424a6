//! Ids of stored records: one type each, so that they cannot be mixed up.

use uuid::Uuid;

use crate::Core;
use crate::database::text_column;

macro_rules! ids {
    ($($name:ident),+) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[derive(serde::Serialize, serde::Deserialize, utoipa::ToSchema)]
        #[schema(value_type = String)]
        #[serde(into = "String", try_from = "String")]
        pub struct $name(Uuid);

        impl From<Uuid> for $name {
            fn from(id: Uuid) -> Self {
                Self(id)
            }
        }

        impl From<$name> for String {
            fn from(id: $name) -> Self {
                id.to_string()
            }
        }

        impl TryFrom<String> for $name {
            type Error = uuid::Error;

            fn try_from(text: String) -> Result<Self, uuid::Error> {
                text.parse()
            }
        }

        impl std::str::FromStr for $name {
            type Err = uuid::Error;

            fn from_str(text: &str) -> Result<Self, uuid::Error> {
                text.parse().map(Self)
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }

        text_column!($name);
    )+};
}

ids!(
    AccountId,
    AddressId,
    ApiKeyId,
    AuditId,
    ConsentId,
    ContactId,
    InvitationId,
    DeviceId,
    LeaseId,
    MailId,
    RequestId,
    RunId,
    SessionId,
    SignInId,
    SiteId,
    TenantId,
    UploadId
);

impl Core {
    /// Ids begin with the time, so new rows land together in an index.
    pub fn new_id<Id: From<Uuid>>(&self) -> Id {
        let millis = self.now().millis().unsigned_abs();
        uuid::Builder::from_unix_timestamp_millis(millis, &self.random().bytes()).into_uuid().into()
    }
}
