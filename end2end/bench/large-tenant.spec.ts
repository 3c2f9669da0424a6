import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Agency, OWNER } from "../support/agency.ts";
import { Client } from "../support/client.ts";
import { expect, test } from "../support/fixtures.ts";
import { newPostgresDatabase, psql, required } from "../support/pforte.ts";
import { median } from "./median.ts";

const ACCOUNTS = 100_000;
const AUDIT_ROWS = 1_000_000;
const DAY = 86_400_000;
const HASH = `$2b$10$${"a".repeat(21)}.${"a".repeat(30)}.`;

const PEAK_MEMORY = `import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)`;
const SQLITE =
  "import sqlite3, sys; sqlite3.connect(sys.argv[1], timeout=60).executescript(sys.argv[2])";

/** Ten for each account, over the last 28 days: seven sign-ins, two failures and a sign-out. */
const AUDIT_LOG = `
  WITH RECURSIVE tenth (k) AS (SELECT 0 UNION ALL SELECT k + 1 FROM tenth WHERE k < ${AUDIT_ROWS / ACCOUNTS - 1}),
  holders AS (SELECT tenant_id, id, ROW_NUMBER() OVER (ORDER BY id) AS n FROM accounts)
  INSERT INTO audit_log (tenant_id, id, at, action, actor_id, account_id, ip, user_agent, details)
  SELECT tenant_id, k || SUBSTR(id, 2), ${Date.now()} - (n * 10 + k) * ${Math.floor((28 * DAY) / AUDIT_ROWS)},
    CASE WHEN k < 7 THEN 'sign_in_succeeded' WHEN k < 9 THEN 'sign_in_failed' ELSE 'signed_out' END,
    id, id, '192.0.2.1', 'Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:140.0) Gecko/20100101 Firefox/140.0', '{}'
  FROM holders, tenth ORDER BY 3`;

// It reports and does not judge: times belong to the machine.
for (const database of ["SQLite", "PostgreSQL"]) {
  test(`${ACCOUNTS} accounts and ${AUDIT_ROWS} audit rows, on ${database}`, async ({
    installation,
    mailbox,
  }) => {
    const url = database === "PostgreSQL" ? newPostgresDatabase() : undefined;
    const agency = await Agency.open(installation, mailbox, url ? { DATABASE_URL: url } : {});
    const owner = new Client(installation, { cookie: await agency.cookie(OWNER) });
    const time = async (page: string) => {
      const times = [];
      for (let n = 0; n < 9; n++) {
        const start = performance.now();
        expect((await owner.get(page)).status, page).toBe(200);
        times.push(performance.now() - start);
      }
      return median(times);
    };

    const rows = Array.from(
      { length: ACCOUNTS },
      (_, n) => `user${(n * 7919) % ACCOUNTS}@example.com,Person Nümber ${n},${HASH}`,
    );
    writeFileSync(
      join(installation.folder, "many.csv"),
      ["email,name,password_hash", ...rows].join("\n"),
    );
    const start = performance.now();
    const command = ["-c", PEAK_MEMORY, required("PFORTE_BINARY"), "import", "many.csv"];
    const env = { ...installation.settings, PATH: process.env.PATH };
    const [report, kib] =
      `${execFileSync("python3", command, { cwd: installation.folder, env })}`.split("\n");
    console.log(
      `${report} ${((performance.now() - start) / 1000).toFixed(1)} s, at most ${Math.round(Number(kib) / 1024)} MiB`,
    );

    if (url) for (const statement of [AUDIT_LOG, "VACUUM ANALYZE"]) psql(url, statement);
    else
      execFileSync("python3", [
        "-c",
        SQLITE,
        join(installation.folder, "data/pforte.db"),
        AUDIT_LOG,
      ]);

    const lastWeek = new Date(Date.now() - 7 * DAY).toISOString().slice(0, 10);
    const lists = ["", "/invitations", "/devices", "/sign-ins", "/tenants", "/users", "/audit"];
    const users = [
      "q=example",
      "q=user99999@",
      "q=nobody",
      "state=locked",
      "plan=PRO",
      "role=admin",
      "q=nümber+5&state=active",
    ];
    const audit = [
      "action=signed_out",
      "action=invited",
      "account=user5@example.com&action=sign_in_succeeded",
      `admin=${OWNER}`,
      `to=${lastWeek}`,
    ];
    const plain = await time("/account/billing");
    for (const page of [
      ...lists,
      ...users.map((query) => `/users?${query}`),
      ...audit.map((query) => `/audit?${query}`),
    ]) {
      const taken = await time(`/admin${page.replace("ü", "%C3%BC")}`);
      console.log(
        `/admin${page}: ${taken.toFixed(1)} ms, ${(taken / plain).toFixed(0)} times a page without a list`,
      );
    }
    // The search for secrets afterwards reads the whole database.
    await installation.stop("SIGKILL");
    installation.settings.DATABASE_URL = newPostgresDatabase();
  });
}
