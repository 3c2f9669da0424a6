import { randomBytes } from "node:crypto";
import { Balancer } from "./balancer.ts";
import type { Daemon } from "./daemon.ts";
import { test as base, expect } from "./fixtures.ts";
import { Pforte, type Settings } from "./pforte.ts";

interface Nodes {
  nodes: [Pforte, Pforte];
  /** Caddy, in front of both. */
  front: Pforte;
}

interface Fixtures {
  /** Removes the daemon after the test. */
  keep: <T extends Daemon>(daemon: T) => T;
  /** Starts `installation` and a second node at the same moment. */
  startNodes: (settings: Settings) => Promise<Nodes>;
}

export const test = base.extend<Fixtures>({
  // Automatic, so that it outlasts `installation`, which reads the database at its end.
  keep: [
    async ({}, use) => {
      const daemons: Daemon[] = [];
      await use((daemon) => {
        daemons.push(daemon);
        return daemon;
      });
      await Promise.all(daemons.map((daemon) => daemon.remove()));
    },
    { auto: true },
  ],

  startNodes: async ({ installation, keep, expectedErrors }, use) => {
    const second = new Pforte(installation.folder, {
      ...installation.settings,
      DATA_DIR: "second",
    });
    await use(async (settings) => {
      const nodes: Nodes["nodes"] = [installation, second];
      const shared = {
        APP_URL: "http://login.test",
        ARGON2_MEMORY: "64",
        ENCRYPTION_KEY: randomBytes(32).toString("base64"),
        TRUSTED_PROXIES: "127.0.0.1",
        ...settings,
      };
      await Promise.all(nodes.map((node) => node.start(shared)));
      return { nodes, front: await keep(new Balancer()).open(nodes) };
    });
    await second.stop("SIGKILL");
    const errors = second.stderr.match(/.*(panicked|a request failed).*/g) ?? [];
    expect(errors.filter((error) => !expectedErrors.some((it) => it.test(error)))).toEqual([]);
  },
});
