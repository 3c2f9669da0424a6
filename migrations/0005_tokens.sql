-- The keys that sign access tokens. Each signs until the next one's signs_from.
CREATE TABLE signing_keys (
    generation     BIGINT NOT NULL PRIMARY KEY,
    public_key     TEXT   NOT NULL,
    private_sealed TEXT   NOT NULL,
    signs_from     BIGINT NOT NULL
);

-- Replaced tokens are kept as long as their session, because using one again reveals a theft.
CREATE TABLE refresh_tokens (
    tenant_id    TEXT NOT NULL,
    token_hash   TEXT NOT NULL,
    session_id   TEXT NOT NULL,
    -- A keyed hash of the browser family and network that it was issued to.
    binding_hash TEXT NOT NULL,
    -- Together with the token itself, this yields its successor.
    salt         TEXT NOT NULL,
    replaced_at  BIGINT,
    PRIMARY KEY (tenant_id, token_hash),
    FOREIGN KEY (tenant_id, session_id) REFERENCES sessions (tenant_id, id) ON DELETE CASCADE
);
CREATE INDEX refresh_tokens_by_session ON refresh_tokens (tenant_id, session_id);

-- The hash of the cookie that guarded apps see.
ALTER TABLE sessions ADD COLUMN guard_hash TEXT;
-- Older sessions have none, and would be sent back and forth between an app and the sign-in page.
UPDATE sessions SET ended_at = last_seen_at WHERE ended_at IS NULL;
CREATE UNIQUE INDEX sessions_by_guard ON sessions (tenant_id, guard_hash);

ALTER TABLE accounts ADD COLUMN plan TEXT NOT NULL DEFAULT 'FREE';
