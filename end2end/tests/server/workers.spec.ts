import { Agency } from "../../support/agency.ts";
import { expect, test } from "../../support/fixtures.ts";
import { newPostgresDatabase, Pforte, psql } from "../../support/pforte.ts";

const MAILS = 1000;

for (const kills of [0, 8]) {
  test(`${MAILS} mails and three workers, with an outage and ${kills} kills`, async ({
    installation,
    mailbox,
  }) => {
    test.setTimeout(400_000);
    const DATABASE_URL = newPostgresDatabase();
    installation.command = ["serve", "--no-worker"];
    const admin = await (await Agency.open(installation, mailbox, { DATABASE_URL })).api();
    // The alert about the owner's sign-in.
    psql(DATABASE_URL, "DELETE FROM mail_events");
    const invite = (n: number) =>
      admin.ok("POST /v1/admin/invitations", { email: `guest${n}@example.org` });
    for (let n = 0; n < MAILS; n += 4) await Promise.all([n, n + 1, n + 2, n + 3].map(invite));
    const count = (where: string) =>
      Number(psql(DATABASE_URL, `SELECT COUNT(*) FROM mail_messages WHERE ${where}`));
    expect([count("TRUE"), mailbox.received.length]).toEqual([0, 0]);

    const workers = [0, 1, 2].map(
      () => new Pforte(installation.folder, installation.settings, ["worker"]),
    );
    const until = (reached: () => boolean) =>
      expect.poll(reached, { timeout: 200_000, intervals: [20] }).toBe(true);
    try {
      await Promise.all(workers.map((worker) => worker.start()));
      await until(() => mailbox.received.length >= 100);
      mailbox.down = true;
      await until(() => workers.every((worker) => worker.stderr.includes("mail waits for it")));
      expect(mailbox.received.length).toBeLessThan(MAILS);
      mailbox.down = false;

      let seed = 7;
      for (let kill = 0; kill < kills; kill++) {
        seed = (seed * 48271) % 2147483647;
        const [at, worker] = [
          Math.min(MAILS, mailbox.received.length + 10 + (seed % 40)),
          workers[seed % 3],
        ];
        await until(() => mailbox.received.length >= at);
        await worker?.stop("SIGKILL");
        await worker?.start();
      }
      await until(() => mailbox.received.length >= MAILS);
      await expect.poll(() => count("state = 'sent'"), { timeout: 60_000 }).toBe(MAILS);
      expect(await Promise.all(workers.map((worker) => worker.stop("SIGTERM")))).toEqual([0, 0, 0]);
    } finally {
      await Promise.all(workers.map((worker) => worker.stop("SIGKILL")));
    }

    const distinct = (keys: unknown[]) => new Set(keys).size;
    const mails = mailbox.received.map(({ parsed }) => parsed);
    expect(distinct(mails.map(({ to }) => to?.[0]?.address))).toBe(MAILS);
    expect(distinct(mails.map(({ messageId }) => messageId))).toBe(MAILS);
    expect(
      distinct(mails.map(({ to, messageId, text }) => `${to?.[0]?.address} ${messageId} ${text}`)),
    ).toBe(MAILS);
    expect(mails.length - MAILS).toBeLessThanOrEqual(kills);
    expect(count("refusals > 0 OR content_sealed IS NOT NULL")).toBe(0);
  });
}
