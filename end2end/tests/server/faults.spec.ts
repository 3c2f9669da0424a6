import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { gzipSync } from "node:zlib";
import { withoutLimits } from "../../support/agency.ts";
import { Client } from "../../support/client.ts";
import { Crowd, READING, WRITING } from "../../support/crowd.ts";
import { Disk } from "../../support/disk.ts";
import { expect } from "../../support/fixtures.ts";
import { test as base } from "../../support/nodes.ts";
import { newPostgresDatabase, type Pforte, type Settings } from "../../support/pforte.ts";
import { Postgres } from "../../support/postgres.ts";

const ROUNDS = 3;
const LONDON = "81.2.69.142";

interface Fixtures {
  settings: Settings;
  /** A server whose downloads wait until the test answers them. */
  mirror: { url: string; answer: (body: Buffer) => Promise<void> };
}

const test = base.extend<Fixtures>({
  settings: ({ installation }, use) =>
    use({ ARGON2_MEMORY: "64", ...installation.writePolicy(withoutLimits()) }),

  mirror: async ({}, use) => {
    const waiting: ServerResponse[] = [];
    const server = createServer((request, response) =>
      request.method === "GET" ? waiting.push(response) : response.end(),
    );
    await once(server.listen(0, "127.0.0.1"), "listening");
    await use({
      url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/city.mmdb.gz`,
      answer: async (body) => {
        await expect.poll(() => waiting.length).toBe(1);
        waiting.pop()?.end(gzipSync(body));
      },
    });
    server.close().closeAllConnections();
  },
});

async function status(pforte: Pforte, path: string): Promise<number> {
  return (await new Client(pforte).get(path)).status;
}

test("when one of two nodes is killed, the other serves", async ({
  startNodes,
  settings,
  mailbox,
}) => {
  const { nodes, front } = await startNodes({ ...settings, DATABASE_URL: newPostgresDatabase() });
  const crowd = new Crowd(front, mailbox);
  const load = await crowd.arrive();
  await load.until("served", ROUNDS);

  await nodes[1].stop("SIGKILL");
  await load.until("served", ROUNDS);
  // Until Caddy has noticed, it answers in the node's place, and with 502.
  expect(load.outages.splice(0).filter((status) => status !== 502)).toEqual([]);

  await nodes[1].start();
  const answering = async () => (await new Client(front).get("/readyz")).headers["x-node"];
  await expect.poll(answering, { intervals: [10] }).toBe(`127.0.0.1:${nodes[1].port}`);
  await load.until("served", ROUNDS);
  await load.stop();
  expect(load.outages).toEqual([]);
  await crowd.findsNothingLost();
});

test("while PostgreSQL is away callers get 503, and then all goes on", async ({
  installation,
  settings,
  mailbox,
  keep,
  expectedErrors,
}) => {
  expectedErrors.push(/a request failed/);
  const postgres = keep(new Postgres());
  await postgres.open();
  await installation.start({ ...settings, DATABASE_URL: postgres.url() });
  const crowd = new Crowd(installation, mailbox);
  const load = await crowd.arrive();
  await load.until("served", ROUNDS);

  await postgres.stop();
  const [ready] = await Promise.all([
    status(installation, "/readyz"),
    load.until("unavailable", 1),
  ]);
  expect([await status(installation, "/healthz"), ready]).toEqual([200, 503]);

  await postgres.open();
  await load.until("served", ROUNDS);
  await load.stop();
  expect(await status(installation, "/readyz")).toBe(200);
  await crowd.findsNothingLost();
});

test("on a full disk sessions hold and changes get 503, and then all goes on", async ({
  installation,
  settings,
  mailbox,
  expectedErrors,
}) => {
  expectedErrors.push(/a request failed/);
  const disk = await Disk.startOn(installation, settings);
  const crowd = new Crowd(installation, mailbox);
  const load = await crowd.arrive();
  await load.until("served", ROUNDS);

  disk.fill();
  // Also a guess, which must get no answer while it cannot be counted.
  await load.until("unavailable", ROUNDS, [...WRITING]);
  await load.until("served", ROUNDS, [...READING]);

  disk.free();
  await load.until("served", ROUNDS);
  await load.stop();
  await crowd.receivesEveryMail();
  // So that only what reached the files counts.
  await installation.stop("SIGKILL");
  await installation.start();
  await crowd.findsNothingLost();
});

test("a corrupt GeoIP download changes nothing, and the next good one is used", async ({
  installation,
  settings,
  mailbox,
  mirror,
}) => {
  const file = installation.writeSampleGeoIp();
  const good = readFileSync(file);
  await installation.start({
    ...settings,
    MAXMIND_PATH: file,
    MAXMIND_URL: mirror.url,
    TRUSTED_PROXIES: "127.0.0.1",
  });
  const crowd = new Crowd(installation, mailbox);
  const load = await crowd.arrive();
  await load.until("served", ROUNDS);

  // Its checksum and description are sound, so only a look at its search tree tells.
  await mirror.answer(Buffer.from(good).fill(0xff, 0, 64));
  await expect.poll(() => installation.stderr).toContain("could not download the GeoIP database");
  await load.until("served", ROUNDS);
  await load.stop();
  expect(load.outages).toEqual([]);
  expect(readFileSync(file).equals(good)).toBe(true);
  await crowd.findsNothingLost();

  const place = () => crowd.placeOf(LONDON);
  expect(await place()).toContain("London");

  // The next try would be in an hour, or at a start.
  await installation.stop("SIGTERM");
  await installation.start();
  await mirror.answer(Buffer.from(good.toString("latin1").replace("London", "Lunden"), "latin1"));
  await expect.poll(place).toContain("Lunden");
});
