-- In templates and keys, `scope` is 'system', a tenant's id or a site's id.
-- An upgrade refreshes only the system rows that nobody has edited.
CREATE TABLE mail_templates (
    scope      TEXT   NOT NULL,
    name       TEXT   NOT NULL,
    tenant_id  TEXT   REFERENCES tenants (id),
    html       TEXT   NOT NULL,
    plain      TEXT   NOT NULL,
    edited     BIGINT NOT NULL DEFAULT 1,
    version    BIGINT NOT NULL DEFAULT 1,
    created_at BIGINT NOT NULL,
    created_by TEXT,
    updated_at BIGINT NOT NULL,
    updated_by TEXT,
    PRIMARY KEY (scope, name)
);

CREATE TABLE mail_keys (
    scope      TEXT   NOT NULL,
    language   TEXT   NOT NULL,
    name       TEXT   NOT NULL,
    tenant_id  TEXT   REFERENCES tenants (id),
    wording    TEXT   NOT NULL,
    edited     BIGINT NOT NULL DEFAULT 1,
    version    BIGINT NOT NULL DEFAULT 1,
    created_at BIGINT NOT NULL,
    created_by TEXT,
    updated_at BIGINT NOT NULL,
    updated_by TEXT,
    PRIMARY KEY (scope, language, name)
);

-- A mail that a change asked for, committed with that change.
CREATE TABLE mail_events (
    tenant_id     TEXT   NOT NULL,
    id            TEXT   NOT NULL,
    site_id       TEXT   NOT NULL,
    address_id    TEXT   NOT NULL,
    account_id    TEXT,
    kind          TEXT   NOT NULL,
    language      TEXT   NOT NULL,
    -- Emptied once the event is prepared or has expired.
    values_sealed TEXT,
    -- Lower goes first.
    priority      BIGINT NOT NULL,
    state         TEXT   NOT NULL,
    -- Why it could not be rendered.
    problem       TEXT,
    created_at    BIGINT NOT NULL,
    due_at        BIGINT NOT NULL,
    expires_at    BIGINT,
    PRIMARY KEY (tenant_id, id),
    FOREIGN KEY (tenant_id, site_id) REFERENCES sites (tenant_id, id),
    FOREIGN KEY (tenant_id, address_id) REFERENCES addresses (tenant_id, id),
    FOREIGN KEY (tenant_id, account_id) REFERENCES accounts (tenant_id, id) ON DELETE CASCADE
);
CREATE INDEX mail_events_waiting ON mail_events (priority, due_at) WHERE state = 'waiting';
CREATE INDEX mail_events_by_account ON mail_events (tenant_id, account_id);

-- The one message of an event, under the event's id.
CREATE TABLE mail_messages (
    tenant_id      TEXT   NOT NULL,
    id             TEXT   NOT NULL,
    -- Envelope, headers and body; emptied once the message is sent or has expired.
    content_sealed TEXT,
    priority       BIGINT NOT NULL,
    state          TEXT   NOT NULL,
    refusals       BIGINT NOT NULL DEFAULT 0,
    problem        TEXT,
    -- A worker that claims the message puts its lease here and moves due_at to the lease's end.
    lease_id       TEXT,
    created_at     BIGINT NOT NULL,
    due_at         BIGINT NOT NULL,
    expires_at     BIGINT,
    sent_at        BIGINT,
    PRIMARY KEY (tenant_id, id),
    FOREIGN KEY (tenant_id, id) REFERENCES mail_events (tenant_id, id) ON DELETE CASCADE
);
CREATE INDEX mail_messages_waiting ON mail_messages (priority, due_at) WHERE state = 'waiting';
