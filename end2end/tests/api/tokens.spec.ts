import { randomBytes, randomUUID } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as jose from "jose";
import { Api, type Tokens } from "../../support/api.ts";
import { expect, test } from "../../support/fixtures.ts";
import { ANN, PASSWORD } from "../../support/person.ts";
import { newPostgresDatabase, Pforte, psql } from "../../support/pforte.ts";

const JWKS = "GET /.well-known/jwks.json";
const REFRESH = "POST /v1/auth/refresh";

async function newJwk(): Promise<jose.JWK> {
  return jose.exportJWK((await jose.generateKeyPair("ES256", { extractable: true })).privateKey);
}

/** Returns the id of the key that signed. */
async function verify(api: Api, { accessToken }: Tokens, keys?: jose.JSONWebKeySet) {
  const { issuer, tenantId: audience } = await api.ok("GET /v1/auth/status");
  const keySet = jose.createLocalJWKSet(keys ?? (await api.ok(JWKS)));
  const { protectedHeader } = await jose.jwtVerify(accessToken, keySet, {
    algorithms: ["ES256"],
    issuer,
    audience,
  });
  return protectedHeader.kid;
}

test("jose verifies tokens before, during and after a key roll", async ({ api, pforte }) => {
  const before = await api.join();
  const cached = await api.ok(JWKS);
  const [first, second] = cached.keys;
  expect(Object.keys(first).sort()).toEqual(["alg", "crv", "kid", "kty", "use", "x", "y"]);
  expect(await verify(api, before)).toBe(await jose.calculateJwkThumbprint(first));

  expect(await new Pforte(pforte.folder, {}).run(["keys", "rotate", "signing"])).toBe(0);
  const during = await api.ok(REFRESH, before);
  expect(await verify(api, during, cached)).toBe(second.kid);
  expect(await verify(api, before)).toBe(first.kid);
  await api.as(before).ok("GET /v1/auth/me");

  await pforte.stop("SIGTERM");
  writeFileSync(join(pforte.folder, "policy.toml"), '[lifetimes]\nretired_signing_key = "1s"');
  await pforte.start({ POLICY_FILE: "policy.toml" });
  await expect.poll(async () => (await api.ok(JWKS)).keys[0].kid).toBe(second.kid);
  expect(await verify(api, await api.ok(REFRESH, during))).toBe(second.kid);
  await expect(verify(api, before)).rejects.toThrow("no applicable key");
  expect(await api.as(before).refusal("GET /v1/auth/me")).toBe("401 UNAUTHENTICATED");
});

test("with given keys, a token of another algorithm, key, issuer or tenant, or an expired one, gets 401", async ({
  installation,
  mailbox,
}) => {
  const [current, next] = [{ ...(await newJwk()), kid: "current" }, await newJwk()];
  await installation.start({
    JWT_JWK_CURRENT: JSON.stringify(current),
    JWT_JWK_NEXT: JSON.stringify(next),
  });
  const api = new Api(installation, mailbox);
  const tokens = await api.join();
  expect(await verify(api, tokens)).toBe("current");

  const claims = jose.decodeJwt(tokens.accessToken);
  const now = Math.floor(Date.now() / 1000);
  const sign = (changes: jose.JWTPayload, key: jose.JWK | Uint8Array = current, header = {}) =>
    new jose.SignJWT({ ...claims, ...changes })
      .setProtectedHeader({ alg: "ES256", kid: "current", ...header })
      .sign(key);
  const status = async (accessToken: string) =>
    (await api.as({ accessToken }).send("GET /v1/auth/me")).status;

  const good = [
    sign({}),
    sign({ exp: now - 30 }),
    sign({}, next, { kid: await jose.calculateJwkThumbprint(next) }),
  ];
  for (const token of good) expect(await status(await token)).toBe(200);
  const tenant = randomUUID();
  const bad = {
    unsigned: `${jose.base64url.encode('{"alg":"none","kid":"current"}')}.${tokens.accessToken.split(".")[1]}.`,
    hmac: sign({}, Buffer.from(current.x ?? ""), { alg: "HS256" }),
    key: sign({}, await newJwk()),
    kid: sign({}, current, { kid: "unknown" }),
    issuer: sign({ iss: "https://other.example" }),
    tenant: sign({ aud: tenant, tid: tenant }),
    expired: sign({ exp: now - 121 }),
    refreshToken: tokens.refreshToken,
  };
  for (const [kind, token] of Object.entries(bad))
    expect(await status(await token), kind).toBe(401);

  const mismatched = { JWT_JWK_CURRENT: JSON.stringify({ ...current, d: next.d }) };
  expect(await new Pforte(installation.folder, mismatched).run(["serve"])).toBe(1);
});

test("the encryption key can be rotated, in its file or in the settings", async ({
  api,
  pforte,
}) => {
  let tokens = await api.join();
  const keyFile = join(pforte.folder, "data/encryption.key");
  const rotate = ["keys", "rotate", "encryption"];
  const elsewhere = new Pforte(join(pforte.folder, "data"), {});
  expect(await elsewhere.run(rotate)).toBe(1);
  expect(elsewhere.stderr).toContain("has not run on");
  const original = readFileSync(keyFile, "utf8");
  expect(await new Pforte(pforte.folder, {}).run(rotate)).toBe(0);
  tokens = await api.ok(REFRESH, tokens);
  await pforte.stop("SIGTERM");
  expect(await pforte.run(["serve"], { ENCRYPTION_KEY: original })).toBe(1);

  const [ENCRYPTION_KEY, NEW_ENCRYPTION_KEY] = [
    readFileSync(keyFile, "utf8"),
    randomBytes(32).toString("base64"),
  ];
  expect(await pforte.run(rotate, { ENCRYPTION_KEY })).toBe(1);
  expect(await pforte.run(rotate, { ENCRYPTION_KEY, NEW_ENCRYPTION_KEY })).toBe(0);
  await pforte.start({ ENCRYPTION_KEY: NEW_ENCRYPTION_KEY });
  await api.as(tokens).ok("GET /v1/auth/me");
  await verify(api, await api.ok(REFRESH, tokens));
});

for (const database of ["SQLite", "PostgreSQL"]) {
  test(`parallel refreshes get one successor, and a late reuse ends all, on ${database}`, async ({
    installation,
    mailbox,
    secrets,
  }) => {
    await installation.start(
      database === "PostgreSQL" ? { DATABASE_URL: newPostgresDatabase() } : {},
    );
    const api = new Api(installation, mailbox);
    const [tokens, other] = [await api.join(), await api.signIn()];
    const replies: Tokens[] = await Promise.all(
      Array.from({ length: 20 }, () => api.ok(REFRESH, tokens)),
    );
    secrets.push(
      tokens.deviceToken,
      ...[tokens, ...replies].flatMap((t) => [t.accessToken, t.refreshToken]),
    );
    expect(new Set(replies.map((reply) => reply.refreshToken)).size).toBe(1);
    for (const reply of replies) await api.as(reply).ok("GET /v1/auth/me");

    await expect
      .poll(async () => (await api.send(REFRESH, tokens)).status, { timeout: 30_000 })
      .toBe(401);
    for (const ended of [other, ...replies])
      expect(await api.as(ended).refusal("GET /v1/auth/me")).toBe("401 SESSION_REVOKED");
  });
}

test("a session check costs one query and no write", async ({
  installation,
  mailbox,
  newPerson,
}) => {
  const DATABASE_URL = newPostgresDatabase();
  await installation.start({ DATABASE_URL, COOKIE_DOMAIN: "localhost" });
  const ann = await newPerson();
  await ann.join();
  const { accessToken } = await new Api(installation, mailbox).signIn();
  const cookies = await ann.page.context().cookies();
  const cookie = (name: string) => ({
    cookie: `${name}=${cookies.find((c) => c.name === name)?.value}`,
  });
  const bearer = { authorization: `Bearer ${accessToken}` };
  const checks = [
    ["/v1/auth/me", bearer],
    ["/v1/auth/me", cookie("pforte_session")],
    ["/v1/forward-auth", bearer],
    ["/v1/forward-auth", cookie("pforte_guard")],
  ] as const;

  psql(DATABASE_URL, "CREATE EXTENSION pg_stat_statements");
  const here = "(SELECT oid FROM pg_database WHERE datname = current_database())";
  for (const [path, headers] of checks) {
    psql(DATABASE_URL, `SELECT pg_stat_statements_reset(0, ${here})`);
    for (let count = 0; count < 50; count++) {
      const reply = await fetch(`${installation.url}${path}`, { headers });
      expect(reply.status, await reply.text()).toBe(200);
    }
    // Background work runs a few statements too, but none as often.
    const frequent = `SELECT calls, left(query, 6) FROM pg_stat_statements WHERE dbid = ${here} AND calls > 25`;
    expect(psql(DATABASE_URL, frequent), path).toBe("50|SELECT");
    const sessionWrites = `SELECT count(*) FROM pg_stat_statements WHERE dbid = ${here} AND query ~ '^UPDATE (sessions|devices)'`;
    expect(psql(DATABASE_URL, sessionWrites)).toBe("0");
  }
});

test("the guide's client signs in, and its backend checks the token", async ({
  api,
  pforte,
  mailbox,
}) => {
  const guide = readFileSync(
    join(import.meta.dirname, "../../../docs/protect-your-app.md"),
    "utf8",
  );
  const recipe = (name: string, variant = "") => {
    const source = guide.split(`\`\`\`js\n// ${name}\n`)[1]?.split("```")[0] ?? "";
    // Beside the tests, so that it finds jose.
    const file = test.info().outputPath(`${variant}${name}`);
    writeFileSync(file, source);
    return import(file);
  };
  await api.register();
  const { tenantId } = await api.ok("GET /v1/auth/status");
  Object.assign(process.env, { PFORTE_URL: pforte.url, PFORTE_TENANT_ID: tenantId });
  const [{ Client }, backend] = [await recipe("client.mjs"), await recipe("backend.mjs")];

  const store: Partial<Tokens> = {};
  const client = new Client(pforte.url, store);
  await client.signIn(ANN, PASSWORD, async () => (await mailbox.take("Your login code")).code);
  const { refreshToken, sessionId } = store;
  store.expiresAt = new Date().toISOString();
  expect(await backend.authenticate(await client.authorization())).toMatchObject({
    sid: sessionId,
    roles: ["user"],
  });
  expect(store.refreshToken).not.toBe(refreshToken);
  await client.signIn(ANN, PASSWORD, () => Promise.reject("a trusted device needs no code"));

  await expect(backend.authenticate(undefined)).rejects.toThrow();
  process.env.PFORTE_TENANT_ID = randomUUID();
  const anotherTenants = await recipe("backend.mjs", "other-");
  await expect(anotherTenants.authenticate(await client.authorization())).rejects.toThrow('"aud"');
});
