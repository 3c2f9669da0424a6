import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";

export type Settings = Record<string, string>;

export function required(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set; run these tests with scripts/test`);
  return value;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((closed) => server.close(closed));
  return port;
}

export function psql(url: string, statement: string): string {
  return `${execFileSync("psql", ["--no-psqlrc", "--no-align", "--tuples-only", "--command", statement, url])}`.trim();
}

export function newPostgresDatabase(): string {
  const url = new URL(required("PFORTE_TEST_POSTGRES"));
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  psql(url.href, `CREATE DATABASE ${name}`);
  url.pathname = name;
  return url.href;
}

/** The built binary, running in an empty folder with nothing but the given settings. */
export class Pforte {
  stdout = "";
  stderr = "";
  port = 0;
  private process?: ChildProcess;

  constructor(
    readonly folder: string,
    public settings: Settings,
    /** What `start` runs. */
    public command = ["serve"],
  ) {}

  get pid(): number {
    return this.process?.pid ?? 0;
  }

  /** Where it says that it is. */
  get url(): string {
    return this.announced(/ready at (\S+)/);
  }

  /** Where it listens, whatever APP_URL says. */
  get loopback(): string {
    return `http://127.0.0.1:${this.port}`;
  }

  announced(pattern: RegExp): string {
    const found = this.stdout.match(pattern)?.[1];
    if (!found) throw new Error(`nothing is ${pattern} in:\n${this.stdout}`);
    return found;
  }

  /** All that its database holds, as text. Of SQLite, the raw files. */
  dump(): string {
    const url = this.settings.DATABASE_URL;
    if (url) return `${execFileSync("pg_dump", [url], { maxBuffer: 1 << 28 })}`;
    const files = ["pforte.db", "pforte.db-wal"].map((name) => join(this.folder, "data", name));
    return files
      .filter(existsSync)
      .map((file) => readFileSync(file, "latin1"))
      .join("\n");
  }

  writeSampleGeoIp(): string {
    const file = join(this.folder, "sample.mmdb");
    execFileSync(required("PFORTE_SAMPLE_GEOIP"), [file]);
    return file;
  }

  /** Returns the setting that names the file. */
  writePolicy(toml: string): Settings {
    writeFileSync(join(this.folder, "policy.toml"), toml);
    return { POLICY_FILE: "policy.toml" };
  }

  /** Starts on the port that it had before, if any. */
  async start(settings: Settings = {}): Promise<void> {
    this.settings = { ...this.settings, ...settings };
    const child = this.spawn(this.command, this.settings);
    await new Promise<void>((ready, failed) => {
      child.stdout?.on("data", () => this.stdout.includes(" is ready") && ready());
      child.on("close", () => failed(new Error(`Pforte did not start: ${this.stderr}`)));
    });
    if (this.command[0] === "serve") this.port = Number(this.announced(/Listening +\S+:(\d+)/));
  }

  /** Runs a command to its end, and returns the exit code. */
  async run(command: string[], settings: Settings = {}): Promise<number> {
    const [code] = await once(this.spawn(command, { ...this.settings, ...settings }), "close");
    return code;
  }

  /** Runs a command beside the server. */
  async beside(...command: string[]): Promise<{ code: number; stdout: string; stderr: string }> {
    const other = new Pforte(this.folder, this.settings);
    return { code: await other.run(command), stdout: other.stdout, stderr: other.stderr };
  }

  /** Returns the exit code, which is null after a kill. */
  async stop(signal: NodeJS.Signals): Promise<number | null> {
    const child = this.process;
    if (child?.kill(signal)) await once(child, "close");
    return child?.exitCode ?? null;
  }

  private spawn(command: string[], settings: Settings): ChildProcess {
    const env = { LISTEN: `127.0.0.1:${this.port}`, ...settings };
    const child = spawn(required("PFORTE_BINARY"), command, { cwd: this.folder, env });
    [this.process, this.stdout, this.stderr] = [child, "", ""];
    child.stdout.on("data", (text) => {
      this.stdout += text;
    });
    child.stderr.on("data", (text) => {
      this.stderr += text;
    });
    return child;
  }
}
