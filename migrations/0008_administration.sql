-- Address and name in lower case. Rows from before this column are filled at the next start.
ALTER TABLE accounts ADD COLUMN search_text TEXT;
CREATE INDEX accounts_for_search ON accounts (tenant_id, id, state, plan, search_text);
CREATE INDEX accounts_by_state ON accounts (tenant_id, state, id);
-- An import asks whether any tenant has an id.
CREATE INDEX accounts_by_id ON accounts (id);
CREATE INDEX accounts_unsearchable ON accounts (tenant_id, id) WHERE search_text IS NULL;

-- Unlike one that merely registered, an unverified account from an import is not a stranger's.
ALTER TABLE accounts ADD COLUMN imported BIGINT NOT NULL DEFAULT 0;

-- When it is to be anonymised. A lock or deactivation meanwhile does not put that off.
ALTER TABLE accounts ADD COLUMN delete_at BIGINT;
CREATE INDEX accounts_to_delete ON accounts (tenant_id, delete_at) WHERE delete_at IS NOT NULL;

-- What goes with `plan`: status, dates, overrides and the spending cap.
ALTER TABLE accounts ADD COLUMN subscription TEXT NOT NULL DEFAULT '{}';
ALTER TABLE tenants ADD COLUMN entitlements TEXT NOT NULL DEFAULT '{}';

-- The key of its backup codes' hashes. NULL for codes under the installation's key.
ALTER TABLE authenticators ADD COLUMN backup_key_sealed TEXT;

CREATE TABLE invitations (
    tenant_id  TEXT   NOT NULL,
    id         TEXT   NOT NULL,
    site_id    TEXT   NOT NULL,
    address_id TEXT   NOT NULL,
    role       TEXT,
    language   TEXT   NOT NULL,
    token_hash TEXT   NOT NULL,
    -- open, accepted or revoked.
    state      TEXT   NOT NULL,
    -- Who accepted it.
    account_id TEXT,
    created_at BIGINT NOT NULL,
    created_by TEXT,
    expires_at BIGINT NOT NULL,
    PRIMARY KEY (tenant_id, id),
    UNIQUE (tenant_id, token_hash),
    FOREIGN KEY (tenant_id, site_id) REFERENCES sites (tenant_id, id),
    FOREIGN KEY (tenant_id, address_id) REFERENCES addresses (tenant_id, id)
);
CREATE INDEX invitations_by_address ON invitations (tenant_id, address_id);

CREATE TABLE logos (
    tenant_id  TEXT NOT NULL,
    site_id    TEXT NOT NULL,
    media_type TEXT NOT NULL,
    base64     TEXT NOT NULL,
    PRIMARY KEY (tenant_id, site_id),
    FOREIGN KEY (tenant_id, site_id) REFERENCES sites (tenant_id, id)
);

CREATE TABLE api_keys (
    tenant_id  TEXT   NOT NULL,
    id         TEXT   NOT NULL,
    site_id    TEXT   NOT NULL,
    name       TEXT   NOT NULL,
    token_hash TEXT   NOT NULL,
    -- Its last four characters.
    ending     TEXT   NOT NULL,
    created_at BIGINT NOT NULL,
    created_by TEXT,
    PRIMARY KEY (tenant_id, id),
    UNIQUE (tenant_id, token_hash),
    FOREIGN KEY (tenant_id, site_id) REFERENCES sites (tenant_id, id)
);

-- Money is in millionths of a US dollar.
CREATE TABLE usage_months (
    tenant_id   TEXT   NOT NULL,
    account_id  TEXT   NOT NULL,
    starts_at   BIGINT NOT NULL,
    spent       BIGINT NOT NULL,
    -- The cap that was last reached, and mailed about.
    reached_cap BIGINT,
    PRIMARY KEY (tenant_id, account_id, starts_at),
    FOREIGN KEY (tenant_id, account_id) REFERENCES accounts (tenant_id, id) ON DELETE CASCADE
);

CREATE TABLE usage_reports (
    tenant_id  TEXT   NOT NULL,
    -- Of the site and the idempotency key.
    key_hash   TEXT   NOT NULL,
    account_id TEXT   NOT NULL,
    amount     BIGINT NOT NULL,
    created_at BIGINT NOT NULL,
    PRIMARY KEY (tenant_id, key_hash),
    FOREIGN KEY (tenant_id, account_id) REFERENCES accounts (tenant_id, id) ON DELETE CASCADE
);

-- An uploaded file of accounts, between its preview and its import.
CREATE TABLE uploads (
    tenant_id     TEXT   NOT NULL REFERENCES tenants (id),
    id            TEXT   NOT NULL,
    created_by    TEXT,
    report_sealed TEXT   NOT NULL,
    -- NULL until the import has been started.
    percent       BIGINT,
    updated_at    BIGINT NOT NULL,
    PRIMARY KEY (tenant_id, id)
);
CREATE TABLE upload_files (
    tenant_id      TEXT NOT NULL,
    id             TEXT NOT NULL,
    content_sealed TEXT NOT NULL,
    PRIMARY KEY (tenant_id, id),
    FOREIGN KEY (tenant_id, id) REFERENCES uploads (tenant_id, id) ON DELETE CASCADE
);

CREATE INDEX audit_log_by_action ON audit_log (tenant_id, action, at);
CREATE INDEX audit_log_by_admin ON audit_log (actor_id, at)
    WHERE actor_id IS NOT NULL AND actor_id IS DISTINCT FROM account_id;
CREATE INDEX sessions_online ON sessions (tenant_id, last_seen_at) WHERE ended_at IS NULL;
CREATE INDEX mail_events_by_address ON mail_events (tenant_id, address_id);

-- For purging.
CREATE INDEX sessions_by_expiry ON sessions (tenant_id, expires_at);
CREATE INDEX sign_ins_by_age ON sign_ins (tenant_id, created_at);
CREATE INDEX links_by_expiry ON links (tenant_id, expires_at);
CREATE INDEX mail_events_by_age ON mail_events (tenant_id, created_at);
CREATE INDEX usage_reports_by_age ON usage_reports (tenant_id, created_at);

CREATE INDEX mail_messages_failed ON mail_messages (tenant_id) WHERE state = 'failed';
