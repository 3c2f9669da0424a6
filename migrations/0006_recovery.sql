-- A secret that has been shown but not yet confirmed. It belongs to one browser or session, so
-- that whoever saw it there cannot wait for the owner to confirm it elsewhere.
CREATE TABLE authenticator_drafts (
    tenant_id     TEXT   NOT NULL,
    account_id    TEXT   NOT NULL,
    holder_id     TEXT   NOT NULL,
    secret_sealed TEXT   NOT NULL,
    expires_at    BIGINT NOT NULL,
    PRIMARY KEY (tenant_id, account_id, holder_id),
    FOREIGN KEY (tenant_id, account_id) REFERENCES accounts (tenant_id, id) ON DELETE CASCADE
);

CREATE TABLE backup_codes (
    tenant_id  TEXT NOT NULL,
    account_id TEXT NOT NULL,
    code_hash  TEXT NOT NULL,
    PRIMARY KEY (tenant_id, account_id, code_hash),
    FOREIGN KEY (tenant_id, account_id) REFERENCES authenticators (tenant_id, account_id) ON DELETE CASCADE
);

-- Wrong guesses in a row. Both keys are keyed hashes; the address need not have an account.
CREATE TABLE streaks (
    tenant_id    TEXT   NOT NULL REFERENCES tenants (id),
    address_hash TEXT   NOT NULL,
    counter_hash TEXT   NOT NULL,
    failures     BIGINT NOT NULL,
    last_at      BIGINT NOT NULL,
    PRIMARY KEY (tenant_id, address_hash, counter_hash)
);

-- A short code that can be typed in place of following the link.
ALTER TABLE links ADD COLUMN code_hash TEXT;
ALTER TABLE links ADD COLUMN wrong_codes BIGINT NOT NULL DEFAULT 0;

-- Set for the first owner until their authenticator is, since mail may not work yet.
ALTER TABLE accounts ADD COLUMN mailbox_waived BIGINT NOT NULL DEFAULT 0;

ALTER TABLE sites ADD COLUMN captcha_site_key TEXT;
ALTER TABLE sites ADD COLUMN captcha_secret_sealed TEXT;
