use pforte_core::access::can;
use pforte_core::account::admin;
use pforte_core::id::AccountId;
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::accounts::User;
use super::{Allowed, Named};
use crate::api::{Json, Reply};

#[derive(Deserialize, ToSchema)]
pub(super) struct Reason {
    /// For the audit log.
    pub reason: Option<String>,
}

macro_rules! actions {
    ($($(#[$doc:meta])+ $name:ident $path:literal $permission:ident;)+) => {
        pub fn routes() -> OpenApiRouter {
            OpenApiRouter::new()$(.routes(routes!($name)))+
        }

        $(
            $(#[$doc])+
            #[utoipa::path(post, path = $path, request_body = Reason, responses((status = 200, body = User)))]
            async fn $name(
                Allowed(permit): Allowed<can::$permission>,
                Named(id): Named<AccountId>,
                Json(body): Json<Reason>,
            ) -> Reply<Json<User>> {
                Ok(Json(User::new(&permit, admin::$name(&permit, id, body.reason.as_deref()).await?)))
            }
        )+
    };
}

actions! {
    /// Lock it, and end its sessions
    lock "/v1/admin/users/{id}/lock" LockUsers;
    /// Lift a lock, and any wait after wrong guesses
    unlock "/v1/admin/users/{id}/unlock" UnlockUsers;
    /// Remove its authenticator, and end its sessions
    reset_authenticator "/v1/admin/users/{id}/reset-2fa" ResetAuthenticators;
    /// Deactivate it, and end its sessions
    deactivate "/v1/admin/users/{id}/deactivate" DeactivateUsers;
    /// Undo a deactivation or a pending deletion
    activate "/v1/admin/users/{id}/activate" ActivateUsers;
    /// Anonymise it for good
    anonymise "/v1/admin/users/{id}/anonymize" AnonymiseUsers;
}
