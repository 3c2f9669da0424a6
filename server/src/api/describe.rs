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
    tags((name = "Registration"), (name = "Sign-in"), (name = "Passwords"), (name = "Authenticator"), (name = "Account"), (name = "Sessions and devices"), (name = "Plans"), (name = "Privacy"), (name = "Contact"), (name = "Administration"), (name = "Proxies"), (name = "Service")),
    components(schemas(Details)),
)]
struct Outline;

pub fn outline() -> utoipa::openapi::OpenApi {
    Outline::openapi()
}

const ACCOUNT_UNUSABLE: &str =
    "`ACCOUNT_DEACTIVATED`, `LICENCE_EXPIRED`, `PASSWORD_RESET_REQUIRED`";

const ADMIN_REFUSED: &str = "`SYSTEM_USER_ANONYMIZED`, `SYSTEM_USER_ALREADY_ACTIVATED`, `SYSTEM_USER_ALREADY_DEACTIVATED`, `INVITE_REVOKED`, `LINK_INVALID`";
/// The lists that come a page at a time.
const PAGED: [&str; 10] = [
    "list_users",
    "list_invitations",
    "list_tenants",
    "list_online",
    "list_messages",
    "list_contact_messages",
    "list_consents",
    "list_blocked_devices",
    "list_watched_sign_ins",
    "search_audit_log",
];

/// What all admin routes have in common.
fn describe_as_admin(path: &str, operation: &mut Value) {
    let parameter = |name: &str, place: &str, about: &str| json!({ "name": name, "in": place, "required": place == "path", "description": about, "schema": { "type": "string" } });
    let in_path = path.split('/').filter_map(|part| part.strip_prefix('{')?.strip_suffix('}'));
    let mut parameters: Vec<Value> = in_path.map(|name| parameter(name, "path", "")).collect();
    parameters.extend(operation["parameters"].as_array().into_iter().flatten().cloned());
    if PAGED.iter().any(|name| operation["operationId"] == *name) {
        parameters.push(parameter("cursor", "query", "The last page's `nextCursor`"));
        parameters.push(parameter("limit", "query", "From 1 to 200; 50 by default"));
    }
    if path.starts_with("/v1/admin/templates") {
        parameters.push(parameter(
            "level",
            "query",
            "`system`, `tenant` (the default) or a site's id",
        ));
    }
    parameters.push(parameter(
        "tenantId",
        "query",
        "For the agency's staff: the tenant to work on",
    ));
    operation["parameters"] = json!(parameters);
    operation["tags"] = json!(["Administration"]);
    operation["security"] = json!([{ "bearer": [] }]);
}

/// Adds the errors that follow from a route's kind, and gives every error its body.
pub fn completed(generated: &utoipa::openapi::OpenApi) -> Value {
    let mut description = json!(generated);
    description["components"]["securitySchemes"] = json!({
        "bearer": { "type": "http", "scheme": "bearer", "bearerFormat": "JWT" },
        "apiKey": { "type": "http", "scheme": "bearer", "description": "A site's API key." },
        "cookie": {
            "type": "apiKey", "in": "cookie", "name": "pforte_session",
            "description": "The pages' session. Over https its name is `__Host-pforte_session`.",
        },
    });
    for (path, methods) in description["paths"].as_object_mut().into_iter().flatten() {
        for (method, operation) in methods.as_object_mut().into_iter().flatten() {
            let is_admin = path.starts_with("/v1/admin");
            if is_admin {
                describe_as_admin(path, operation);
            }
            let (has_body, needs_session) =
                (operation["requestBody"].is_object(), operation["security"].is_array());
            let implied = [
                (has_body || is_admin, "400", "`VALIDATION_FAILED`"),
                (is_admin && method != "get", "400", ADMIN_REFUSED),
                (
                    is_admin,
                    "403",
                    "`FORBIDDEN` without the permission, `MFA_REQUIRED`, `MFA_SETUP_REQUIRED`",
                ),
                (is_admin, "404", "`NOT_FOUND`"),
                (is_admin && method != "get", "409", "`VERSION_CONFLICT`, `LAST_OWNER`"),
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
            for (_, reply) in replies.as_object_mut().into_iter().flatten() {
                if reply["description"].as_str().is_none_or(str::is_empty) {
                    reply["description"] = json!("Done");
                }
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
