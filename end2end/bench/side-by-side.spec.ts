import { cpus } from "node:os";
import { setTimeout } from "node:timers/promises";
import { DATABASES, POSTGRES_OPTIONS, test } from "./arena.ts";
import type { Contender } from "./contender.ts";
import {
  bareHash,
  CONNECTIONS,
  CORES,
  checksPerSecond,
  FLOOD,
  flood,
  msToReady,
  signIns,
  signInsPerSecond,
} from "./loads.ts";
import { peakMb, residentMb } from "./memory.ts";
import { PEER_ACCOUNTS } from "./peer.ts";
import { alternating, p95, ROUNDS, SECONDS } from "./rounds.ts";
import type { Subject } from "./subject.ts";
import { over, Table } from "./table.ts";

const ACCOUNTS = 10_000;
const REST_MS = 10_000;
const FLOOD_MB = (CORES * 64 * 2 ** 20) / 1e6 + 100;

async function checks(table: Table, subjects: Subject[], peer?: Contender): Promise<void> {
  const loads = [...subjects, ...(peer ? [peer] : [])].map(
    (it) => (seconds?: number) => checksPerSecond(it, "Cookie", it.cookies, seconds),
  );
  const cookieLoads = loads.length;
  for (const subject of subjects) {
    const bearers = await subject.bearers();
    loads.push((seconds) => checksPerSecond(subject, "Authorization", bearers, seconds));
  }
  for (const warmUp of loads) await warmUp(1);
  // The peer's compiler needs longer.
  if (peer) await checksPerSecond(peer, "Cookie", peer.cookies, 2 * SECONDS);

  const cookie = await alternating(loads);
  const bearer = cookie.splice(cookieLoads);
  for (const [kind, rates] of Object.entries({ cookie, bearer })) {
    table.row(`Session checks per second, ${kind}`, rates);
    if (peer) table.row("  times the peer's, by cookie", over(rates, cookie.at(-1)), "10 or more");
  }
}

async function rate(table: Table, all: Contender[], hasPeer: boolean): Promise<void> {
  // PostgreSQL plans each statement several times on each connection before it keeps the plan.
  for (const it of all) for (let round = 0; round < 2; round++) await signInsPerSecond(it);
  const [bare = 0, ...rates] = await alternating([
    async () => (await bareHash(CORES)).perSecond,
    ...all.map((it) => () => signInsPerSecond(it)),
  ]);
  table.row("Sign-ins per second", rates);
  table.row(`  times the bare rate of ${bare.toFixed(1)}`, over(rates, bare), "0.9 or more");
  if (hasPeer) table.row("  times the peer's", over(rates, rates.at(-1)), "above 1");
}

async function alone(table: Table, all: Contender[]): Promise<void> {
  const [bare = 0, ...times] = await alternating([
    async () => (await bareHash(1)).p95Ms,
    ...all.map((it) => async () => p95(await signIns(it, 1))),
  ]);
  table.row("A lone sign-in, p95 in ms", times);
  const extra = times.map((time) => time - bare);
  table.row(`  beyond a bare hash's p95 of ${bare.toFixed(1)}`, extra, "15 or less");
}

/** Without the peer, which turns nobody away and would take minutes to catch up. */
async function flooded(table: Table, subjects: Subject[]): Promise<void> {
  const floods: Awaited<ReturnType<typeof flood>>[] = [];
  for (const subject of subjects) floods.push(await flood(subject));
  const row = (measure: string, pick: (times: (typeof floods)[0]) => number, target?: string) =>
    table.row(measure, floods.map(pick), target);
  row(`${FLOOD.signIns} sign-ins a second: checks, p95 in ms`, (it) => p95(it.checks), "under 150");
  row("  sign-ins served", (it) => it.served.length);
  row("  their p95 in ms", (it) => p95(it.served));
  row("  sign-ins that got 503", (it) => it.shed.length);
  row("  their p95 in ms", (it) => p95(it.shed), "quick");
  const peaks = subjects.map(({ pid }) => peakMb(pid));
  table.row("  peak memory in MB", peaks, `${FLOOD_MB.toFixed(0)} or less`);
}

async function idle(table: Table, when: string, all: Contender[], hasPeer: boolean): Promise<void> {
  await setTimeout(REST_MS);
  const sizes = all.map(({ pid }) => residentMb(pid));
  table.row(`Idle memory ${when}, in MB`, sizes, "under 40");
  if (hasPeer) table.row("  times the peer's", over(sizes, sizes.at(-1)), "0.2 or less");
}

// It fails on a wrong reply, but does not judge times: those belong to the machine.
test("Pforte on both databases, and the peer", async ({ newSubject, peer }) => {
  const [subjects, firstStarts]: [Subject[], number[]] = [[], []];
  for (const database of DATABASES) {
    const { subject, firstStartMs } = await newSubject(database, ACCOUNTS);
    await subject.populate();
    subjects.push(subject);
    firstStarts.push(firstStartMs);
  }
  const all = [...subjects, ...(peer ? [peer] : [])];
  console.log(
    `${CORES} cores of ${cpus()[0]?.model}, shared by load, servers and PostgreSQL (${POSTGRES_OPTIONS.join(", ")}).`,
    `\nMedians of ${ROUNDS} rounds of ${SECONDS} s; checks over ${CONNECTIONS} connections.`,
    `${ACCOUNTS} accounts${peer ? `, and ${PEER_ACCOUNTS} for the peer on PostgreSQL` : ""}.\n`,
  );

  const table = new Table(all.map(({ name }) => name));
  table.row("First start to ready, in ms", firstStarts, "under 1,000");
  const starts = await alternating(all.map((it) => () => msToReady(it)));
  table.row("Start to ready, in ms", starts, "under 1,000");
  await idle(table, "after the start", all, !!peer);
  await checks(table, subjects, peer);
  await rate(table, all, !!peer);
  await alone(table, all);
  await flooded(table, subjects);
  await idle(table, "after all this", all, !!peer);
});
