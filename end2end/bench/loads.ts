import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { expect } from "@playwright/test";
import { required } from "../support/pforte.ts";
import { type Contender, DOMAIN } from "./contender.ts";
import { send } from "./http.ts";
import { SECONDS, timed } from "./rounds.ts";

export const CORES = availableParallelism();
export const CONNECTIONS = 32;
/** Per second. The sign-ins are several times what the cores can hash. */
export const FLOOD = { signIns: 100 * CORES, checks: 100 };

const run = promisify(execFile);

export async function bareHash(workers: number): Promise<{ perSecond: number; p95Ms: number }> {
  return JSON.parse((await run(required("PFORTE_BARE_HASH"), [`${workers}`, `${SECONDS}`])).stdout);
}

export async function checksPerSecond(
  { name, checkUrl }: Contender,
  header: "Cookie" | "Authorization",
  values: string[],
  seconds = SECONDS,
): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), "pforte-load-"));
  const file = join(folder, "headers");
  writeFileSync(file, values.map((value) => `${header}: ${value}\n`).join(""));
  const options = `--threads 1 --connections ${CONNECTIONS} --timeout 30 --duration ${seconds}`;
  const script = ["--script", join(import.meta.dirname, "checks.lua"), checkUrl, file, DOMAIN];
  const { stdout } = await run("wrk", [...options.split(" "), ...script]).finally(() =>
    rmSync(folder, { recursive: true }),
  );
  const result = JSON.parse(stdout.slice(stdout.indexOf("{")));
  expect(result.bad, `wrong or missing replies from ${name}, beside ${result.good} good`).toBe(0);
  return result.good / result.seconds;
}

/** Each client signs in again as soon as it has its reply. Returns the times taken. */
export async function signIns(contender: Contender, clients: number): Promise<number[]> {
  const [times, refusals]: [number[], number[]] = [[], []];
  const end = performance.now() + SECONDS * 1000;
  const client = async () => {
    while (performance.now() < end) {
      const start = performance.now();
      const status = await contender.signIn();
      if (status === 200) times.push(performance.now() - start);
      else refusals.push(status);
    }
  };
  await Promise.all(Array.from({ length: clients }, client));
  expect(refusals, `sign-ins that ${contender.name} refused`).toEqual([]);
  return times;
}

/** Up to the last reply, so that no work is left over for the next one's round. */
export async function signInsPerSecond(contender: Contender): Promise<number> {
  const start = performance.now();
  const { length } = await signIns(contender, 4 * CORES);
  return length / ((performance.now() - start) / 1000);
}

/** Requests come on time whether or not the earlier ones have been answered. */
async function steadily(perSecond: number, ask: (n: number) => Promise<void>): Promise<void> {
  const [start, open, faults] = [performance.now(), [] as Promise<unknown>[], [] as unknown[]];
  for (let n = 0; n < perSecond * SECONDS * 3; n++) {
    const early = start + (n * 1000) / perSecond - performance.now();
    if (early > 0) await setTimeout(early);
    open.push(ask(n).catch((fault) => faults.push(fault)));
  }
  await Promise.all(open);
  if (faults.length) throw new Error(`${faults.length} requests failed, such as: ${faults[0]}`);
}

/** The times of session checks, of sign-ins, and of sign-ins that got a 503. */
export async function flood(contender: Contender) {
  const times = { checks: [] as number[], served: [] as number[], shed: [] as number[] };
  const { cookies, checkUrl } = contender;
  const check = async (n: number) => {
    const { status, text } = await send(checkUrl, { cookie: cookies[n % cookies.length] ?? "" });
    if (status !== 200 || !text.includes(DOMAIN)) throw new Error(`a check got ${status} ${text}`);
  };
  await Promise.all([
    steadily(FLOOD.checks, async (n) => void times.checks.push(await timed(() => check(n)))),
    steadily(FLOOD.signIns, async () => {
      const start = performance.now();
      const status = await contender.signIn();
      if (status !== 200 && status !== 503) throw new Error(`a sign-in got ${status}`);
      times[status === 200 ? "served" : "shed"].push(performance.now() - start);
    }),
  ]);
  return times;
}

export async function msToReady(contender: Contender): Promise<number> {
  await contender.stop();
  return timed(() => contender.start());
}
