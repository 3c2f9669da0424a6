import { once } from "node:events";
import { createServer, type IncomingHttpHeaders } from "node:http";
import { Client } from "../../support/client.ts";
import { test as base, expect } from "../../support/fixtures.ts";
import { ANN } from "../../support/person.ts";
import { freePort } from "../../support/pforte.ts";
import { startProxy } from "../../support/proxies.ts";

const NAME = "Änn O'Neil";

const test = base.extend<{ app: { port: number; requests: IncomingHttpHeaders[] } }>({
  app: async ({}, use) => {
    const app = { port: await freePort(), requests: [] as IncomingHttpHeaders[] };
    const server = createServer((request, response) => {
      app.requests.push(request.headers);
      response.writeHead(200, { "content-type": "text/html", "cache-control": "no-store" });
      response.end('<link rel="icon" href="data:,"><main>The guarded app</main>');
    });
    await once(server.listen(app.port, "127.0.0.1"), "listening");
    await use(app);
    server.close().closeAllConnections();
  },
});

for (const [proxyName, scripts] of [
  ["nginx", true],
  ["caddy", false],
] as const) {
  test.describe(proxyName, () => {
    test.use({ scripts });

    test("guards an app", async ({ installation, newPerson, mailbox, app, expectedErrors }) => {
      expectedErrors.push(/status of 403/);
      const port = await freePort();
      await installation.start({
        APP_URL: `https://login.example.test:${port}`,
        COOKIE_DOMAIN: "example.test",
        TRUSTED_PROXIES: "127.0.0.1",
      });
      const proxy = await startProxy(proxyName, installation.folder, {
        proxy: port,
        pforte: installation.port,
        app: app.port,
      });
      try {
        const guarded = `https://app.example.test:${port}/reports/a%20b?year=2027&tags=a,b`;
        const laptop = await newPerson({ ignoreHTTPSErrors: true });
        // Caddy listens before it has made its certificates.
        await expect(() => laptop.open("/login")).toPass();
        await laptop.join(ANN, NAME);

        const forged = {
          "Remote-User": "forged",
          "Remote-Email": "forged",
          "Remote-Name": "forged",
          "Remote-Groups": "forged",
          Remote_User: "forged",
        };
        const ann = await newPerson({ ignoreHTTPSErrors: true, extraHTTPHeaders: forged });
        await ann.open(guarded);
        await ann.isAt("/login");
        expect(app.requests).toEqual([]);
        await ann.givePassword();
        await ann.giveCode((await mailbox.take("Your login code")).code);
        await expect(ann.page).toHaveURL(guarded);
        await ann.sees("The guarded app");

        const seen = app.requests[0] ?? {};
        expect(seen).toMatchObject({
          "remote-user": expect.stringMatching(/^[0-9a-f-]{36}$/),
          "remote-email": ANN,
          "remote-groups": "user",
        });
        expect(`${Buffer.from(`${seen["remote-name"]}`, "latin1")}`).toBe(NAME);
        await ann.page.setExtraHTTPHeaders({ "Remote-Admin": "forged" });
        await ann.page.reload();
        await ann.page.setExtraHTTPHeaders({});
        expect(JSON.stringify(app.requests)).not.toContain("forged");

        // All that the app could steal opens nothing of Pforte's.
        expect(seen.cookie).toMatch(/^__Secure-pforte_guard=\w+$/);
        const stolen = `${seen.cookie}`.split("=")[1];
        const thief = new Client(installation, {
          cookie: `${seen.cookie}; __Host-pforte_session=${stolen}`,
        });
        expect([
          (await thief.get("/account")).status,
          (await thief.get("/v1/auth/me")).status,
        ]).toEqual([303, 401]);

        await ann.page.context().clearCookies({ name: /guard/ });
        await ann.page.goto(guarded);
        await ann.sees("The guarded app");

        await ann.open("/account");
        await ann.press("Sign out");
        const served = app.requests.length;
        await ann.page.context().addCookies([
          {
            name: "__Secure-pforte_guard",
            value: `${stolen}`,
            domain: ".example.test",
            path: "/",
            secure: true,
          },
        ]);
        await ann.page.goto(guarded);
        await ann.isAt("/login");
        expect(app.requests).toHaveLength(served);
        await ann.page.close();
      } finally {
        proxy.kill("SIGKILL");
      }
    });
  });
}

test("the answer follows host, role and redirect", async ({ installation, mailbox }) => {
  await installation.start({
    APP_URL: "https://login.example.com",
    COOKIE_DOMAIN: "example.com",
    TRUSTED_PROXIES: "127.0.0.1",
  });
  const ann = new Client(installation);
  await ann.join(mailbox);
  const cookie = `__Secure-pforte_guard=${ann.cookies.get("__Secure-pforte_guard")}`;
  const traefik = new Client(installation, {
    "x-forwarded-host": "wiki.example.com",
    "x-forwarded-proto": "https",
    "x-forwarded-uri": "/a?b=c",
  });

  const location =
    "https://login.example.com/login?next=https%3A%2F%2Fwiki.example.com%2Fa%3Fb%3Dc";
  expect(await traefik.get("/v1/forward-auth")).toMatchObject({
    status: 401,
    headers: { location },
  });
  expect(await traefik.get("/v1/forward-auth?redirect=1")).toMatchObject({
    status: 302,
    headers: { location },
  });
  expect((await traefik.get("/v1/forward-auth", { cookie })).headers["remote-name"]).toBe(ANN);

  const cases: [string, Record<string, string>, number][] = [
    ["?role=user", {}, 200],
    ["", { authorization: "Bearer the-apps-own" }, 200],
    ["?role=user&role=admin", {}, 403],
    ["?redirect=1&role=", {}, 403],
    ["?entitlement=export", {}, 403],
    ["", { "x-forwarded-host": "app.other.example:1,wiki.example.com" }, 403],
    ["?redirect=1", { "x-forwarded-host": "example.com.stranger.example" }, 403],
  ];
  for (const [query, headers, status] of cases) {
    expect(
      (await traefik.get(`/v1/forward-auth${query}`, { cookie, ...headers })).status,
      query,
    ).toBe(status);
  }
});
