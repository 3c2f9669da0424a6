//! The mail queue, and what came in through the contact form.

use axum::http::StatusCode;
use pforte_core::access::can;
use pforte_core::contact::{self, Consent, ContactMessage};
use pforte_core::id::{ContactId, MailId};
use pforte_core::mail::queue::{self, Entry};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::{Allowed, Named, Query};
use crate::api::{Json, List, Reply};

type Postmaster = Allowed<can::ManageMail>;

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(list_messages))
        .routes(routes!(retry_message))
        .routes(routes!(list_contact_messages))
        .routes(routes!(delete_contact_message))
        .routes(routes!(list_consents))
        .routes(routes!(get_contact_address, set_contact_address))
}

/// List outgoing mail
#[utoipa::path(get, path = "/v1/admin/messages", params(("state" = Option<String>, Query), ("recipient" = Option<String>, Query)),
    responses((status = 200, body = List<Entry>, description = "Newest first, without subject or body")))]
async fn list_messages(
    Allowed(permit): Postmaster,
    Query(filters): Query,
) -> Reply<Json<List<Entry>>> {
    Ok(List::page(queue::list(&permit, &filters).await?))
}

/// Try a failed or unrenderable mail again
#[utoipa::path(post, path = "/v1/admin/messages/{id}/retry", responses((status = 204)))]
async fn retry_message(Allowed(permit): Postmaster, Named(id): Named<MailId>) -> Reply<StatusCode> {
    queue::retry(&permit, id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// List the contact form's messages
#[utoipa::path(get, path = "/v1/admin/contact-messages", responses((status = 200, body = List<ContactMessage>, description = "Newest first")))]
async fn list_contact_messages(
    Allowed(permit): Postmaster,
    Query(filters): Query,
) -> Reply<Json<List<ContactMessage>>> {
    Ok(List::page(contact::inbox(&permit, &filters).await?))
}

/// Delete one of them
#[utoipa::path(delete, path = "/v1/admin/contact-messages/{id}", responses((status = 204)))]
async fn delete_contact_message(
    Allowed(permit): Postmaster,
    Named(id): Named<ContactId>,
) -> Reply<StatusCode> {
    contact::delete(&permit, id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// List consents
#[utoipa::path(get, path = "/v1/admin/consents", params(("state" = Option<String>, Query)),
    responses((status = 200, body = List<Consent>, description = "Newest first")))]
async fn list_consents(
    Allowed(permit): Postmaster,
    Query(filters): Query,
) -> Reply<Json<List<Consent>>> {
    Ok(List::page(contact::consents(&permit, &filters).await?))
}

#[derive(Serialize, Deserialize, ToSchema)]
struct ContactAddress {
    /// Without one, the first admin is told of new messages.
    email: Option<String>,
}

/// See who is told of new contact messages
#[utoipa::path(get, path = "/v1/admin/contact-address", responses((status = 200, body = ContactAddress)))]
async fn get_contact_address(Allowed(permit): Postmaster) -> Reply<Json<ContactAddress>> {
    Ok(Json(ContactAddress {
        email: contact::contact_address(&permit).await?.map(|email| email.readable()),
    }))
}

/// Change that
#[utoipa::path(post, path = "/v1/admin/contact-address", request_body = ContactAddress, responses((status = 200, body = ContactAddress)))]
async fn set_contact_address(
    Allowed(permit): Postmaster,
    Json(body): Json<ContactAddress>,
) -> Reply<Json<ContactAddress>> {
    let email = contact::set_contact_address(&permit, &body.email.unwrap_or_default()).await?;
    Ok(Json(ContactAddress { email: email.map(|email| email.readable()) }))
}
