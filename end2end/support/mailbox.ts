import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { expect } from "@playwright/test";
import PostalMime, { type Email } from "postal-mime";
import { SMTPServer } from "smtp-server";

export class Mail {
  readonly arrivedAt = performance.now();

  constructor(readonly parsed: Email) {}

  get text(): string {
    return this.parsed.text ?? "";
  }

  get link(): string {
    return this.line(/^https?:\/\/\S+$/);
  }

  get code(): string {
    return this.line(/^\d{6}$/);
  }

  get secrets(): string[] {
    return this.text.match(/(?<=token=)\w+|^\d{6}\b/gm) ?? [];
  }

  private line(pattern: RegExp): string {
    const line = this.text.split(/\r?\n/).find((line) => pattern.test(line));
    if (!line) throw new Error(`no line is ${pattern} in:\n${this.text}`);
    return line;
  }
}

/** A real SMTP server on loopback. It knows no address that begins with "refused". */
export class Mailbox {
  readonly received: Mail[] = [];
  /** While true, it turns every connection and every mail away. */
  down = false;
  private readonly taken = new Set<Mail>();
  private readonly server = new SMTPServer({
    authOptional: true,
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 1,
    onConnect: (_, done) => done(this.absence()),
    onMailFrom: (_from, _session, done) => done(this.absence()),
    onRcptTo: ({ address }, _, done) =>
      done(address.startsWith("refused") ? new Error("No such user") : null),
    onData: async (stream, _, done) => {
      // Half a message, from a client that was killed, has not been received.
      const message = await buffer(stream).catch(() => undefined);
      if (!message) return;
      this.received.push(new Mail(await PostalMime.parse(message)));
      done();
    },
  });

  private absence(): Error | null {
    return this.down ? Object.assign(new Error("Away"), { responseCode: 421 }) : null;
  }

  /** Returns the settings that send Pforte's mail here. */
  async open(): Promise<Record<string, string>> {
    // A killed client resets its connection.
    this.server.on("error", () => {});
    await new Promise<void>((listening) => this.server.listen(0, "127.0.0.1", listening));
    const { port } = this.server.server.address() as AddressInfo;
    return {
      SMTP_HOST: "127.0.0.1",
      SMTP_PORT: `${port}`,
      SMTP_TLS: "none",
      EMAIL_FROM: "login@example.com",
    };
  }

  close(): Promise<void> {
    return new Promise((closed) => this.server.close(closed));
  }

  count(subject: string): number {
    return this.received.filter((mail) => mail.parsed.subject === subject).length;
  }

  /** Waits for the next mail with this subject. */
  async take(subject: string): Promise<Mail> {
    const next = () =>
      this.received.find((mail) => mail.parsed.subject === subject && !this.taken.has(mail));
    await expect
      .poll(next, { message: `a mail "${subject}"`, timeout: 45_000, intervals: [25] })
      .toBeDefined();
    const mail = next() as Mail;
    this.taken.add(mail);
    return mail;
  }
}
