import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { Api } from "./api.ts";
import { Client } from "./client.ts";
import type { Mailbox } from "./mailbox.ts";
import { PASSWORD, type Person } from "./person.ts";
import type { Pforte, Settings } from "./pforte.ts";
import { Phone } from "./phone.ts";

export const OWNER = "owner@example.com";

const SECRET = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP";

/** A policy for tests that make many requests from one address. */
export function withoutLimits(): string {
  const manual = readFileSync(join(import.meta.dirname, "../../docs/policy.md"), "utf8");
  const limits = [...manual.matchAll(/^(\w+) = \[\{/gm)].map(([, name]) => `${name} = []`);
  return `[lifetimes]\naccess_token = "1h"\n[guessing]\npassword_waits = []\n[limits]\n${limits.join("\n")}`;
}

/** A started Pforte whose accounts come by import, so that staff have an authenticator at once. */
export class Agency {
  private readonly phones = new Map<string, Phone>();

  private constructor(
    readonly pforte: Pforte,
    private readonly mailbox: Mailbox,
  ) {}

  static async open(pforte: Pforte, mailbox: Mailbox, settings: Settings = {}): Promise<Agency> {
    await pforte.start({
      ARGON2_MEMORY: "64",
      ...pforte.writePolicy(withoutLimits()),
      ...settings,
    });
    const agency = new Agency(pforte, mailbox);
    await agency.add("localhost", [{ email: OWNER, role: "agency_owner" }]);
    return agency;
  }

  /** Each gets the usual password and an authenticator, unless it says otherwise. */
  async add(host: string, accounts: object[]): Promise<void> {
    const usual = {
      password_hash: createHash("sha256").update(PASSWORD).digest("hex"),
      totp_secret: SECRET,
    };
    const lines = accounts.map((account) => JSON.stringify({ ...usual, ...account }));
    writeFileSync(join(this.pforte.folder, "accounts.jsonl"), lines.join("\n"));
    expect(await this.pforte.beside("import", "accounts.jsonl", "--tenant", host)).toMatchObject({
      code: 0,
    });
  }

  url(host: string): string {
    return `http://${host}:${this.pforte.port}`;
  }

  code(email: string): Promise<string> {
    const phone = this.phones.get(email) ?? new Phone(`otpauth://totp/test?secret=${SECRET}`);
    this.phones.set(email, phone);
    return phone.code();
  }

  at(host: string): Api {
    return new Api(this.pforte, this.mailbox, { host: `${host}:${this.pforte.port}` });
  }

  async accessToken(email: string, host = "localhost"): Promise<string> {
    const { flowToken } = await this.at(host).ok("POST /v1/auth/login", {
      email,
      password: PASSWORD,
    });
    return (
      await this.at(host).ok("POST /v1/auth/2fa/verify", { flowToken, otp: await this.code(email) })
    ).accessToken;
  }

  async api(email = OWNER, host = "localhost"): Promise<Api> {
    return this.at(host).as({ accessToken: await this.accessToken(email, host) });
  }

  /** The session cookie, as a `Cookie` header. */
  async cookie(email: string, host = "localhost"): Promise<string> {
    const client = new Client(this.pforte, { host: `${host}:${this.pforte.port}` });
    await client.post("/api/sign-in", { email, password: PASSWORD });
    await client.post("/api/enter-code", { code: await this.code(email) });
    return `pforte_session=${client.cookies.get("pforte_session")}`;
  }

  async signIn(person: Person, startAt: string, email = OWNER): Promise<Person> {
    await person.open(startAt);
    await person.givePassword(email);
    await person.giveCode(await this.code(email));
    return person;
  }
}
