import { DATABASES, test } from "./arena.ts";
import { checksPerSecond, msToReady, signInsPerSecond } from "./loads.ts";
import { databaseMb } from "./population.ts";
import { alternating, timed } from "./rounds.ts";
import { SAMPLE, type Subject } from "./subject.ts";
import { Table } from "./table.ts";

const MANY = Number(process.env.PFORTE_BENCH_ACCOUNTS || 1_000_000);
const FEW = Math.ceil(MANY / 100);
const SIZES = [FEW, MANY];

// It fails on a wrong reply, but does not judge times: those belong to the machine.
test(`${SIZES.join(" accounts and sessions against ")}`, async ({ newSubject }) => {
  const pairs: Subject[][] = [];
  for (const database of DATABASES) {
    const pair = [];
    for (const accounts of SIZES) pair.push((await newSubject(database, accounts)).subject);
    pairs.push(pair);
  }
  const filling = await timed(() => Promise.all(pairs.flat().map((it) => it.populate())));
  console.log(`Filled the databases in ${Math.round(filling / 1000)} s.\n`);

  const table = new Table([...SIZES.map((size) => size.toLocaleString("en")), "Ratio"]);
  for (const pair of pairs) {
    const compare = async (measure: string, run: (it: Subject) => Promise<number>, target = "") => {
      const [few = 0, many = 0] = await alternating(pair.map((it) => () => run(it)));
      table.row(`${pair[0]?.name}: ${measure}`, [few, many, many / few], target);
    };
    await compare("size in MB", (it) => databaseMb(it.database));
    await compare("start to ready, in ms", msToReady, "under 1,000");
    const bearers = new Map<Subject, string[]>();
    for (const subject of pair) bearers.set(subject, await subject.bearers());
    // First the size alone, with equally many sessions in use; then with more of them too.
    for (const inUse of [FEW, ...(SAMPLE > FEW ? [SAMPLE] : [])]) {
      for (const header of ["Cookie", "Authorization"] as const) {
        const checks = (it: Subject, seconds?: number) => {
          const values = header === "Cookie" ? it.cookies : (bearers.get(it) ?? []);
          return checksPerSecond(it, header, values.slice(0, inUse), seconds);
        };
        // Long enough to have seen each session, so that rounds do not measure a cold start.
        for (const subject of pair) await checks(subject, Math.ceil(inUse / 4000));
        const kind = header === "Cookie" ? "cookie" : "bearer";
        await compare(`${kind} checks per second, of ${inUse}`, checks, "0.8 or more");
      }
    }
    await compare("sign-ins per second", signInsPerSecond, "0.8 or more");
  }
});
