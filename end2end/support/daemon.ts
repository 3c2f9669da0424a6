import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, mkdtempSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "@playwright/test";

/** PostgreSQL and PgBouncer refuse to run as root. */
export function unprivileged(): { uid?: number; gid?: number } {
  if (process.getuid?.() !== 0) return {};
  const id = (flag: string) => Number(`${execFileSync("id", [flag, "nobody"])}`);
  return { uid: id("-u"), gid: id("-g") };
}

export function isListening(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    connect(port, "127.0.0.1", () => resolve(true))
      .on("error", () => resolve(false))
      .end();
  });
}

/** Another program's server, in a folder of its own. */
export class Daemon {
  readonly folder = mkdtempSync(join(tmpdir(), "pforte-daemon-"));
  process?: ChildProcess;

  constructor(
    private readonly stopSignal: NodeJS.Signals = "SIGKILL",
    private readonly user: { uid?: number; gid?: number } = {},
  ) {
    chownSync(this.folder, user.uid ?? -1, user.gid ?? -1);
  }

  /** Runs a program to its end. */
  run(program: string, args: string[]): void {
    execFileSync(program, args, { cwd: this.folder, ...this.user, stdio: "pipe" });
  }

  async start(
    [program = "", ...args]: string[],
    isReady: () => Promise<boolean> | boolean,
    settings: Record<string, string> = {},
  ): Promise<void> {
    const env = { PATH: process.env.PATH, HOME: this.folder, ...settings };
    const child = spawn(program, args, { cwd: this.folder, env, ...this.user });
    this.process = child;
    let log = `${program} is not ready:\n`;
    const note = (text: unknown) => {
      log += text;
    };
    for (const stream of [child.stdout, child.stderr]) stream.on("data", note);
    child.on("error", note);
    const state = async () => ((await isReady()) ? "ready" : log);
    await expect.poll(state, { timeout: 60_000, intervals: [20] }).toBe("ready");
  }

  /** Waits for its children too, since they hold its output open. */
  async stop(): Promise<void> {
    if (this.process?.kill(this.stopSignal)) await once(this.process, "close");
  }

  async remove(): Promise<void> {
    await this.stop();
    rmSync(this.folder, { recursive: true });
  }
}
