import { once } from "node:events";
import { createServer } from "node:http";
import { type AddressInfo, connect } from "node:net";
import { buffer, text } from "node:stream/consumers";
import { Api } from "../../support/api.ts";
import { expect, test } from "../../support/fixtures.ts";
import { ANN, PASSWORD } from "../../support/person.ts";
import { freePort, Pforte } from "../../support/pforte.ts";

test("the metrics count what happened, on an address of their own", async ({
  installation,
  mailbox,
}) => {
  const METRICS_LISTEN = `127.0.0.1:${await freePort()}`;
  const policy = '[limits]\ncontact_per_ip = [{ max = 1, per = "1h" }]';
  await installation.start({ METRICS_LISTEN, ...installation.writePolicy(policy) });
  const api = new Api(installation, mailbox);
  const { refreshToken } = await api.join();
  await api.ok("POST /v1/auth/refresh", { refreshToken });
  await api.refusal("POST /v1/auth/login", { email: ANN, password: "not the password" });
  const letter = { name: "Ann", email: ANN, message: "Hello" };
  await api.ok("POST /v1/contact", letter);
  expect(await api.refusal("POST /v1/contact", letter)).toBe("429 RATE_LIMITED");
  for (const route of ["GET /metrics", "PURGE /made-up"])
    expect((await api.send(route)).status).toBe(404);

  const scrape = async () => {
    const lines = (await (await fetch(`http://${METRICS_LISTEN}/metrics`)).text()).matchAll(
      /^(\w\S*) (\S+)$/gm,
    );
    return Object.fromEntries([...lines].map(([, name, value]) => [name, Number(value)]));
  };
  await expect.poll(scrape).toMatchObject({ 'mail_backlog{state="waiting"}': 0 });
  expect(await scrape()).toMatchObject({
    login_success_total: 1,
    login_failure_total: 1,
    totp_failure_total: 0,
    captcha_challenges_total: 0,
    refresh_success_total: 1,
    lockouts_total: 0,
    rate_limit_block_total: 1,
    cap_reached_total: 0,
    email_enqueued_total: mailbox.received.length,
    email_send_latency_ms_count: mailbox.received.length,
    email_failed_total: 0,
    hash_queue_length: 0,
    database_up: 1,
    'http_requests_total{method="POST",route="/v1/auth/login",status="401"}': 1,
    'http_requests_total{method="other",route="unknown",status="404"}': 1,
    'http_request_duration_seconds_count{method="POST",route="/v1/auth/login"}': 2,
  });
});

test("a trace follows a request through the queue to a worker's mail server", async ({
  installation,
  mailbox,
}) => {
  const exported: Buffer[] = [];
  const collector = createServer(async (request, response) => {
    if (request.url === "/v1/traces") exported.push(await buffer(request));
    response.end();
  }).listen(0, "127.0.0.1");
  await once(collector, "listening");
  const OTEL_EXPORTER_OTLP_ENDPOINT = `http://127.0.0.1:${(collector.address() as AddressInfo).port}`;
  installation.command = ["serve", "--no-worker"];
  await installation.start({
    OTEL_EXPORTER_OTLP_ENDPOINT,
    TRUSTED_PROXIES: "127.0.0.1",
    LOG_LEVEL: "warn",
  });
  const worker = new Pforte(installation.folder, installation.settings, ["worker"]);
  const [trace, proxySpan] = ["4bf92f3577b34da6a3ce929d0e0e4736", "00f067aa0ba902b7"];
  try {
    await worker.start();
    const api = new Api(installation, mailbox, { traceparent: `00-${trace}-${proxySpan}-01` });
    await api.ok("POST /v1/auth/register", { email: ANN, password: PASSWORD });
    await mailbox.take("Confirm your email");
  } finally {
    await Promise.all([worker.stop("SIGTERM"), installation.stop("SIGTERM")]);
    collector.close();
  }

  // A span begins with its trace (field 1), its id (2), its parent (4) and its name (5).
  const all = Buffer.concat(exported);
  const spans = [
    ...all.toString("hex").matchAll(new RegExp(`0a10${trace}1208(.{16})2208(.{16})2a(..)`, "g")),
  ].map((span) => {
    const start = (span.index + span[0].length) / 2;
    return {
      id: span[1],
      parent: span[2],
      name: `${all.subarray(start, start + Number.parseInt(span[3] ?? "", 16))}`,
    };
  });
  const below = (id?: string): string[] =>
    spans.filter(({ parent }) => parent === id).flatMap((span) => [span.name, ...below(span.id)]);
  expect(below(proxySpan)).toEqual(["request", "prepare mail", "send mail"]);
  expect(all.includes(ANN)).toBe(false);
});

test("a client that never finishes its headers is hung up on", async ({ pforte }) => {
  const socket = connect(pforte.port, "127.0.0.1");
  socket.write("GET /healthz HTTP/1.1\r\nHost: localhost\r\nX-Slow: ");
  expect(await text(socket)).not.toContain("200 OK");
});

test("a request under way is answered before the server stops", async ({ pforte }) => {
  const socket = connect(pforte.port, "127.0.0.1");
  const body = JSON.stringify({ email: ANN, password: PASSWORD });
  socket.write(
    `POST /v1/auth/register HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nContent-Length: ${body.length}\r\n\r\n`,
  );
  await once(socket, "data");
  const [reply, stopped] = [text(socket), pforte.stop("SIGTERM")];
  await expect
    .poll(() =>
      fetch(`${pforte.loopback}/healthz`).then(
        () => "open",
        () => "closed",
      ),
    )
    .toBe("closed");
  socket.write(body);
  expect([await reply, await stopped]).toEqual([expect.stringContaining("200 OK"), 0]);
});
