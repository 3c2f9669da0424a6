import { execFileSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Daemon, isListening, unprivileged } from "./daemon.ts";
import { freePort } from "./pforte.ts";

const POOL_SIZES = {
  // One for each connection that two nodes can open.
  session: 40,
  // Few, so that the nodes' connections really share them.
  transaction: 4,
};

export type PoolMode = keyof typeof POOL_SIZES;

/** From 1.21 on. Before that, a prepared statement does not follow its client. */
export function poolsPreparedStatements(): boolean {
  const [, major, minor] =
    `${execFileSync("pgbouncer", ["--version"])}`.match(/(\d+)\.(\d+)/) ?? [];
  return Number(major) > 1 || Number(minor) >= 21;
}

export class PgBouncer extends Daemon {
  constructor() {
    super("SIGKILL", unprivileged());
  }

  /** Returns the URL that leads through it to `database`. */
  async open(database: string, mode: PoolMode): Promise<string> {
    const [url, port] = [new URL(database), await freePort()];
    const settings = [
      "[databases]",
      `${url.pathname.slice(1)} = host=${url.hostname} port=${url.port} user=${url.username}`,
      "[pgbouncer]",
      "listen_addr = 127.0.0.1",
      `listen_port = ${port}`,
      "unix_socket_dir =",
      "auth_type = any",
      `pool_mode = ${mode}`,
      `default_pool_size = ${POOL_SIZES[mode]}`,
      ...(poolsPreparedStatements() ? ["max_prepared_statements = 500"] : []),
      // Or the next statement would mostly get the same connection, and hide what relies on that.
      "server_round_robin = 1",
      // sqlx sends it.
      "ignore_startup_parameters = extra_float_digits",
    ];
    writeFileSync(join(this.folder, "pgbouncer.ini"), settings.join("\n"));
    // A copy, since it may lie in root's home folder.
    const program = `${execFileSync("sh", ["-c", "command -v pgbouncer"])}`.trim();
    copyFileSync(program, join(this.folder, "pgbouncer"));
    await this.start(["./pgbouncer", "pgbouncer.ini"], () => isListening(port));
    url.port = `${port}`;
    return url.href;
  }
}
