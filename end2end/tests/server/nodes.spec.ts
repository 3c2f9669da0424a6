import { Api, type Tokens } from "../../support/api.ts";
import { Client, type Reply } from "../../support/client.ts";
import { expect } from "../../support/fixtures.ts";
import type { Mailbox } from "../../support/mailbox.ts";
import { test } from "../../support/nodes.ts";
import { ANN, PASSWORD } from "../../support/person.ts";
import { newPostgresDatabase, type Pforte, psql } from "../../support/pforte.ts";
import { PgBouncer, type PoolMode, poolsPreparedStatements } from "../../support/pgbouncer.ts";

const ROUTES: [string, PoolMode?][] = [
  ["on one PostgreSQL"],
  ["through PgBouncer in session mode", "session"],
  ["through PgBouncer in transaction mode", "transaction"],
];

const HELD_LOCKS = `SELECT COUNT(*) FROM pg_locks JOIN pg_database d ON d.oid = database
  WHERE locktype = 'advisory' AND datname = current_database()`;

/** The statuses, of replies that must have come from both nodes. */
function fromBoth(...replies: Reply[]): number[] {
  expect(new Set(replies.map((reply) => reply.headers["x-node"])).size).toBe(2);
  return replies.map((reply) => reply.status);
}

/** Caddy takes the nodes in turn. */
async function onEach(send: () => Promise<Reply>): Promise<number[]> {
  return fromBoth(await send(), await send());
}

async function atOnce(count: number, send: (n: number) => Promise<Reply>): Promise<number[]> {
  const replies = await Promise.all(Array.from({ length: count }, (_, n) => send(n)));
  return fromBoth(...replies).toSorted();
}

async function signInByForm(front: Pforte, mailbox: Mailbox): Promise<Client> {
  const browser = new Client(front);
  const begun = await browser.post("/api/sign-in", { email: ANN, password: PASSWORD });
  const { code } = await mailbox.take("Your login code");
  fromBoth(begun, await browser.post("/api/enter-code", { code }));
  return browser;
}

async function signInByApi(api: Api, mailbox: Mailbox): Promise<Tokens> {
  const begun = await api.send("POST /v1/auth/login", { email: ANN, password: PASSWORD });
  const ended = await api.send("POST /v1/auth/2fa/verify", {
    flowToken: JSON.parse(begun.text).flowToken,
    otp: (await mailbox.take("Your login code")).code,
  });
  expect(fromBoth(begun, ended)).toEqual([200, 200]);
  return JSON.parse(ended.text);
}

for (const [route, poolMode] of ROUTES) {
  test(`two nodes behind Caddy act as one, ${route}`, async ({ startNodes, keep, mailbox }) => {
    test.skip(poolMode === "transaction" && !poolsPreparedStatements(), "needs PgBouncer 1.21");
    const database = newPostgresDatabase();
    const { nodes, front } = await startNodes({
      DATABASE_URL: poolMode ? await keep(new PgBouncer()).open(database, poolMode) : database,
      ADMIN_EMAIL: "owner@example.com",
      ADMIN_PASSWORD: PASSWORD,
    });
    const api = new Api(front, mailbox);

    await test.step("started at once on an empty database, they set it up once", async () => {
      for (const table of ["tenants", "sites", "accounts"])
        expect(psql(database, `SELECT COUNT(*) FROM ${table}`), table).toBe("1");
      const keys = (node: Pforte) => new Api(node, mailbox).ok("GET /.well-known/jwks.json");
      expect(await keys(nodes[0])).toEqual(await keys(nodes[1]));
      // A lock that is left on a pooled connection would hold up the next start.
      await expect.poll(() => psql(database, HELD_LOCKS)).toBe("0");
    });

    await test.step("a sign-in begun on one ends on the other, and is revoked on both", async () => {
      await api.register();
      const browser = await signInByForm(front, mailbox);
      const tokens = await signInByApi(api, mailbox);
      const app = api.as(tokens);
      expect(await onEach(() => browser.get("/v1/auth/me"))).toEqual([200, 200]);
      expect(await onEach(() => app.send("GET /v1/auth/me"))).toEqual([200, 200]);

      await app.ok("DELETE /v1/auth/sessions");
      expect(await onEach(() => browser.get("/v1/auth/me"))).toEqual([401, 401]);
      await app.ok("POST /v1/auth/logout");
      expect(await onEach(() => app.send("GET /v1/auth/me"))).toEqual([401, 401]);
      const { refreshToken } = tokens;
      const refresh = () => api.send("POST /v1/auth/refresh", { refreshToken });
      expect(await onEach(refresh)).toEqual([401, 401]);
    });

    await test.step("parallel requests to both share one limit", async () => {
      const from = (ip: string) => new Api(front, mailbox, { "x-forwarded-for": ip });
      const register = (n: number) =>
        from("192.0.2.1").send("POST /v1/auth/register", {
          email: `newcomer${n}@example.com`,
          password: PASSWORD,
        });
      expect(await atOnce(8, register)).toEqual([200, 200, 200, 200, 200, 429, 429, 429]);
      const guess = (n: number) =>
        from(`198.51.100.${n}`).send("POST /v1/auth/login", { email: ANN, password: `guess ${n}` });
      expect(await atOnce(8, guess)).toEqual([401, 401, 401, 423, 423, 423, 423, 423]);
    });
  });
}
