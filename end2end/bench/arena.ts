import { resolve } from "node:path";
import { test as base } from "@playwright/test";
import { Mailbox } from "../support/mailbox.ts";
import { Postgres } from "../support/postgres.ts";
import { Peer } from "./peer.ts";
import { timed } from "./rounds.ts";
import { Subject } from "./subject.ts";

export const DATABASES = ["SQLite", "PostgreSQL"] as const;

/** Commits are flushed to disk, as SQLite's are. The buffers are those of a small server. */
export const POSTGRES_OPTIONS = ["fsync=on", "shared_buffers=1GB", "max_wal_size=8GB"];

interface Fixtures {
  postgres: Postgres;
  /** Started and registered with, but not yet populated. */
  newSubject: (
    database: (typeof DATABASES)[number],
    accounts: number,
  ) => Promise<{ subject: Subject; firstStartMs: number }>;
  /** Populated, if `PFORTE_PEER` names one. */
  peer: Peer | undefined;
}

export const test = base.extend<Fixtures>({
  postgres: async ({}, use) => {
    const postgres = new Postgres(POSTGRES_OPTIONS);
    try {
      await postgres.open();
      await use(postgres);
    } finally {
      await postgres.remove();
    }
  },

  newSubject: async ({ postgres }, use) => {
    const [mailbox, subjects] = [new Mailbox(), [] as Subject[]];
    const mail = await mailbox.open();
    await use(async (database, accounts) => {
      const url = database === "PostgreSQL" && postgres.newDatabase(`pforte${subjects.length}`);
      const subject = new Subject(database, accounts, {
        ...mail,
        ...(url && { DATABASE_URL: url }),
      });
      subjects.push(subject);
      const firstStartMs = await timed(() => subject.start());
      await subject.register(mailbox);
      return { subject, firstStartMs };
    });
    for (const subject of subjects) await subject.remove();
    await mailbox.close();
  },

  peer: async ({ postgres }, use) => {
    const script = process.env.PFORTE_PEER;
    if (!script) return use(undefined);
    const peer = new Peer(resolve(script), postgres.newDatabase("peer"));
    try {
      await peer.populate();
      await use(peer);
    } finally {
      await peer.daemon.remove();
    }
  },
});
