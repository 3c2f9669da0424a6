//! `/v1/admin/…`. Each route's first argument is the permit that its core call needs.

mod accounts;
mod devices;
mod imports;
mod invitations;
mod mail;
mod records;
mod sites;
mod standing;
mod templates;
mod tenants;

use std::str::FromStr;

use axum::extract::{FromRequestParts, RawPathParams};
use axum::http::request::Parts;
use pforte_core::Error;
use pforte_core::access::{Needs, Permit, Staff};
use pforte_core::listing::Filters;
use utoipa_axum::router::OpenApiRouter;

use super::extract::SignedIn;
use crate::web::Problem;

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .merge(accounts::routes())
        .merge(standing::routes())
        .merge(invitations::routes())
        .merge(devices::routes())
        .merge(records::routes())
        .merge(tenants::routes())
        .merge(sites::routes())
        .merge(imports::routes())
        .merge(mail::routes())
        .merge(templates::routes())
}

/// An admin, at the tenant that `?tenantId=` names or else their own.
struct Admin(Staff);

impl<S: Sync> FromRequestParts<S> for Admin {
    type Rejection = Problem;

    async fn from_request_parts(request: &mut Parts, state: &S) -> Result<Self, Problem> {
        let SignedIn(call, session) = SignedIn::from_request_parts(request, state).await?;
        let tenant =
            filters(request).text("tenantId").map(|id| id.parse().map_err(|_| Error::NotFound));
        Ok(Self(Staff::new(&call, &session, tenant.transpose()?).await?))
    }
}

/// An admin who holds `P`. It is checked before the id or the body is looked at.
struct Allowed<P>(Permit<P>);

impl<P: Needs, S: Sync> FromRequestParts<S> for Allowed<P> {
    type Rejection = Problem;

    async fn from_request_parts(request: &mut Parts, state: &S) -> Result<Self, Problem> {
        Ok(Self(Admin::from_request_parts(request, state).await?.0.permit()?))
    }
}

/// The `{id}` in a path, or with `N` a later parameter. One that cannot be an id is not found.
struct Named<T, const N: usize = 0>(T);

impl<T: FromStr, const N: usize, S: Send + Sync> FromRequestParts<S> for Named<T, N> {
    type Rejection = Problem;

    async fn from_request_parts(request: &mut Parts, state: &S) -> Result<Self, Problem> {
        let parameters = RawPathParams::from_request_parts(request, state).await.ok();
        let id = parameters.and_then(|all| all.iter().nth(N)?.1.parse().ok());
        Ok(Self(id.ok_or(Error::NotFound)?))
    }
}

struct Query(Filters);

impl<S: Sync> FromRequestParts<S> for Query {
    type Rejection = Problem;

    async fn from_request_parts(request: &mut Parts, _: &S) -> Result<Self, Problem> {
        Ok(Self(filters(request)))
    }
}

fn filters(request: &Parts) -> Filters {
    Filters(
        form_urlencoded::parse(request.uri.query().unwrap_or_default().as_bytes())
            .into_owned()
            .collect(),
    )
}
