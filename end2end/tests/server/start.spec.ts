import { randomBytes } from "node:crypto";
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Client } from "../../support/client.ts";
import { expect, test } from "../../support/fixtures.ts";
import { ANN, PASSWORD } from "../../support/person.ts";
import { freePort, newPostgresDatabase, Pforte, type Settings } from "../../support/pforte.ts";

async function refusal(pforte: Pforte, settings: Settings): Promise<string> {
  expect(await pforte.run(["serve"], settings)).toBe(1);
  expect(pforte.stdout).toBe("");
  expect(pforte.stderr).toMatch(/^pforte: [^\n]+\n$/);
  return pforte.stderr;
}

test("a bad setting stops the start with one line", async ({ installation }) => {
  writeFileSync(join(installation.folder, "policy.toml"), '[lifetimes]\nsession = "soon"');
  writeFileSync(
    join(installation.folder, "notes.db"),
    "These notes are not a database.\n".repeat(50),
  );
  const cases: [Settings, RegExp][] = [
    [{ APP_URL: "https://example.com/auth" }, /APP_URL must not have a path/],
    [{ APP_URL: "https://example.com", SMTP_HOST: "" }, /SMTP_HOST must be set/],
    [{ POLICY_FILE: "policy.toml" }, /POLICY_FILE policy\.toml, line 2/],
    [{ DATA_DIR: "policy.toml" }, /DATA_DIR must be a writable folder/],
    [{ DATABASE_URL: "sqlite:notes.db" }, /not a database.*DATABASE_URL/],
  ];
  for (const [settings, line] of cases) expect(await refusal(installation, settings)).toMatch(line);
});

test("a busy port stops the start with one line", async ({ pforte }) => {
  const line = await refusal(new Pforte(pforte.folder, {}), { LISTEN: `127.0.0.1:${pforte.port}` });
  expect(line).toMatch(new RegExp(`:${pforte.port} is already in use.*LISTEN`));
});

test("an unreachable database stops the start with one line, without its password", async ({
  installation,
}) => {
  const closed = `postgres://pforte:hunter2@127.0.0.1:${await freePort()}/pforte`;
  const line = await refusal(installation, { DATABASE_URL: closed });
  expect(line).toMatch(/refused.*DATABASE_URL/);
  expect(line).not.toContain("hunter2");
  const missing = `${newPostgresDatabase()}_typo`;
  expect(await refusal(installation, { DATABASE_URL: missing })).toMatch(
    /does not exist.*DATABASE_URL/,
  );
});

test("a wrong key stops the start with one line", async ({ installation }) => {
  expect(await installation.run(["migrate"])).toBe(0);
  await installation.start();
  await installation.stop("SIGTERM");
  expect(statSync(join(installation.folder, "data/encryption.key")).mode & 0o777).toBe(0o600);
  const line = await refusal(installation, { ENCRYPTION_KEY: randomBytes(32).toString("base64") });
  expect(line).toContain("ENCRYPTION_KEY is not the key");
});

test(".env and POLICY_FILE apply, and the environment wins", async ({ installation, mailbox }) => {
  writeFileSync(
    join(installation.folder, ".env"),
    "POLICY_FILE=policy.toml\nEMAIL_FROM=other@example.com\n",
  );
  writeFileSync(join(installation.folder, "policy.toml"), '[lifetimes]\nverification_link = "2h"');
  await installation.start();
  await new Client(installation).post("/api/register", { email: ANN, password: PASSWORD });
  const mail = await mailbox.take("Confirm your email");
  expect(mail.text).toContain("valid for 2 hours");
  expect(mail.parsed.from?.address).toBe("login@example.com");
  expect(await installation.stop("SIGTERM")).toBe(0);
});

for (const database of ["SQLite", "PostgreSQL"]) {
  test(`after kill -9, sessions work and queued mail goes out, on ${database}`, async ({
    installation,
    mailbox,
  }) => {
    await installation.start(
      database === "PostgreSQL" ? { DATABASE_URL: newPostgresDatabase() } : {},
    );
    const [laptop, phone] = [new Client(installation), new Client(installation)];
    await laptop.join(mailbox);
    await mailbox.take("Welcome to Pforte");

    // A restart, so that no connection from before the outage is left.
    await installation.stop("SIGTERM");
    mailbox.down = true;
    await installation.start();
    await phone.post("/api/sign-in", { email: ANN, password: PASSWORD });
    await expect.poll(() => installation.stderr).toContain("mail server is not available");
    await installation.stop("SIGKILL");
    expect(mailbox.count("Your login code")).toBe(0);

    mailbox.down = false;
    await installation.start();
    expect((await laptop.get("/account")).text).toContain(ANN);
    await phone.post("/api/enter-code", { code: (await mailbox.take("Your login code")).code });
    expect((await phone.get("/account")).text).toContain(ANN);
    expect(mailbox.received).toHaveLength(3);
  });
}
