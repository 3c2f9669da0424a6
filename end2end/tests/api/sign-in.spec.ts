import { Api } from "../../support/api.ts";
import { Client } from "../../support/client.ts";
import { expect, test } from "../../support/fixtures.ts";
import { ANN, BOB, PASSWORD } from "../../support/person.ts";

const CREDENTIALS = { email: ANN, password: PASSWORD };

test("register, confirm, sign in by code, come back trusted, and sign out", async ({
  api,
  mailbox,
}) => {
  expect(await api.ok("POST /v1/auth/register", { ...CREDENTIALS, name: "Ann" })).toEqual({
    message: "Registration almost done — check your email. The link is valid for 24 hours.",
  });
  await api.ok("POST /v1/auth/resend-verification", { email: ANN });
  expect(await api.refusal("POST /v1/auth/login", CREDENTIALS)).toBe("403 EMAIL_UNVERIFIED");
  const token = (await mailbox.take("Confirm your email")).link.split("=")[1];
  expect(await api.refusal("POST /v1/auth/verify-email", { token })).toBe(
    "400 VALIDATION_FAILED password",
  );
  await api.ok("POST /v1/auth/verify-email", { token, password: PASSWORD });
  expect(await api.refusal("POST /v1/auth/verify-email", { token, password: PASSWORD })).toBe(
    "400 LINK_INVALID",
  );

  expect(await api.refusal("POST /v1/auth/login", { email: ANN, password: "wrong" })).toBe(
    "401 INVALID_CREDENTIALS",
  );
  const waiting = await api.ok("POST /v1/auth/login", { ...CREDENTIALS, deviceToken: "invented" });
  const { flowToken } = waiting;
  expect(waiting).toEqual({ step: "email_code", flowToken });
  expect(await api.ok("POST /v1/auth/login/continue", { flowToken })).toEqual(waiting);
  const otp = (await mailbox.take("Your login code")).code;
  await api.ok("POST /v1/auth/2fa/resend", { flowToken });
  const verify = "POST /v1/auth/2fa/verify";
  expect(await api.refusal(verify, { flowToken, otp: "12" })).toBe("400 VALIDATION_FAILED otp");
  expect(
    await api.refusal(verify, { flowToken, otp: otp === "000000" ? "111111" : "000000" }),
  ).toBe("400 MFA_CODE_INVALID");
  const first = await api.ok(verify, { flowToken, otp });
  expect(await api.refusal(verify, { flowToken, otp })).toBe("401 MFA_TOKEN_INVALID");

  const second = await api.ok("POST /v1/auth/login", {
    ...CREDENTIALS,
    deviceToken: first.deviceToken,
  });
  expect(second).toMatchObject({ step: "done", deviceToken: first.deviceToken });
  const ann = api.as(second);
  expect(await ann.ok("GET /v1/auth/me")).toEqual({
    id: expect.any(String),
    email: ANN,
    name: "Ann",
    language: "en",
    mfaEnabled: false,
    emailCodes: true,
    roles: ["user"],
    permissions: [],
    tenantId: (await api.ok("GET /v1/auth/status")).tenantId,
    plan: "FREE",
    entitlements: {},
  });
  expect(await ann.ok("PATCH /v1/auth/me/preferences", { language: "de_AT" })).toMatchObject({
    name: "Ann",
    language: "de",
  });

  expect((await ann.send("POST /v1/auth/logout")).status).toBe(204);
  expect(await ann.refusal("GET /v1/auth/me")).toBe("401 SESSION_REVOKED");
  expect(await api.refusal("POST /v1/auth/refresh", second)).toBe("401 SESSION_REVOKED");
  await api.as(first).ok("GET /v1/auth/me");
});

test("pages and API see and end the same sessions and devices", async ({ api, ann, pforte }) => {
  await ann.join();
  const [app, tablet] = [
    await api.signIn(ANN, { deviceName: "<b>Work phone" }),
    await api.signIn(ANN, { trustDevice: false }),
  ];
  const [asApp, bob] = [api.as(app), api.as(await api.join(BOB))];
  expect((await (await ann.page.request.get("/v1/auth/me")).json()).email).toBe(ANN);
  expect((await ann.page.request.post("/v1/auth/logout")).status()).toBe(401);

  const devices = await asApp.ok("GET /v1/auth/devices");
  expect(devices).toMatchObject({
    items: [
      { name: "<b>Work phone", current: true, trusted: true, lastSeen: { ip: "127.0.0.1" } },
      { trusted: false },
      { name: "Chrome on Linux" },
    ],
    nextCursor: null,
  });
  expect(await bob.refusal(`DELETE /v1/auth/devices/${devices.items[1].id}`)).toBe("404 NOT_FOUND");
  expect(await bob.refusal(`DELETE /v1/auth/sessions/${tablet.sessionId}`)).toBe(
    "404 SESSION_NOT_FOUND",
  );
  expect(await asApp.refusal(`DELETE /v1/auth/sessions/${app.sessionId}`)).toBe(
    "400 SESSION_CANNOT_REVOKE_CURRENT",
  );
  await asApp.ok(`DELETE /v1/auth/sessions/${tablet.sessionId}`);
  await asApp.ok(`DELETE /v1/auth/devices/${devices.items[1].id}`);
  expect((await asApp.ok("GET /v1/auth/sessions")).items).toMatchObject([
    { id: app.sessionId, current: true },
    { current: false },
  ]);

  await ann.open("/account/devices");
  await ann.sees("<b>Work phone");
  await ann.page.getByRole("button", { name: "Sign out everywhere else" }).click();
  await ann.findsPageAccessible();
  await ann.press("Sign them out");
  const cookie = (await ann.page.context().cookies())
    .map(({ name, value }) => `${name}=${value}`)
    .join("; ");
  for (const path of ["/v1/auth/me", "/v1/forward-auth"]) {
    const client = new Client(pforte, { cookie, host: new URL(pforte.url).host });
    expect((await client.get(path)).status).toBe(200);
    expect((await client.get(path, { authorization: `Bearer ${app.accessToken}` })).status).toBe(
      401,
    );
  }

  const again = await api.ok("POST /v1/auth/login", {
    ...CREDENTIALS,
    deviceToken: app.deviceToken,
  });
  expect(await api.as(again).ok("DELETE /v1/auth/sessions")).toEqual({ revokedCount: 1 });
  await ann.press("Account", "link");
  await ann.isAt("/login");
});

test("whatever is wrong with a request, the reply is a problem", async ({ pforte, mailbox }) => {
  const api = new Api(pforte, mailbox, { accept: "text/html" });
  const login = "POST /v1/auth/login";
  const cases: [string, object | string | undefined, string][] = [
    [login, undefined, "400 VALIDATION_FAILED email"],
    [login, '{"email": ', "400 VALIDATION_FAILED"],
    [login, [ANN, PASSWORD, null, null], "400 VALIDATION_FAILED"],
    [login, "[".repeat(60_000), "400 VALIDATION_FAILED"],
    [login, { email: ANN }, "400 VALIDATION_FAILED password"],
    [login, { ...CREDENTIALS, rememberMe: "yes" }, "400 VALIDATION_FAILED rememberMe"],
    [
      "POST /v1/auth/register",
      { email: "\0", password: "", name: "\0" },
      "400 VALIDATION_FAILED email name password",
    ],
    [login, { email: "a".repeat(66_000) }, "413 TOO_LARGE"],
    ["GET /v1/auth/login", undefined, "405 METHOD_NOT_ALLOWED"],
    ["POST /healthz", undefined, "405 METHOD_NOT_ALLOWED"],
    ["GET /v1/nothing/here", undefined, "404 NOT_FOUND"],
    ["GET /theme/%FF", undefined, "404 NOT_FOUND"],
    ["POST /favicon.ico", undefined, "405 METHOD_NOT_ALLOWED"],
    ["GET /v1", undefined, "404 NOT_FOUND"],
    ["GET /v1/auth/me", undefined, "401 UNAUTHENTICATED"],
    ["DELETE /v1/auth/devices/%FF", undefined, "401 UNAUTHENTICATED"],
  ];
  for (const [route, body, refusal] of cases)
    expect(await api.refusal(route, body), route).toBe(refusal);
  expect((await api.send("GET /v1/auth/login")).headers.allow).toBe("POST");

  const german = new Api(pforte, mailbox, { "accept-language": "de" });
  for (let tries = 0; tries < 5; tries++)
    await german.send(login, { ...CREDENTIALS, email: `user${tries}@example.com` });
  const limited = await german.send(login, CREDENTIALS);
  expect(JSON.parse(limited.text)).toMatchObject({
    code: "RATE_LIMITED",
    detail: expect.stringContaining("Bitte warte"),
  });
  expect(Number(limited.headers["retry-after"])).toBeGreaterThan(0);
});

test("only the site's allowed origins may call from a script", async ({
  installation,
  mailbox,
}) => {
  const origin = "https://app.example.com";
  await installation.start({ ALLOWED_ORIGINS: origin });
  const from = (origin: string) =>
    new Api(installation, mailbox, {
      origin,
      "sec-fetch-site": "cross-site",
      "access-control-request-method": "POST",
    });

  const preflight = await from(origin).send("OPTIONS /v1/auth/login");
  expect(preflight.headers).toMatchObject({
    "access-control-allow-origin": origin,
    "access-control-allow-headers": "authorization,content-type",
  });
  const refused = await from(origin).send("POST /v1/auth/login", CREDENTIALS);
  expect(refused).toMatchObject({
    status: 401,
    headers: { "access-control-allow-origin": origin },
  });
  expect((await from(origin).send("POST /api/sign-out")).status).toBe(403);

  for (const stranger of [from(`${origin}.stranger.example`), from("null")]) {
    expect(
      (await stranger.send("OPTIONS /v1/auth/login")).headers["access-control-allow-origin"],
    ).toBeUndefined();
    expect(await stranger.refusal("POST /v1/auth/login", CREDENTIALS)).toBe("403 FORBIDDEN");
  }
});
