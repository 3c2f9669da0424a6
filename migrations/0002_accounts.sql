CREATE TABLE accounts (
    tenant_id           TEXT   NOT NULL REFERENCES tenants (id),
    id                  TEXT   NOT NULL,
    state               TEXT   NOT NULL,
    name                TEXT,
    language            TEXT   NOT NULL,
    password_hash       TEXT,
    -- Counts changes of the password itself; a new hash of the same password is none.
    password_generation BIGINT NOT NULL DEFAULT 1,
    must_reset_password BIGINT NOT NULL DEFAULT 0,
    email_codes         BIGINT NOT NULL DEFAULT 1,
    session_seconds     BIGINT,
    valid_until         BIGINT,
    verified_at         BIGINT,
    last_sign_in_at     BIGINT,
    version             BIGINT NOT NULL DEFAULT 1,
    created_at          BIGINT NOT NULL,
    created_by          TEXT,
    updated_at          BIGINT NOT NULL,
    updated_by          TEXT,
    PRIMARY KEY (tenant_id, id)
);

-- Roles and single permissions.
CREATE TABLE account_grants (
    tenant_id  TEXT   NOT NULL,
    account_id TEXT   NOT NULL,
    kind       TEXT   NOT NULL,
    name       TEXT   NOT NULL,
    created_at BIGINT NOT NULL,
    created_by TEXT,
    PRIMARY KEY (tenant_id, account_id, kind, name),
    FOREIGN KEY (tenant_id, account_id) REFERENCES accounts (tenant_id, id) ON DELETE CASCADE
);

CREATE TABLE addresses (
    tenant_id  TEXT   NOT NULL REFERENCES tenants (id),
    id         TEXT   NOT NULL,
    email      TEXT   NOT NULL,
    created_at BIGINT NOT NULL,
    PRIMARY KEY (tenant_id, id),
    UNIQUE (tenant_id, email)
);

-- What uses an address: an account (primary, pending_change) or a contact
-- message (contact_request, contact_confirmation).
CREATE TABLE address_relations (
    tenant_id  TEXT   NOT NULL,
    owner_id   TEXT   NOT NULL,
    kind       TEXT   NOT NULL,
    address_id TEXT   NOT NULL,
    created_at BIGINT NOT NULL,
    PRIMARY KEY (tenant_id, owner_id, kind),
    FOREIGN KEY (tenant_id, address_id) REFERENCES addresses (tenant_id, id)
);
CREATE INDEX address_relations_by_address ON address_relations (tenant_id, address_id);
CREATE UNIQUE INDEX address_relations_one_account ON address_relations (tenant_id, address_id)
    WHERE kind = 'primary';

-- Single-use links sent by mail.
CREATE TABLE links (
    tenant_id  TEXT   NOT NULL REFERENCES tenants (id),
    token_hash TEXT   NOT NULL,
    purpose    TEXT   NOT NULL,
    account_id TEXT,
    -- What the link does; emptied when it is spent.
    payload    TEXT,
    created_at BIGINT NOT NULL,
    expires_at BIGINT NOT NULL,
    spent_at   BIGINT,
    PRIMARY KEY (tenant_id, token_hash),
    FOREIGN KEY (tenant_id, account_id) REFERENCES accounts (tenant_id, id) ON DELETE CASCADE
);
CREATE INDEX links_by_account ON links (tenant_id, account_id);
