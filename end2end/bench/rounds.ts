import { median } from "./median.ts";

export const SECONDS = Number(process.env.PFORTE_BENCH_SECONDS || 3);
export const ROUNDS = Number(process.env.PFORTE_BENCH_ROUNDS || 5);

/** Each one's median. They take turns, to and fro, so that a slow minute hits them alike. */
export async function alternating(measures: (() => Promise<number>)[]): Promise<number[]> {
  const turns = measures.map((measure) => ({ measure, results: [] as number[] }));
  for (let round = 0; round < ROUNDS; round++)
    for (const { measure, results } of round % 2 ? turns.toReversed() : turns)
      results.push(await measure());
  return turns.map(({ results }) => median(results));
}

export function p95(times: number[]): number {
  return times.toSorted((a, b) => a - b)[Math.ceil(times.length * 0.95) - 1] ?? Number.NaN;
}

/** In milliseconds. */
export async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
