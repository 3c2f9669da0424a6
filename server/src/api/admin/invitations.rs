use axum::http::StatusCode;
use pforte_core::access::can;
use pforte_core::id::InvitationId;
use pforte_core::invitation::{self, Invitation, Invite};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::{Allowed, Named, Query};
use crate::api::{Json, List, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(list_invitations, invite))
        .routes(routes!(resend_invitation))
        .routes(routes!(revoke_invitation))
}

/// List invitations
#[utoipa::path(get, path = "/v1/admin/invitations", params(("state" = Option<String>, Query)),
    responses((status = 200, body = List<Invitation>, description = "Newest first")))]
async fn list_invitations(
    Allowed(permit): Allowed<can::InviteUsers>,
    Query(filters): Query,
) -> Reply<Json<List<Invitation>>> {
    Ok(List::page(invitation::list(&permit, &filters).await?))
}

/// Invite someone
#[utoipa::path(post, path = "/v1/admin/invitations", request_body = Invite, responses((status = 200, body = Invitation)))]
async fn invite(
    Allowed(permit): Allowed<can::InviteUsers>,
    Json(body): Json<Invite>,
) -> Reply<Json<Invitation>> {
    Ok(Json(invitation::invite(&permit, &body).await?))
}

/// Send an invitation again
#[utoipa::path(post, path = "/v1/admin/invitations/{id}/resend", responses((status = 200, body = Invitation)))]
async fn resend_invitation(
    Allowed(permit): Allowed<can::InviteUsers>,
    Named(id): Named<InvitationId>,
) -> Reply<Json<Invitation>> {
    Ok(Json(invitation::resend(&permit, id).await?))
}

/// Revoke an invitation
#[utoipa::path(delete, path = "/v1/admin/invitations/{id}", responses((status = 204)))]
async fn revoke_invitation(
    Allowed(permit): Allowed<can::InviteUsers>,
    Named(id): Named<InvitationId>,
) -> Reply<StatusCode> {
    invitation::revoke(&permit, id).await?;
    Ok(StatusCode::NO_CONTENT)
}
