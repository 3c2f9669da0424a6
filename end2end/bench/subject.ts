import { generateKeyPairSync, sign } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { decodeJwt } from "jose";
import { Client } from "../support/client.ts";
import type { Mailbox } from "../support/mailbox.ts";
import { PASSWORD } from "../support/person.ts";
import { Pforte, type Settings } from "../support/pforte.ts";
import type { Contender } from "./contender.ts";
import { send } from "./http.ts";
import { holder, multiply } from "./population.ts";

/** How many sessions the checks go round, spread over all accounts. */
export const SAMPLE = 50_000;
/** A prime, so that steps of this size reach every account before any comes again. */
const STRIDE = 611_953;

/** Pforte with its default limits and cost, and a session and trusted device for each account. */
export class Subject implements Contender {
  readonly cookies: string[];
  private readonly pforte: Pforte;
  private readonly key = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey;
  private readonly sample: ReturnType<typeof holder>[];
  private signedIn = 0;
  private accessToken = "";

  constructor(
    readonly name: string,
    private readonly accounts: number,
    settings: Settings,
  ) {
    this.pforte = new Pforte(mkdtempSync(join(tmpdir(), "pforte-")), {
      ...settings,
      JWT_JWK_CURRENT: JSON.stringify(this.key.export({ format: "jwk" })),
      TRUSTED_PROXIES: "127.0.0.1",
    });
    this.sample = Array.from({ length: Math.min(accounts, SAMPLE) }, (_, n) => this.holder(n));
    this.cookies = this.sample.map(({ cookie }) => cookie);
  }

  get pid(): number {
    return this.pforte.pid;
  }

  /** A PostgreSQL URL or an SQLite file. */
  get database(): string {
    const { settings, folder } = this.pforte;
    return settings.DATABASE_URL ?? join(folder, "data/pforte.db");
  }

  get checkUrl(): string {
    return `${this.pforte.loopback}/v1/auth/me`;
  }

  /** Registers the account that all others are copies of. */
  async register(mailbox: Mailbox): Promise<void> {
    await new Client(this.pforte).join(mailbox);
    await mailbox.take("Welcome to Pforte");
  }

  async populate(): Promise<void> {
    await this.stop();
    await multiply(this.database, this.accounts);
    await this.start();
  }

  /** `Authorization` headers for the same sessions: copies of a real token, signed with its key. */
  async bearers(): Promise<string[]> {
    expect(await this.signIn()).toBe(200);
    const [header, claims] = [this.accessToken.split(".")[0], decodeJwt(this.accessToken)];
    const exp = (claims.iat ?? 0) + 86_400;
    return this.sample.map(({ id }) => {
      const own = Buffer.from(JSON.stringify({ ...claims, sub: id, sid: id, exp }));
      const signed = `${header}.${own.toString("base64url")}`;
      const key = { key: this.key, dsaEncoding: "ieee-p1363" } as const;
      return `Bearer ${signed}.${sign("sha256", Buffer.from(signed), key).toString("base64url")}`;
    });
  }

  async signIn(): Promise<number> {
    const n = this.signedIn++;
    const { email, deviceToken } = this.holder(n);
    // A network of its own each time, so that the limits stay on and are not reached.
    const from = `2001:db8:${(n >> 16).toString(16)}:${(n & 0xffff).toString(16)}::1`;
    const { status, text } = await send(
      `${this.pforte.loopback}/v1/auth/login`,
      { "x-forwarded-for": from },
      { email, password: PASSWORD, deviceToken },
    );
    if (status !== 200) return status;
    const { step, accessToken } = JSON.parse(text);
    if (step !== "done") throw new Error(`a sign-in stopped at ${step}`);
    this.accessToken = accessToken;
    return status;
  }

  async start(): Promise<void> {
    await this.pforte.start();
    expect((await new Client(this.pforte).get("/readyz")).status).toBe(200);
  }

  stop(): Promise<unknown> {
    return this.pforte.stop("SIGTERM");
  }

  async remove(): Promise<void> {
    await this.pforte.stop("SIGKILL");
    rmSync(this.pforte.folder, { recursive: true });
  }

  private holder(n: number) {
    return holder((n * STRIDE) % this.accounts);
  }
}
