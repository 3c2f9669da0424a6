-- One row for each account that a browser or app has signed in to. The rows of one
-- browser share a token.
CREATE TABLE devices (
    tenant_id         TEXT   NOT NULL,
    id                TEXT   NOT NULL,
    account_id        TEXT   NOT NULL,
    token_hash        TEXT   NOT NULL,
    name              TEXT,
    trusted_at        BIGINT,
    bound_at          BIGINT,
    blocked_at        BIGINT,
    -- When its last session ends, or ended. Trust outlasts that by the policy's margin.
    last_session_end  BIGINT NOT NULL,
    ip                TEXT   NOT NULL,
    user_agent        TEXT   NOT NULL,
    place             TEXT,
    created_at        BIGINT NOT NULL,
    last_seen_at      BIGINT NOT NULL,
    PRIMARY KEY (tenant_id, id),
    UNIQUE (tenant_id, token_hash, account_id),
    FOREIGN KEY (tenant_id, account_id) REFERENCES accounts (tenant_id, id) ON DELETE CASCADE
);
CREATE INDEX devices_by_account ON devices (tenant_id, account_id);

-- One row for each attempt that got past its first proof. Finished rows are the account's history.
CREATE TABLE sign_ins (
    tenant_id         TEXT   NOT NULL,
    id                TEXT   NOT NULL,
    account_id        TEXT   NOT NULL,
    site_id           TEXT   NOT NULL,
    token_hash        TEXT   NOT NULL,
    -- The step that it waits for, or how it ended.
    state             TEXT   NOT NULL,
    proofs            TEXT   NOT NULL,
    -- What the user asked for on the way: staying signed in, trusting the device.
    wishes            TEXT   NOT NULL,
    password_typed_at BIGINT,
    wrong_codes       BIGINT NOT NULL DEFAULT 0,
    browser_hash      TEXT,
    device_token_hash TEXT,
    risk              TEXT,
    ip                TEXT   NOT NULL,
    user_agent        TEXT   NOT NULL,
    place             TEXT,
    created_at        BIGINT NOT NULL,
    expires_at        BIGINT NOT NULL,
    PRIMARY KEY (tenant_id, id),
    UNIQUE (tenant_id, token_hash),
    FOREIGN KEY (tenant_id, account_id) REFERENCES accounts (tenant_id, id) ON DELETE CASCADE,
    FOREIGN KEY (tenant_id, site_id) REFERENCES sites (tenant_id, id)
);
CREATE INDEX sign_ins_by_account ON sign_ins (tenant_id, account_id, state, created_at);

CREATE TABLE sign_in_codes (
    tenant_id  TEXT   NOT NULL,
    sign_in_id TEXT   NOT NULL,
    code_hash  TEXT   NOT NULL,
    expires_at BIGINT NOT NULL,
    PRIMARY KEY (tenant_id, sign_in_id, code_hash),
    FOREIGN KEY (tenant_id, sign_in_id) REFERENCES sign_ins (tenant_id, id) ON DELETE CASCADE
);

CREATE TABLE sessions (
    tenant_id         TEXT   NOT NULL,
    id                TEXT   NOT NULL,
    account_id        TEXT   NOT NULL,
    device_id         TEXT   NOT NULL,
    site_id           TEXT   NOT NULL,
    -- NULL when the session is not held in a cookie.
    cookie_hash       TEXT,
    proofs            TEXT   NOT NULL,
    password_typed_at BIGINT,
    ip                TEXT   NOT NULL,
    user_agent        TEXT   NOT NULL,
    place             TEXT,
    created_at        BIGINT NOT NULL,
    last_seen_at      BIGINT NOT NULL,
    expires_at        BIGINT NOT NULL,
    ended_at          BIGINT,
    PRIMARY KEY (tenant_id, id),
    UNIQUE (tenant_id, cookie_hash),
    FOREIGN KEY (tenant_id, account_id) REFERENCES accounts (tenant_id, id) ON DELETE CASCADE,
    FOREIGN KEY (tenant_id, device_id) REFERENCES devices (tenant_id, id) ON DELETE CASCADE,
    FOREIGN KEY (tenant_id, site_id) REFERENCES sites (tenant_id, id)
);
CREATE INDEX sessions_by_account ON sessions (tenant_id, account_id);
CREATE INDEX sessions_by_device ON sessions (tenant_id, device_id);

CREATE TABLE authenticators (
    tenant_id      TEXT   NOT NULL,
    account_id     TEXT   NOT NULL,
    secret_sealed  TEXT   NOT NULL,
    -- The last accepted time step, so that a code works once.
    last_time_step BIGINT NOT NULL,
    created_at     BIGINT NOT NULL,
    PRIMARY KEY (tenant_id, account_id),
    FOREIGN KEY (tenant_id, account_id) REFERENCES accounts (tenant_id, id) ON DELETE CASCADE
);
