import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { Client } from "../../support/client.ts";
import { expect, test } from "../../support/fixtures.ts";
import { ANN, PASSWORD } from "../../support/person.ts";

const JSON_PLEASE = { accept: "application/json" };
const CREDENTIALS = { email: ANN, password: PASSWORD };

test("a write from another origin is refused and changes nothing", async ({ pforte, mailbox }) => {
  const ann = new Client(pforte);
  await ann.join(mailbox);
  const foreign: Record<string, string>[] = [
    { origin: "https://stranger.example" },
    { origin: "http://localhost:1" },
    { origin: "null" },
    { referer: "https://stranger.example/page" },
    { "sec-fetch-site": "same-site" },
    { origin: "https://stranger.example", "x-forwarded-host": "stranger.example" },
  ];
  for (const headers of foreign) {
    expect((await ann.post("/api/sign-out", {}, headers)).status, JSON.stringify(headers)).toBe(
      403,
    );
  }
  expect((await ann.get("/api/sign-out")).status).toBe(405);
  expect((await ann.get("/account")).status).toBe(200);
  for (const origin of [pforte.url, pforte.loopback]) {
    expect((await ann.post("/api/sign-out", {}, { origin })).status).toBe(303);
  }
});

test("no input to any form is a 500", async ({ pforte, mailbox }) => {
  const ann = new Client(pforte);
  await ann.join(mailbox);
  const names = [
    "email",
    "password",
    "newPassword",
    "name",
    "code",
    "token",
    "next",
    "device",
    "session",
    "decision",
    "plan",
    "monthlyCapUsd",
    "captchaToken",
    "language",
    "_page",
  ];
  const everyField = (value: string) => names.map((name) => `${name}=${value}`).join("&");
  const bodies = [
    "",
    "&&==&[",
    "email=a&email=b",
    "email[0][a]=b",
    '{"email": 1}',
    Buffer.from([0xff, 0xfe, 0x00]),
    ...["", "%00", "%FF%", "%0D%0Aa:b", "'--", "/%E2%80%A8", "a".repeat(43), "a".repeat(4000)].map(
      everyField,
    ),
  ];
  const actions = [
    "register",
    "confirm-email",
    "confirm-with-new-password",
    "end-other-sessions",
    "resend-link",
    "sign-in",
    "enter-code",
    "resend-code",
    "save-profile",
    "enter-backup-code",
    "forgot-password",
    "reset-by-link",
    "reset-by-code",
    "finish-setup",
    "reauthenticate",
    "change-password",
    "turn-off-authenticator",
    "renew-backup-codes",
    "set-email-codes",
    "end-session",
    "claim-owner",
    "rescue-owner",
    "decide-sign-in",
    "resend-approval",
    "rename-device",
    "trust-device",
    "accept-invitation",
    "choose-plan",
    "set-own-cap",
    "confirm-address",
    "keep-account",
    "remove-device",
    "set-language",
    "sign-out",
    "contact",
    "answer-consent",
  ];
  for (const action of actions) {
    for (const body of bodies) {
      for (const headers of [JSON_PLEASE, { referer: `${pforte.url}/register` }]) {
        const { status } = await ann.post(`/api/${action}`, body, headers);
        expect([200, 303, 400, 401, 404, 429], `${action} with ${body.slice(0, 60)}`).toContain(
          status,
        );
      }
    }
  }
  for (const page of [
    "/login?next=%FF%00",
    "/verify-email?token=%00",
    "/2fa/verify?next=%0A",
    "/%FF",
    "//",
  ]) {
    expect([200, 303, 404]).toContain((await ann.get(page)).status);
  }
});

test("clients that are not browsers get problem details", async ({ pforte }) => {
  const client = new Client(pforte, JSON_PLEASE);
  const invalid = await client.post("/api/sign-in", { email: "ann" });
  expect(invalid.headers["content-type"]).toBe("application/problem+json");
  expect(JSON.parse(invalid.text)).toEqual({
    status: 400,
    code: "VALIDATION_FAILED",
    detail: "Please check what you entered.",
    requestId: invalid.headers["x-request-id"],
    fields: {
      email: "Enter an email address like name@example.com.",
      password: "Enter your password.",
    },
  });
  const large = await client.post("/api/sign-in", { email: "a".repeat(66_000) });
  expect(JSON.parse(large.text)).toMatchObject({
    status: 413,
    detail: expect.stringContaining("64 KiB"),
  });
});

test("the second of two clicks gets the first one's reply", async ({ pforte, mailbox }) => {
  await new Client(pforte).join(mailbox);
  const phone = new Client(pforte);
  await phone.post("/api/sign-in", CREDENTIALS);
  const { code } = await mailbox.take("Your login code");
  const form = { ...(await phone.hiddenFields("/2fa/verify", "/api/enter-code")), code };

  // The browser has dropped the first reply, so it has none of its cookies.
  const cookie = [...phone.cookies].map((pair) => pair.join("=")).join("; ");
  await new Client(pforte).post("/api/enter-code", form, { cookie });
  await phone.post("/api/enter-code", form);
  // It makes no difference if the reply did arrive.
  expect((await phone.post("/api/enter-code", form)).headers.location).toBe("/account");
  expect((await phone.get("/account")).text).toContain(ANN);

  const stranger = new Client(pforte);
  await stranger.post("/api/enter-code", form);
  expect((await stranger.get("/account")).status).toBe(303);
});

test("over https, cookies are Secure and links come from the site's own URL", async ({
  installation,
  mailbox,
}) => {
  await installation.start({ APP_URL: "https://login.example.com" });
  const ann = new Client(installation, { host: "stranger.example" });
  const joined = await ann.join(mailbox);
  expect(mailbox.received[0]?.link).toMatch(
    /^https:\/\/login\.example\.com\/verify-email\?token=[A-Za-z0-9]+$/,
  );
  expect(joined.headers["strict-transport-security"]).toContain("max-age=");
  const first = ann.cookies.get("__Host-pforte_session");

  const again = await ann.post("/api/sign-in", { ...CREDENTIALS, remember: "on" });
  expect(ann.cookies.get("__Host-pforte_session")).not.toBe(first);
  expect((await ann.get("/account", { cookie: `__Host-pforte_session=${first}` })).status).toBe(
    303,
  );
  const days = [joined, again].map(({ headers }) => {
    const maxAge = headers["set-cookie"]?.join("\n").match(/_session=.*Max-Age=(\d+)/)?.[1];
    return Math.round(Number(maxAge) / 86_400);
  });
  expect(days).toEqual([7, 30]);

  await ann.post("/api/sign-in", CREDENTIALS);
  const left = await ann.post("/api/sign-out", {});
  expect([...ann.cookies.keys()]).toContain("device_token");
  expect([...ann.cookies.keys()]).not.toContain("__Host-pforte_session");
  for (const cookie of [joined, left].flatMap(({ headers }) => headers["set-cookie"] ?? [])) {
    expect(cookie).toContain("; Secure");
    expect(cookie).not.toContain("Domain");
    if (!cookie.includes("=;")) expect(cookie).toMatch(/HttpOnly; SameSite=Lax/);
  }
});

test("the site is a private address without TLS", async ({ installation, mailbox }) => {
  await installation.start({ APP_URL: "http://192.168.1.20:3000" });
  // Only these headers name that address; the requests go to loopback.
  const ann = new Client(installation, {
    host: "192.168.1.20:3000",
    origin: "http://192.168.1.20:3000",
  });
  const { headers } = await ann.join(mailbox);
  expect(`${headers["set-cookie"]}`).not.toMatch(/Secure|__Host-/);
  expect(headers["strict-transport-security"]).toBeUndefined();
  expect((await ann.get("/account")).status).toBe(200);
});

test("odd headers do not get in the way, and an untrusted peer cannot name the client", async ({
  pforte,
  mailbox,
}) => {
  await new Client(pforte).join(mailbox);
  const odd: Record<string, string>[] = [
    {},
    { "user-agent": "x".repeat(2000) },
    { "user-agent": "Caf\xe9 \xff" },
  ];
  for (const headers of odd) {
    const client = new Client(pforte, { ...headers, "x-forwarded-for": "2.125.160.216" });
    client.cookies.set("neighbour", "caf\xe9");
    await client.post("/api/sign-in", CREDENTIALS);
    const mail = await mailbox.take("Your login code");
    expect(mail.text).toMatch(/^From: 127\.0\.0\.1\r?$/m);
    await client.post("/api/enter-code", { code: mail.code });
    expect((await client.get("/account/devices")).text).toContain("Unknown device");
  }
});

test("pages are locked down and not stored; assets are packed and kept", async ({ pforte }) => {
  const client = new Client(pforte);
  const [page, again] = [await client.get("/login"), await client.get("/login")];
  const policy = `${page.headers["content-security-policy"]}`;
  expect(policy).toMatch(/default-src 'none'.*'nonce-.*frame-ancestors 'none'/);
  expect(policy).not.toMatch(/'unsafe-(inline|eval)'/);
  expect(policy).not.toBe(again.headers["content-security-policy"]);
  expect(page.headers).toMatchObject({
    "cache-control": "no-store",
    "referrer-policy": "same-origin",
  });

  const wasm = page.text.match(/href="(\/assets\/\w+\/pkg\/[^"]+\.wasm)"/)?.[1] ?? "";
  const plain = await client.get(wasm, { "accept-encoding": "br;q=0" });
  expect(plain.headers).toMatchObject({
    "content-type": "application/wasm",
    "cache-control": expect.stringContaining("immutable"),
  });
  expect(
    gunzipSync((await client.get(wasm, { "accept-encoding": "gzip" })).bytes).equals(plain.bytes),
  ).toBe(true);
  expect(
    brotliDecompressSync((await client.get(wasm, { "accept-encoding": "gzip, br" })).bytes).equals(
      plain.bytes,
    ),
  ).toBe(true);
});
