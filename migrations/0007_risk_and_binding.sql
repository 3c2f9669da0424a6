ALTER TABLE sign_ins ADD COLUMN through_vpn BIGINT NOT NULL DEFAULT 0;
-- Repeats the level in `risk`, for counting and filtering.
ALTER TABLE sign_ins ADD COLUMN risk_level TEXT NOT NULL DEFAULT 'low';
-- The mailbox proof that was asked for, and why.
ALTER TABLE sign_ins ADD COLUMN challenge TEXT;
CREATE INDEX sign_ins_risky ON sign_ins (tenant_id, created_at) WHERE risk_level <> 'low';
CREATE INDEX sign_ins_waiting ON sign_ins (tenant_id, expires_at) WHERE state = 'approval';

ALTER TABLE sessions ADD COLUMN sign_in_id TEXT;

-- Whether the account's holder may lift the block, or only an admin.
ALTER TABLE devices ADD COLUMN blocked_by_admin BIGINT NOT NULL DEFAULT 0;
CREATE INDEX devices_blocked ON devices (tenant_id, blocked_at) WHERE blocked_at IS NOT NULL;

-- The re-binding of a whole tenant that has begun and not finished.
CREATE TABLE rebind_runs (
    tenant_id  TEXT   NOT NULL PRIMARY KEY REFERENCES tenants (id),
    id         TEXT   NOT NULL,
    started_at BIGINT NOT NULL
);
-- NULL, 'due' or 'done'.
ALTER TABLE accounts ADD COLUMN rebinding TEXT;
-- The run that marked it, so that a run which is taken up again marks nobody twice.
ALTER TABLE accounts ADD COLUMN rebind_run TEXT;
CREATE INDEX accounts_rebinding ON accounts (tenant_id, rebinding) WHERE rebinding IS NOT NULL;

-- The account that a mail to an admin speaks of, so that the mail can be erased with it.
ALTER TABLE mail_events ADD COLUMN about_id TEXT;
CREATE INDEX mail_events_about ON mail_events (about_id) WHERE about_id IS NOT NULL;

CREATE INDEX account_grants_by_name ON account_grants (tenant_id, kind, name);
