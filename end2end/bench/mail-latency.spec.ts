import { Agency } from "../support/agency.ts";
import { expect, test } from "../support/fixtures.ts";
import { PASSWORD } from "../support/person.ts";
import { newPostgresDatabase, Pforte } from "../support/pforte.ts";

const INVITATIONS = 10_000;
const SAMPLES = 40;

// It reports and does not judge: times belong to the machine.
for (const [database, apart] of [
  ["SQLite", false],
  ["PostgreSQL", false],
  ["PostgreSQL", true],
] as const) {
  test(`a sign-in code behind ${INVITATIONS} invitations, on ${database}${apart ? " with a worker apart" : ""}`, async ({
    installation,
    mailbox,
  }) => {
    const [queueing, sending] = [["serve", "--no-worker"], ["serve"]];
    installation.command = apart ? queueing : sending;
    const agency = await Agency.open(installation, mailbox, {
      ARGON2_MEMORY: "",
      ...(database === "PostgreSQL" && { DATABASE_URL: newPostgresDatabase() }),
    });
    const worker = new Pforte(installation.folder, installation.settings, ["worker"]);
    const emails = Array.from({ length: 2 * SAMPLES }, (_, n) => `user${n}@example.com`);
    await agency.add(
      "localhost",
      emails.map((email) => ({ email, totp_secret: "" })),
    );
    const admin = await agency.api();
    const p95 = async () => {
      const times = [];
      for (const email of emails.splice(0, SAMPLES)) {
        const start = performance.now();
        await agency.at("localhost").ok("POST /v1/auth/login", { email, password: PASSWORD });
        times.push((await mailbox.take("Your login code")).arrivedAt - start);
      }
      return times.toSorted((a, b) => a - b)[Math.ceil(0.95 * SAMPLES) - 1] ?? Number.NaN;
    };

    try {
      if (apart) await worker.start();
      const alone = await p95();
      await Promise.all([worker.stop("SIGTERM"), installation.stop("SIGTERM")]);
      installation.command = queueing;
      await installation.start();
      const invite = (n: number) =>
        admin.ok("POST /v1/admin/invitations", { email: `guest${n}@example.org` });
      for (let n = 0; n < INVITATIONS; n += 4)
        await Promise.all([n, n + 1, n + 2, n + 3].map(invite));
      if (!apart) {
        await installation.stop("SIGTERM");
        installation.command = sending;
      }
      await (apart ? worker : installation).start();
      const behind = await p95();
      const left = INVITATIONS + 2 * SAMPLES - mailbox.received.length;
      expect(left, "invitations still waiting").toBeGreaterThan(0);
      console.log(
        `p95 ${alone.toFixed(0)} ms alone; ${behind.toFixed(0)} ms, ${(behind / alone).toFixed(1)} times that, with ${left} or more waiting`,
      );
    } finally {
      await worker.stop("SIGKILL");
    }
  });
}
