import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import PostalMime from "postal-mime";
import { Agency, OWNER } from "../../support/agency.ts";
import { expect, test } from "../../support/fixtures.ts";
import { freePort, required, type Settings } from "../../support/pforte.ts";
import { queued } from "../../support/queue.ts";

const SECRET = "not-a-real-aws-secret";

function ses(port: number): Settings {
  return {
    SMTP_HOST: "",
    SES_FROM_EMAIL: "login@example.com",
    SES_FROM_NAME: "Bäckerei",
    AWS_ENDPOINT_URL: `http://127.0.0.1:${port}`,
    AWS_ACCESS_KEY_ID: "testing",
    AWS_SECRET_ACCESS_KEY: SECRET,
    AWS_EC2_METADATA_DISABLED: "true",
  };
}

test("moto refuses an unverified sender, and takes the mail once it is verified", async ({
  installation,
  mailbox,
  secrets,
}) => {
  secrets.push(SECRET);
  const port = await freePort();
  const moto = spawn(required("MOTO"), ["--host", "127.0.0.1", "--port", `${port}`], {
    stdio: "ignore",
  });
  const authorization =
    "AWS4-HMAC-SHA256 Credential=testing/20260101/eu-central-1/ses/aws4_request";
  const ask = (path: string, body?: object) =>
    fetch(`http://127.0.0.1:${port}${path}`, {
      method: body ? "POST" : "GET",
      headers: { authorization },
      body: JSON.stringify(body),
    });
  try {
    await expect
      .poll(
        () =>
          ask("/moto-api/").then(
            ({ status }) => status,
            () => 0,
          ),
        { timeout: 60_000 },
      )
      .toBe(200);
    const admin = await (await Agency.open(installation, mailbox, ses(port))).api();
    await admin.ok("POST /v1/admin/invitations", { email: "guest@example.org" });
    const { id } = await queued(admin, "guest@example.org", {
      state: "failed",
      cause: expect.stringContaining("MessageRejected"),
    });

    expect((await ask("/v2/email/identities", { EmailIdentity: "example.com" })).status).toBe(200);
    await admin.ok(`POST /v1/admin/messages/${id}/retry`);
    await queued(admin, "guest@example.org", {
      state: "sent",
      providerId: expect.stringMatching(/\w+-\w+/),
    });
  } finally {
    moto.kill("SIGKILL");
  }
});

test("throttling and a paused account cost no try, and a rejected message fails alone", async ({
  installation,
  mailbox,
}) => {
  let trouble: [status: number, type: string] | undefined = [429, "TooManyRequestsException"];
  const accepted: { scope: string; raw: Buffer }[] = [];
  const standIn = createServer(async (request, response) => {
    const { Destination, Content } = (await json(request)) as {
      Destination: { ToAddresses: string[] };
      Content: { Raw: { Data: string } };
    };
    const [status, type] = Destination.ToAddresses.includes("virus@example.org")
      ? [400, "MessageRejected"]
      : (trouble ?? [200, ""]);
    if (!type)
      accepted.push({
        scope: request.headers.authorization ?? "",
        raw: Buffer.from(Content.Raw.Data, "base64"),
      });
    response.writeHead(status, { "content-type": "application/json", "x-amzn-errortype": type });
    response.end(JSON.stringify(type ? { message: "No" } : { MessageId: "ses-1" }));
  }).listen(0, "127.0.0.1");
  await once(standIn, "listening");
  try {
    const admin = await (
      await Agency.open(installation, mailbox, ses((standIn.address() as AddressInfo).port))
    ).api();
    // What waits is the alert about the owner's sign-in.
    const troubles = [
      [429, "TooManyRequestsException"],
      [400, "SendingPausedException"],
      [400, "AccountSuspendedException"],
    ] as const;
    for (const [status, type] of troubles) {
      trouble = [status, type];
      await queued(admin, OWNER, {
        state: "waiting",
        refusals: 0,
        cause: `${type}: No`,
      });
    }
    await admin.ok("POST /v1/admin/invitations", { email: "virus@example.org" });
    await admin.ok("POST /v1/admin/invitations", { email: "guest@example.org" });
    trouble = undefined;
    await queued(admin, "virus@example.org", {
      state: "failed",
      refusals: 1,
      cause: "MessageRejected: No",
    });
    await queued(admin, "guest@example.org", { state: "sent", refusals: 0, providerId: "ses-1" });

    expect(accepted).toHaveLength(2);
    expect(accepted[1]?.scope).toContain("/eu-central-1/ses/");
    expect(await PostalMime.parse(accepted[1]?.raw ?? "")).toMatchObject({
      from: { name: "Bäckerei", address: "login@example.com" },
      text: expect.stringContaining("/invite?token="),
      html: expect.stringContaining("/invite?token="),
    });
  } finally {
    standIn.close().closeAllConnections();
  }
});
