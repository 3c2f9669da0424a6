//! What the OpenAPI description says beyond the routes' own annotations.

use serde_json::{Value, json};
use utoipa::OpenApi;

use crate::web::Details;

#[derive(OpenApi)]
#[openapi(
    info(
        title = "Pforte",
        description = "Bodies are JSON of at most 64 KiB. Times are RFC 3339. The request's host \
            picks the site, and with it the tenant.\n\n\
            Send the access token as `Authorization: Bearer`. Every error is a `Problem`; a 429 or \
            503 has a `Retry-After` header.",
    ),
    tags((name = "Registration"), (name = "Sign-in"), (name = "Passwords"), (name = "Authenticator"), (name = "Account"), (name = "Sessions and devices"), (name = "Proxies"), (name = "Service")),
    components(schemas(Details)),
)]
struct Outline;

pub fn outline() -> utoipa::openapi::OpenApi {
    Outline::openapi()
}

const ACCOUNT_UNUSABLE: &str =
    "`ACCOUNT_DEACTIVATED`, `LICENCE_EXPIRED`, `PASSWORD_RESET_REQUIRED`";

/// Adds the errors that follow from a route's kind, and gives every error its body.
pub fn completed(generated: &utoipa::openapi::OpenApi) -> Value {
    let mut description = json!(generated);
    description["components"]["securitySchemes"] = json!({
        "bearer": { "type": "http", "scheme": "bearer", "bearerFormat": "JWT" },
        "cookie": {
            "type": "apiKey", "in": "cookie", "name": "pforte_session",
            "description": "The pages' session. Over https its name is `__Host-pforte_session`.",
        },
    });
    for (path, methods) in description["paths"].as_object_mut().into_iter().flatten() {
        for (method, operation) in methods.as_object_mut().into_iter().flatten() {
            let (has_body, needs_session) =
                (operation["requestBody"].is_object(), operation["security"].is_array());
            let implied = [
                (has_body, "400", "`VALIDATION_FAILED`"),
                (needs_session, "401", "`UNAUTHENTICATED`, `SESSION_REVOKED`"),
                (needs_session, "403", ACCOUNT_UNUSABLE),
                (method != "get", "403", "`FORBIDDEN` from an origin that the site does not allow"),
                (has_body, "413", "`TOO_LARGE`"),
                (needs_session, "423", "`ACCOUNT_LOCKED_PERMANENT`"),
                (path.starts_with("/v1"), "503", "`UNAVAILABLE`"),
            ];
            let replies = &mut operation["responses"];
            for (_, status, codes) in implied.into_iter().filter(|(applies, ..)| *applies) {
                let own = replies[status]["description"].as_str().map(|own| format!("{own}, "));
                replies[status]["description"] = json!(own.unwrap_or_default() + codes);
            }
            let problem = json!({ "application/problem+json": { "schema": { "$ref": "#/components/schemas/Problem" } } });
            let errors = replies
                .as_object_mut()
                .into_iter()
                .flatten()
                .filter(|(status, _)| status.as_str() >= "400");
            errors.for_each(|(_, reply)| reply["content"] = problem.clone());
        }
    }
    description
}
