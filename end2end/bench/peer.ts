import { Daemon } from "../support/daemon.ts";
import { PASSWORD } from "../support/person.ts";
import { freePort } from "../support/pforte.ts";
import { type Contender, DOMAIN } from "./contender.ts";
import { send } from "./http.ts";

/** Few, because each costs a hash. That is in the peer's favour. */
export const PEER_ACCOUNTS = 50;

/** A Node.js script that serves Better Auth's routes at `PORT`, from `DATABASE_URL`. */
export class Peer implements Contender {
  readonly name = "Peer";
  readonly cookies: string[] = [];
  readonly daemon = new Daemon();
  private port = 0;
  private signedIn = 0;

  constructor(
    private readonly script: string,
    private readonly database: string,
  ) {}

  get pid(): number {
    return this.daemon.process?.pid ?? 0;
  }

  get checkUrl(): string {
    return this.url("get-session");
  }

  async populate(): Promise<void> {
    await this.start();
    for (let n = 0; n < PEER_ACCOUNTS; n++) {
      const account = { name: "Ann", email: `user${n}${DOMAIN}`, password: PASSWORD };
      const { status, headers, text } = await send(this.url("sign-up/email"), {}, account);
      if (status !== 200) throw new Error(`the peer answered a sign-up with ${status} ${text}`);
      // A cookie that caches the session would spare it the check, so only the token is kept.
      const cookie = headers["set-cookie"]?.find((line) => line.includes("session_token="));
      this.cookies.push(cookie?.split(";")[0] ?? "");
    }
  }

  async signIn(): Promise<number> {
    const email = `user${this.signedIn++ % PEER_ACCOUNTS}${DOMAIN}`;
    const reply = await send(this.url("sign-in/email"), {}, { email, password: PASSWORD });
    if (reply.status === 200 && !JSON.parse(reply.text).token) throw new Error(reply.text);
    return reply.status;
  }

  async start(): Promise<void> {
    this.port ||= await freePort();
    const answers = async () => (await send(this.checkUrl, {}).catch(() => {}))?.status === 200;
    await this.daemon.start([process.execPath, this.script], answers, {
      DATABASE_URL: this.database,
      NODE_ENV: "production",
      PORT: `${this.port}`,
    });
  }

  stop(): Promise<void> {
    return this.daemon.stop();
  }

  private url(route: string): string {
    return `http://127.0.0.1:${this.port}/api/auth/${route}`;
  }
}
