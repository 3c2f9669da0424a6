import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Agency, OWNER } from "../../support/agency.ts";
import { Api } from "../../support/api.ts";
import { expect, test } from "../../support/fixtures.ts";
import { PASSWORD } from "../../support/person.ts";
import { newPostgresDatabase, Pforte, psql } from "../../support/pforte.ts";

for (const way of ["backup", "copy-db"]) {
  test(`${way} under load gives a working installation, authenticators included`, async ({
    installation,
    mailbox,
  }) => {
    const agency = await Agency.open(installation, mailbox);
    const accessToken = await agency.accessToken(OWNER);
    const admin = agency.at("localhost").as({ accessToken });
    await agency.add(
      "localhost",
      Array.from({ length: 1200 }, (_, n) => ({ email: `user${n}@example.com`, name: `Zoë ${n}` })),
    );
    await admin.ok("PATCH /v1/admin/templates/2fa", {
      keys: [{ name: "email.2fa.subject", language: "en", wording: "Ours" }],
    });
    const acknowledged: string[] = [];
    let busy = true;
    const load = (async () => {
      while (busy && acknowledged.length < 190)
        acknowledged.push(
          (
            await admin.ok("POST /v1/admin/invitations", {
              email: `guest${acknowledged.length}@example.org`,
            })
          ).id,
        );
    })();
    await expect.poll(() => acknowledged.length, { intervals: [10] }).toBeGreaterThan(5);

    const before = [...acknowledged];
    const target =
      way === "backup" ? join(installation.folder, "backup.tar.gz") : newPostgresDatabase();
    expect(await installation.beside(way, target)).toMatchObject({ code: 0 });
    busy = false;
    await load;
    expect(await installation.beside(way, target)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/exists|already holds data/),
    });
    await installation.stop("SIGTERM");

    if (way === "backup") {
      expect(statSync(target).mode & 0o777).toBe(0o600);
      expect((await installation.beside("restore", target)).stderr).toContain("move it away");
      installation.settings.DATA_DIR = "restored";
      expect(await installation.beside("restore", target)).toMatchObject({ code: 0 });
    } else {
      installation.settings.DATABASE_URL = target;
      expect(psql(target, "SELECT COUNT(*) FROM accounts")).toBe("1201");
    }
    expect(await installation.beside("doctor")).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/ok +Key/),
    });
    await installation.start();

    const kept: { id: string }[] = (await admin.ok("GET /v1/admin/invitations?limit=200")).items;
    expect(kept.map(({ id }) => id)).toEqual(expect.arrayContaining(before));
    expect((await admin.ok("GET /v1/admin/templates/2fa")).keys[0].wording).toBe("Ours");
    expect(await (await agency.api("user1199@example.com")).ok("GET /v1/auth/me")).toMatchObject({
      name: "Zoë 1199",
      mfaEnabled: true,
    });
  });
}

test("a backup that is cut short, changed or of another key restores nothing", async ({
  pforte,
  mailbox,
}) => {
  await new Api(pforte, mailbox).ok("POST /v1/auth/register", { email: OWNER, password: PASSWORD });
  expect((await pforte.beside("backup", "good.tar.gz")).code).toBe(0);
  const good = readFileSync(join(pforte.folder, "good.tar.gz"));
  const changed = Buffer.from(good).fill(0, good.length - 8, good.length - 4);
  const other = new Pforte(pforte.folder, { DATA_DIR: "other" });
  for (const content of [good.subarray(0, good.length >> 1), changed, Buffer.from("text")]) {
    writeFileSync(join(pforte.folder, "bad.tar.gz"), content);
    expect([await other.run(["restore", "bad.tar.gz"]), other.stderr]).toEqual([
      1,
      expect.stringContaining("not a whole backup"),
    ]);
  }
  await other.run(["restore", "good.tar.gz"], {
    ENCRYPTION_KEY: Buffer.alloc(32).toString("base64"),
  });
  expect(other.stderr).toContain("another key");
  expect(await other.run(["restore", "good.tar.gz"])).toBe(0);
});

test("doctor names all that is wrong at once, and creates nothing", async ({ installation }) => {
  expect(await installation.run(["doctor"])).toBe(0);
  expect(installation.stdout).toMatch(/note +Database .* not set up yet[\s\S]*ok +Mail/);
  expect(() => statSync(join(installation.folder, "data"))).toThrow();

  await installation.start();
  await installation.stop("SIGTERM");
  mkdirSync(join(installation.folder, "geo"));
  writeFileSync(join(installation.folder, "geo/GeoLite2-City.mmdb"), "<html>");
  const wrong = {
    APP_URL: "https://login.example.com",
    MAXMIND_PATH: "geo",
    SMTP_TLS: "tls",
    ENCRYPTION_KEY: Buffer.alloc(32).toString("base64"),
  };
  expect(await installation.run(["doctor"], wrong)).toBe(1);
  expect(installation.stdout.match(/(?<=^MEND +)\w+/gm)).toEqual([
    "Settings",
    "Key",
    "GeoIP",
    "Mail",
  ]);
});

test("completions need no settings", async ({ installation }) => {
  expect(await installation.run(["completions", "bash"], { LISTEN: "broken" })).toBe(0);
  expect(installation.stdout).toContain("--no-worker");
});
