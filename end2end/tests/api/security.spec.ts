import { Api } from "../../support/api.ts";
import { expect, test } from "../../support/fixtures.ts";
import { ANN, PASSWORD } from "../../support/person.ts";
import { newPostgresDatabase } from "../../support/pforte.ts";
import { Phone } from "../../support/phone.ts";

const CREDENTIALS = { email: ANN, password: PASSWORD };
const [LOGIN, INIT, COMPLETE] = [
  "POST /v1/auth/login",
  "POST /v1/auth/2fa/enable-init",
  "POST /v1/auth/2fa/enable-complete",
];

test("an authenticator's whole life", async ({ installation, mailbox, secrets }) => {
  await installation.start({ DATABASE_URL: newPostgresDatabase() });
  const api = new Api(installation, mailbox);
  const ann = api.as(await api.join());
  expect(await ann.refusal("POST /v1/auth/2fa/backup-codes", { otp: "000000" })).toBe(
    "400 MFA_NOT_ENABLED",
  );
  const enrolment = await ann.ok(INIT);
  expect(enrolment.qrSvg).toMatch(/^<svg/);
  const phone = new Phone(enrolment.otpauthUrl);
  expect(phone.totp.secret.base32).toBe(enrolment.secret);
  const first = (await ann.ok(COMPLETE, { otp: await phone.code() })).backupCodes;
  expect(await ann.refusal(INIT)).toBe("400 MFA_ALREADY_ENABLED");
  phone.backupCodes = (
    await ann.ok("POST /v1/auth/2fa/backup-codes", { otp: await phone.code() })
  ).backupCodes;

  const { step, flowToken } = await api.ok(LOGIN, CREDENTIALS);
  expect(step).toBe("totp");
  expect(await api.refusal(INIT, { flowToken })).toBe("401 MFA_TOKEN_INVALID");
  const recover = "POST /v1/auth/recovery-login";
  expect(await api.refusal(recover, { flowToken, recoveryCode: first[0] })).toBe(
    "400 MFA_BACKUP_CODE_INVALID",
  );
  expect(await api.ok(recover, { flowToken, recoveryCode: phone.backupCodes[0] })).toEqual({
    step: "totp_setup",
    flowToken,
  });
  const newPhone = new Phone((await api.ok(INIT, { flowToken })).otpauthUrl);
  const done = await api.ok(COMPLETE, { flowToken, otp: await newPhone.code() });
  expect([done.step, done.backupCodes.length]).toEqual(["done", 10]);

  await api
    .as(done)
    .ok("POST /v1/auth/2fa/disable", { password: PASSWORD, otp: await newPhone.code() });
  expect(await ann.ok("PATCH /v1/auth/me/preferences", { emailCodes: false })).toMatchObject({
    mfaEnabled: false,
    emailCodes: false,
  });
  expect((await ann.ok("GET /v1/auth/events")).items[1].action).toBe("authenticator_off");
  secrets.push(flowToken, ...phone.secrets, ...newPhone.secrets, ...done.backupCodes);
});

test("a password is changed, guessed at, and reset", async ({ api, mailbox }) => {
  const ann = api.as(await api.join());
  await ann.ok("POST /v1/auth/reauthenticate", { password: PASSWORD });
  await ann.ok("POST /v1/auth/change-password", {
    password: PASSWORD,
    newPassword: "seven quiet herons",
  });
  for (let tries = 0; tries < 3; tries++)
    expect(await api.refusal(LOGIN, CREDENTIALS)).toBe("401 INVALID_CREDENTIALS");
  expect(await api.refusal(LOGIN, CREDENTIALS)).toBe("423 ACCOUNT_LOCKED");

  await api.ok("POST /v1/auth/forgot-password", { email: ANN });
  const mail = await mailbox.take("Reset your password");
  const reset = "POST /v1/auth/reset-password";
  await api.ok(reset, { email: ANN, code: mail.code, newPassword: PASSWORD });
  expect(await api.refusal(reset, { token: mail.link.split("=")[1], newPassword: PASSWORD })).toBe(
    "400 PASSWORD_RESET_TOKEN_USED",
  );
  expect(await ann.refusal("GET /v1/auth/me")).toBe("401 SESSION_REVOKED");
  await api.signIn();
});

test("known and unknown addresses get the same statuses, bodies and limits", async ({
  installation,
  mailbox,
}) => {
  await installation.start({ TRUSTED_PROXIES: "127.0.0.1", ARGON2_MEMORY: "64" });
  await new Api(installation, mailbox).register();
  await new Api(installation, mailbox).ok("POST /v1/auth/register", {
    email: "unconfirmed@example.com",
    password: PASSWORD,
  });

  const transcripts: unknown[] = [];
  for (const [index, email] of [ANN, "unconfirmed@example.com", "nobody@example.com"].entries()) {
    const api = new Api(installation, mailbox, { "x-forwarded-for": `198.51.100.${index}` });
    const body = {
      email,
      password: "a stranger's guess",
      code: "000000",
      newPassword: "a stranger's guess",
    };
    const transcript = [];
    for (const route of [
      "login",
      "resend-verification",
      "reset-password",
      "forgot-password",
      "register",
    ]) {
      for (let tries = 0; tries < 6; tries++) {
        const { status, text, headers } = await api.send(`POST /v1/auth/${route}`, body);
        // How long is left of a wait depends on the clock.
        const reply = text.replace(/"requestId":"[^"]+"|wait \d+ \w+/g, "");
        transcript.push({ route, status, reply, headers: Object.keys(headers) });
      }
    }
    expect(transcript.filter((_, at) => at % 6 === 5).map(({ status }) => status)).toEqual([
      423, 429, 429, 429, 429,
    ]);
    transcripts.push(transcript);
  }
  expect(transcripts.slice(1)).toEqual([transcripts[0], transcripts[0]]);
});

test("the settings make the first owner, who needs no mail", async ({ installation, mailbox }) => {
  expect(
    await installation.run(["serve"], { ADMIN_EMAIL: ANN, ADMIN_PASSWORD: "password123" }),
  ).toBe(1);
  expect(installation.stderr).toMatch(/^pforte: ADMIN_PASSWORD is refused: .*leaked[^\n]*\n$/);
  await installation.start({ ADMIN_EMAIL: ANN, ADMIN_PASSWORD: PASSWORD });
  expect(installation.stdout).not.toContain("/setup");
  const api = new Api(installation, mailbox);
  expect((await api.ok("GET /v1/auth/status")).setupDone).toBe(true);
  expect((await api.ok(LOGIN, CREDENTIALS)).step).toBe("totp_setup");
});
