import { expect } from "@playwright/test";
import { Client, type Reply } from "./client.ts";
import type { Mailbox } from "./mailbox.ts";
import { ANN, PASSWORD } from "./person.ts";
import type { Pforte } from "./pforte.ts";

export interface Tokens {
  step: string;
  accessToken: string;
  refreshToken: string;
  sessionId: string;
  deviceToken: string;
  expiresAt: string;
}

/** A program that uses the JSON API. */
export class Api {
  constructor(
    private readonly pforte: Pforte,
    private readonly mailbox: Mailbox,
    private readonly headers: Record<string, string> = {},
  ) {}

  as({ accessToken }: Pick<Tokens, "accessToken">): Api {
    return new Api(this.pforte, this.mailbox, {
      ...this.headers,
      authorization: `Bearer ${accessToken}`,
    });
  }

  /** `route` is like "POST /v1/auth/login". A string is sent as it is. */
  send(route: string, body?: object | string): Promise<Reply> {
    const [method = "", path = ""] = route.split(" ");
    const headers = { accept: "*/*", "content-type": "application/json", ...this.headers };
    return new Client(this.pforte).send(
      method,
      path,
      headers,
      typeof body === "object" ? JSON.stringify(body) : body,
    );
  }

  /** The reply's JSON, which must be a success. */
  async ok(route: string, body?: object) {
    const reply = await this.send(route, body);
    expect(reply.status, `${route}: ${reply.text}`).toBeLessThan(300);
    return reply.text ? JSON.parse(reply.text) : undefined;
  }

  /** Status and code of a reply, which must be a well-formed problem. */
  async refusal(route: string, body?: object | string): Promise<string> {
    const reply = await this.send(route, body);
    expect(reply.headers["content-type"], `${route}: ${reply.text}`).toBe(
      "application/problem+json",
    );
    const problem = JSON.parse(reply.text);
    expect(problem).toMatchObject({
      status: reply.status,
      detail: expect.any(String),
      requestId: reply.headers["x-request-id"],
    });
    return [problem.status, problem.code, ...Object.keys(problem.fields ?? {})].join(" ");
  }

  async register(email = ANN): Promise<void> {
    await this.ok("POST /v1/auth/register", { email, password: PASSWORD });
    const token = new URL((await this.mailbox.take("Confirm your email")).link).searchParams.get(
      "token",
    );
    await this.ok("POST /v1/auth/verify-email", { token, password: PASSWORD });
  }

  async signIn(email = ANN, extra: object = {}): Promise<Tokens> {
    const { flowToken } = await this.ok("POST /v1/auth/login", { email, password: PASSWORD });
    const otp = (await this.mailbox.take("Your login code")).code;
    return this.ok("POST /v1/auth/2fa/verify", { flowToken, otp, ...extra });
  }

  async join(email = ANN): Promise<Tokens> {
    await this.register(email);
    return this.signIn(email);
  }
}
