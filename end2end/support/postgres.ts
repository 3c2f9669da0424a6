import { spawnSync } from "node:child_process";
import { Daemon, unprivileged } from "./daemon.ts";
import { freePort, psql } from "./pforte.ts";

/** A PostgreSQL that nobody else uses. Stopping it is a crash: there is no checkpoint. */
export class Postgres extends Daemon {
  private port = 0;

  constructor(private readonly options: string[] = []) {
    super("SIGQUIT", unprivileged());
    const init = "--username pforte --auth trust --encoding UTF8 --no-locale --no-sync data";
    this.run("initdb", init.split(" "));
  }

  /** Starts on the port that it had before, if any. */
  async open(): Promise<void> {
    this.port ||= await freePort();
    const options = [
      `port=${this.port}`,
      "listen_addresses=127.0.0.1",
      "unix_socket_directories=",
      ...this.options,
    ];
    await this.start(
      ["postgres", "-D", "data", ...options.map((option) => `--${option}`)],
      () => spawnSync("pg_isready", ["--dbname", this.url()]).status === 0,
    );
  }

  url(database = "postgres"): string {
    return `postgres://pforte@127.0.0.1:${this.port}/${database}`;
  }

  /** Returns its URL. */
  newDatabase(name: string): string {
    psql(this.url(), `CREATE DATABASE ${name}`);
    return this.url(name);
  }
}
