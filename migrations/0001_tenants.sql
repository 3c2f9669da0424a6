-- Every migration runs unchanged on SQLite and PostgreSQL, so columns are TEXT or BIGINT:
-- ids are UUIDs, times are Unix milliseconds, flags are 0 or 1, structured values are JSON.
-- Tenant data is keyed by (tenant_id, id), so no row can refer to another tenant's.

-- Working keys, sealed with the master key (ENCRYPTION_KEY).
CREATE TABLE secret_keys (
    purpose    TEXT   NOT NULL,
    generation BIGINT NOT NULL,
    sealed     TEXT   NOT NULL,
    created_at BIGINT NOT NULL,
    PRIMARY KEY (purpose, generation)
);

CREATE TABLE tenants (
    id         TEXT   NOT NULL PRIMARY KEY,
    name       TEXT   NOT NULL,
    is_agency  BIGINT NOT NULL DEFAULT 0,
    -- The parts of the policy that this tenant changes.
    policy     TEXT   NOT NULL DEFAULT '{}',
    version    BIGINT NOT NULL DEFAULT 1,
    created_at BIGINT NOT NULL,
    created_by TEXT,
    updated_at BIGINT NOT NULL,
    updated_by TEXT
);
CREATE UNIQUE INDEX tenants_one_agency ON tenants (is_agency) WHERE is_agency = 1;

CREATE TABLE sites (
    tenant_id       TEXT   NOT NULL REFERENCES tenants (id),
    id              TEXT   NOT NULL,
    -- The site at APP_URL, which also answers unknown hosts.
    is_first        BIGINT NOT NULL DEFAULT 0,
    url             TEXT   NOT NULL UNIQUE,
    name            TEXT   NOT NULL,
    logo_url        TEXT,
    accent          TEXT   NOT NULL,
    language        TEXT   NOT NULL,
    sender_name     TEXT,
    sender_email    TEXT,
    cookie_domain   TEXT,
    allowed_origins TEXT   NOT NULL DEFAULT '[]',
    return_urls     TEXT   NOT NULL DEFAULT '[]',
    version         BIGINT NOT NULL DEFAULT 1,
    created_at      BIGINT NOT NULL,
    created_by      TEXT,
    updated_at      BIGINT NOT NULL,
    updated_by      TEXT,
    PRIMARY KEY (tenant_id, id)
);
CREATE UNIQUE INDEX sites_one_first ON sites (is_first) WHERE is_first = 1;

CREATE TABLE audit_log (
    tenant_id   TEXT   NOT NULL REFERENCES tenants (id),
    id          TEXT   NOT NULL,
    at          BIGINT NOT NULL,
    action      TEXT   NOT NULL,
    -- No foreign key: agency staff act in other tenants.
    actor_id    TEXT,
    -- The account that the event concerns.
    account_id  TEXT,
    target_kind TEXT,
    target_id   TEXT,
    ip          TEXT,
    user_agent  TEXT,
    details     TEXT   NOT NULL,
    PRIMARY KEY (tenant_id, id)
);
CREATE INDEX audit_log_by_time ON audit_log (tenant_id, at);
CREATE INDEX audit_log_by_account ON audit_log (tenant_id, account_id, at);

CREATE TABLE rate_limits (
    tenant_id TEXT   NOT NULL REFERENCES tenants (id),
    -- A keyed hash of the limit's name, its window and whom it counts.
    key_hash  TEXT   NOT NULL,
    hits      BIGINT NOT NULL,
    resets_at BIGINT NOT NULL,
    PRIMARY KEY (tenant_id, key_hash)
);
