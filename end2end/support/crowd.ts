import { expect } from "@playwright/test";
import { Api, type Tokens } from "./api.ts";
import { Client } from "./client.ts";
import { answered, Load } from "./load.ts";
import type { Mailbox } from "./mailbox.ts";
import { ANN, PASSWORD } from "./person.ts";
import type { Pforte } from "./pforte.ts";

export const READING = ["openPage", "useSession", "useEndedSession"] as const;
export const WRITING = ["signIn", "signOut", "register", "guess", "useStolenPassword"] as const;

export type Errand = (typeof READING | typeof WRITING)[number];

/** Users and strangers who keep Pforte busy, and note all that it has acknowledged. */
export class Crowd {
  private readonly api: Api;
  private readonly browser: Client;
  private readonly live: Tokens[] = [];
  private readonly ended: Tokens[] = [];
  private readonly registered: string[] = [];
  private newcomers = 0;

  constructor(
    private readonly pforte: Pforte,
    private readonly mailbox: Mailbox,
  ) {
    this.api = new Api(pforte, mailbox);
    this.browser = new Client(pforte);
  }

  async arrive(): Promise<Load<Errand>> {
    await this.browser.join(this.mailbox);
    this.live.push(await this.signIn());
    await this.signOut();
    const me = (tokens: Tokens[]) => this.api.as(tokens.at(-1) as Tokens).send("GET /v1/auth/me");
    return new Load<Errand>({
      openPage: async () => answered(await this.browser.get("/account"), 200),
      useSession: async () => answered(await me(this.live), 200),
      useEndedSession: async () => answered(await me(this.ended), 401),
      signIn: async () => this.live.push(await this.signIn()),
      signOut: () => this.signOut(),
      register: () => this.register(),
      guess: async () => answered(await this.logIn({ password: "a stranger's guess" }), 401),
      useStolenPassword: async () =>
        expect(JSON.parse(answered(await this.logIn({}), 200).text).step).toBe("email_code"),
    });
  }

  /** A mail that was on its way when its sender died waits for the lease to run out. */
  async receivesEveryMail(): Promise<void> {
    const missing = () => this.registered.filter((email) => !this.confirmation(email));
    await expect.poll(missing, { timeout: 60_000, intervals: [50] }).toEqual([]);
  }

  async findsNothingLost(): Promise<void> {
    for (const tokens of this.live) await this.api.as(tokens).ok("GET /v1/auth/me");
    for (const tokens of this.ended)
      expect(await this.api.as(tokens).refusal("GET /v1/auth/me")).toBe("401 SESSION_REVOKED");
    await this.receivesEveryMail();
    for (const email of this.registered) {
      const token = this.confirmation(email)?.secrets[0];
      await this.api.ok("POST /v1/auth/verify-email", { token, password: PASSWORD });
    }
  }

  /** Signs in from this address, and returns where the session is said to be. */
  async placeOf(ip: string): Promise<string | null> {
    const api = new Api(this.pforte, this.mailbox, { "x-forwarded-for": ip });
    const { items } = await api.as(await this.signIn(api)).ok("GET /v1/auth/sessions");
    return items.find(({ current }: { current: boolean }) => current).lastSeen.location;
  }

  private confirmation(email: string) {
    return this.mailbox.received.find(({ parsed }) => parsed.to?.[0]?.address === email);
  }

  private logIn(extra: object, api = this.api) {
    return api.send("POST /v1/auth/login", { email: ANN, password: PASSWORD, ...extra });
  }

  private async signIn(api = this.api): Promise<Tokens> {
    const deviceToken = this.browser.cookies.get("device_token");
    const tokens: Tokens = JSON.parse(answered(await this.logIn({ deviceToken }, api), 200).text);
    expect(tokens.step).toBe("done");
    return tokens;
  }

  /** Without a reply the session may be live or ended, so it is noted as neither. */
  private async signOut(): Promise<void> {
    const tokens = await this.signIn();
    answered(await this.api.as(tokens).send("POST /v1/auth/logout"), 204);
    this.ended.push(tokens);
  }

  private async register(): Promise<void> {
    const email = `newcomer${this.newcomers++}@example.com`;
    answered(await this.api.send("POST /v1/auth/register", { email, password: PASSWORD }), 200);
    this.registered.push(email);
  }
}
