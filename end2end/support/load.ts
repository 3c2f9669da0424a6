import { setTimeout } from "node:timers/promises";
import { expect } from "@playwright/test";
import type { Reply } from "./client.ts";

const PAUSE = 25;
/** Far above Pforte's own time-outs. */
const HANG = 40_000;

type Outcome = "served" | "unavailable";

class Outage extends Error {}

/** Returns the reply if it has this status, and lets `Load` judge a gateway's or a 503. */
export function answered(reply: Reply, status: number): Reply {
  if (reply.status === 503) expect(reply.headers["retry-after"]).toBeDefined();
  if (reply.status === 502 || reply.status === 503) throw new Outage(`${reply.status}`);
  if (reply.status !== status) throw new Error(`${reply.status}, not ${status}: ${reply.text}`);
  return reply;
}

/** Repeats each errand, one at a time, so there are never more requests open than errands. */
export class Load<Errand extends string> {
  /** The status of each reply that told of an outage. */
  readonly outages: number[] = [];
  private readonly faults: string[] = [];
  private readonly history: { errand: Errand; began: number; outcome: Outcome }[] = [];
  private readonly names: Errand[];
  private readonly loops: Promise<void>[];
  private stopped = false;

  constructor(private readonly errands: Record<Errand, () => Promise<unknown>>) {
    this.names = Object.keys(errands) as Errand[];
    this.loops = this.names.map((errand) => this.repeat(errand));
  }

  /** Waits until each errand has ended like this so many times in a row, begun from now on. */
  async until(outcome: Outcome, times: number, errands: Errand[] = this.names): Promise<void> {
    const now = performance.now();
    const isBehind = (errand: Errand) => {
      const own = this.history.filter((past) => past.errand === errand && past.began > now);
      return own.slice(-times).filter((past) => past.outcome === outcome).length < times;
    };
    const behind = () => (this.faults.length ? [] : errands.filter(isBehind));
    await expect
      .poll(behind, { message: `not yet ${outcome}`, timeout: 60_000, intervals: [25] })
      .toEqual([]);
    expect(this.faults).toEqual([]);
  }

  async stop(): Promise<void> {
    this.stopped = true;
    await Promise.all(this.loops);
    expect(this.faults).toEqual([]);
  }

  private async repeat(errand: Errand): Promise<void> {
    while (!this.stopped) {
      const began = performance.now();
      const hang = setTimeout(HANG, "hangs", { ref: false });
      try {
        if ((await Promise.race([this.errands[errand](), hang])) === "hangs")
          throw new Error("no reply");
        this.history.push({ errand, began, outcome: "served" });
      } catch (error) {
        if (!(error instanceof Outage)) return void this.faults.push(`${errand}: ${error}`);
        this.outages.push(Number(error.message));
        this.history.push({ errand, began, outcome: "unavailable" });
      }
      await setTimeout(PAUSE);
    }
  }
}
