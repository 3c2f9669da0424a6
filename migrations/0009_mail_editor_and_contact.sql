-- The MJML that `html` was compiled from.
ALTER TABLE mail_templates ADD COLUMN mjml TEXT;

-- What one level changed of one template and its keys, after each save.
CREATE TABLE mail_revisions (
    scope      TEXT   NOT NULL,
    name       TEXT   NOT NULL,
    version    BIGINT NOT NULL,
    tenant_id  TEXT   REFERENCES tenants (id),
    pieces     TEXT   NOT NULL,
    created_at BIGINT NOT NULL,
    created_by TEXT,
    PRIMARY KEY (scope, name, version)
);

-- The id under which Amazon SES knows it.
ALTER TABLE mail_messages ADD COLUMN provider_id TEXT;
-- The W3C `traceparent` of the request that asked for it.
ALTER TABLE mail_events ADD COLUMN trace TEXT;
ALTER TABLE mail_messages ADD COLUMN trace TEXT;

ALTER TABLE tenants ADD COLUMN contact_email TEXT;

-- The address of this and the next is in address_relations.
CREATE TABLE contact_messages (
    tenant_id  TEXT   NOT NULL,
    id         TEXT   NOT NULL,
    site_id    TEXT   NOT NULL,
    name       TEXT   NOT NULL,
    message    TEXT   NOT NULL,
    created_at BIGINT NOT NULL,
    PRIMARY KEY (tenant_id, id),
    FOREIGN KEY (tenant_id, site_id) REFERENCES sites (tenant_id, id)
);

CREATE TABLE consents (
    tenant_id    TEXT   NOT NULL,
    id           TEXT   NOT NULL,
    site_id      TEXT   NOT NULL,
    token_hash   TEXT   NOT NULL,
    -- pending, confirmed or cancelled. A pending one has expired once expires_at has passed.
    state        TEXT   NOT NULL,
    requested_at BIGINT NOT NULL,
    expires_at   BIGINT NOT NULL,
    confirmed_at BIGINT,
    cancelled_at BIGINT,
    PRIMARY KEY (tenant_id, id),
    UNIQUE (tenant_id, token_hash),
    FOREIGN KEY (tenant_id, site_id) REFERENCES sites (tenant_id, id)
);
