import { Api } from "../support/api.ts";
import { test } from "../support/fixtures.ts";
import { PASSWORD } from "../support/person.ts";
import { newPostgresDatabase } from "../support/pforte.ts";
import { median } from "./median.ts";

const PAIRS = 60;

// It reports and does not judge: times belong to the machine.
for (const database of ["SQLite", "PostgreSQL"]) {
  test(`time taken for known and unknown addresses, on ${database}`, async ({
    installation,
    mailbox,
  }) => {
    await installation.start({
      TRUSTED_PROXIES: "127.0.0.1",
      ...(database === "PostgreSQL" && { DATABASE_URL: newPostgresDatabase() }),
    });
    // A new client address for each request, so that the limits stay on and are not reached.
    let clients = 0;
    const client = () =>
      new Api(installation, mailbox, {
        "x-forwarded-for": `2001:db8:${(clients++).toString(16)}::1`,
      });
    for (let n = 0; n < PAIRS; n++) await client().register(`confirmed${n}@example.com`);
    for (let n = 0; n < PAIRS; n++)
      await client().ok("POST /v1/auth/register", {
        email: `waiting${n}@example.com`,
        password: PASSWORD,
      });

    const routes = {
      login: "confirmed",
      "resend-verification": "waiting",
      "forgot-password": "confirmed",
      "reset-password": "confirmed",
      register: "confirmed",
    };
    for (const [route, kind] of Object.entries(routes)) {
      const [known, unknown]: [number[], number[]] = [[], []];
      for (let n = 0; n < PAIRS; n++) {
        const pair = [
          [kind, known],
          ["unknown", unknown],
        ] as const;
        for (const [name, times] of n % 2 ? pair : pair.toReversed()) {
          const body = {
            email: `${name}${n}@example.com`,
            password: "a stranger's guess",
            code: "000000",
            newPassword: "a stranger's guess",
          };
          const start = performance.now();
          const { status } = await client().send(`POST /v1/auth/${route}`, body);
          times.push(performance.now() - start);
          if (status > 401) throw new Error(`${route} answered ${status}`);
        }
      }
      const [a, b] = [median(known), median(unknown)];
      console.log(
        `${route}: known ${a.toFixed(1)} ms, unknown ${b.toFixed(1)} ms, ratio ${(a / b).toFixed(3)}`,
      );
    }
  });
}
