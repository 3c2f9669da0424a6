import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import type { AddressInfo, Socket } from "node:net";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { SMTPServer } from "smtp-server";
import { Agency, OWNER } from "../../support/agency.ts";
import { test as base, expect } from "../../support/fixtures.ts";
import type { Settings } from "../../support/pforte.ts";
import { queued } from "../../support/queue.ts";

const SMTP_PASS = "open sesame, please";

interface Relay {
  settings: Settings;
  /** The reply to each recipient's message, if not 250. "drop" hangs up once instead. */
  replies: Map<string, number | "drop">;
  accepted: { to: string; connection: string; secure: boolean }[];
  password: string;
}

const test = base.extend<{ implicitTls: boolean; relay: Relay }>({
  implicitTls: [false, { option: true }],
  relay: async ({ installation: { folder }, implicitTls, secrets }, use) => {
    const certificate =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem " +
      "-addext subjectAltName=DNS:localhost -addext basicConstraints=CA:FALSE";
    execFileSync("openssl", certificate.split(" "), { cwd: folder, stdio: "ignore" });
    const relay: Relay = { settings: {}, replies: new Map(), accepted: [], password: SMTP_PASS };
    const sockets: Socket[] = [];
    const server = new SMTPServer({
      secure: implicitTls,
      key: readFileSync(join(folder, "key.pem")),
      cert: readFileSync(join(folder, "cert.pem")),
      disableReverseLookup: true,
      closeTimeout: 1,
      onAuth: ({ username, password }, _, done) =>
        password === relay.password
          ? done(null, { user: username })
          : done(new Error("Wrong password")),
      onData: async (stream, { id, secure, envelope }, done) => {
        await buffer(stream);
        const to = envelope.rcptTo[0]?.address ?? "";
        const reply = relay.replies.get(to);
        if (reply === "drop") {
          relay.replies.delete(to);
          for (const socket of sockets) socket.destroy();
        } else if (reply) {
          done(Object.assign(new Error(`Not for <${to}>`), { responseCode: reply }));
        } else {
          relay.accepted.push({ to, connection: id, secure });
          done();
        }
      },
    });
    server.on("error", () => {}).server.on("connection", (socket) => sockets.push(socket));
    await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
    relay.settings = {
      SMTP_HOST: "localhost",
      SMTP_PORT: `${(server.server.address() as AddressInfo).port}`,
      SMTP_TLS: implicitTls ? "tls" : "starttls",
      SMTP_USER: "pforte",
      SMTP_PASS,
      SSL_CERT_FILE: join(folder, "cert.pem"),
    };
    secrets.push(SMTP_PASS);
    await use(relay);
    await new Promise<void>((closed) => server.close(closed));
  },
});

for (const implicitTls of [false, true]) {
  test.describe(implicitTls ? "implicit TLS" : "STARTTLS", () => {
    test.use({ implicitTls });
    test("mail waits out a wrong password, and then shares one secured connection", async ({
      installation,
      mailbox,
      relay,
    }) => {
      relay.password = "changed";
      const admin = await (await Agency.open(installation, mailbox, relay.settings)).api();
      const guests = ["a", "b", "c", "d", "e"].map((name) => `${name}@example.com`);
      for (const email of guests) await admin.ok("POST /v1/admin/invitations", { email });
      // The alert about the owner's sign-in is first in line.
      await queued(admin, OWNER, {
        state: "waiting",
        refusals: 0,
        cause: expect.stringContaining("Wrong password"),
      });
      expect((await installation.beside("doctor")).stdout).toMatch(
        /MEND +Mail .*Wrong password.*SMTP_PASS/,
      );

      relay.password = SMTP_PASS;
      for (const email of guests) await queued(admin, email, { state: "sent", refusals: 0 });
      expect(relay.accepted.map(({ to, secure }) => secure && to).sort()).toEqual([
        ...guests,
        OWNER,
      ]);
      expect(new Set(relay.accepted.map(({ connection }) => connection)).size).toBeLessThan(
        guests.length,
      );
    });
  });
}

test("a 4xx waits, a 5xx fails until it is retried, and a dropped connection costs no try", async ({
  installation,
  mailbox,
  relay,
}) => {
  const admin = await (await Agency.open(installation, mailbox, relay.settings)).api();
  relay.replies
    .set("grey@example.com", 451)
    .set("gone@example.com", 550)
    .set("cut@example.com", "drop");
  for (const email of [...relay.replies.keys(), "fine@example.com"])
    await admin.ok("POST /v1/admin/invitations", { email });

  await queued(admin, "fine@example.com", { state: "sent" });
  await queued(admin, "grey@example.com", {
    state: "waiting",
    refusals: 1,
    cause: expect.stringContaining("451"),
  });
  const { id } = await queued(admin, "gone@example.com", {
    state: "failed",
    refusals: 1,
    cause: expect.stringContaining("550"),
  });
  await queued(admin, "cut@example.com", { state: "sent", refusals: 0 });
  relay.replies.clear();
  await admin.ok(`POST /v1/admin/messages/${id}/retry`);
  await queued(admin, "gone@example.com", { state: "sent" });
  expect(relay.accepted.map(({ to }) => to).sort()).toEqual([
    "cut@example.com",
    "fine@example.com",
    "gone@example.com",
    OWNER,
  ]);
  expect(installation.stderr).not.toContain("@example.com");
});

test("nothing goes to a server whose certificate does not fit, or that offers no STARTTLS", async ({
  installation,
  mailbox,
  relay,
}) => {
  const plain = { ...installation.settings, SMTP_TLS: "starttls" };
  const admin = await (
    await Agency.open(installation, mailbox, { ...relay.settings, SMTP_HOST: "127.0.0.1" })
  ).api();
  await queued(admin, OWNER, {
    state: "waiting",
    cause: expect.stringContaining("certificate"),
  });
  await installation.stop("SIGTERM");
  await installation.start(plain);
  await queued(admin, OWNER, {
    state: "waiting",
    cause: expect.stringContaining("STARTTLS"),
  });
  expect([...relay.accepted, ...mailbox.received]).toEqual([]);
});
