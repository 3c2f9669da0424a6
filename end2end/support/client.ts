import { type IncomingHttpHeaders, request } from "node:http";
import type { Mailbox } from "./mailbox.ts";
import { ANN, PASSWORD } from "./person.ts";
import type { Pforte } from "./pforte.ts";

export interface Reply {
  status: number;
  headers: IncomingHttpHeaders;
  bytes: Buffer;
  text: string;
}

type Headers = Record<string, string>;

/** Plain HTTP to Pforte's loopback address, with a cookie jar and any headers at all. */
export class Client {
  readonly cookies = new Map<string, string>();

  constructor(
    private readonly pforte: Pforte,
    readonly headers: Headers = {},
  ) {}

  get(path: string, headers: Headers = {}): Promise<Reply> {
    return this.send("GET", path, headers);
  }

  post(path: string, fields: Headers | string | Buffer, headers: Headers = {}): Promise<Reply> {
    const body =
      Buffer.isBuffer(fields) || typeof fields === "string"
        ? fields
        : `${new URLSearchParams(fields)}`;
    return this.send(
      "POST",
      path,
      { "content-type": "application/x-www-form-urlencoded", ...headers },
      body,
    );
  }

  /** The hidden fields of the form with this action on a page. */
  async hiddenFields(path: string, action: string): Promise<Headers> {
    const form =
      (await this.get(path)).text.split(`action="${action}"`)[1]?.split("</form>")[0] ?? "";
    const inputs = form.matchAll(/<input type="hidden" name="(\w+)" value="([^"]*)"/g);
    return Object.fromEntries(
      [...inputs].map(([, name, value]) => [name, value?.replaceAll("&amp;", "&")]),
    );
  }

  /** Returns the reply that signs it in. */
  async join(mailbox: Mailbox, email = ANN): Promise<Reply> {
    await this.post("/api/register", { email, password: PASSWORD });
    const token =
      new URL((await mailbox.take("Confirm your email")).link).searchParams.get("token") ?? "";
    return this.post("/api/confirm-email", { token });
  }

  send(method: string, path: string, extra: Headers = {}, body?: string | Buffer): Promise<Reply> {
    const cookie = [...this.cookies].map(([name, value]) => `${name}=${value}`).join("; ");
    const headers = { accept: "text/html", ...(cookie && { cookie }), ...this.headers, ...extra };
    return new Promise((resolve, reject) => {
      const options = {
        host: "127.0.0.1",
        port: this.pforte.port,
        method,
        path,
        headers,
        agent: false,
      };
      const sent = request(options, async (response) => {
        const chunks: Buffer[] = [];
        for await (const chunk of response) chunks.push(chunk);
        for (const line of response.headers["set-cookie"] ?? []) this.store(line);
        const bytes = Buffer.concat(chunks);
        resolve({
          status: response.statusCode ?? 0,
          headers: response.headers,
          bytes,
          text: `${bytes}`,
        });
      });
      sent.on("error", reject).end(body);
    });
  }

  private store(line: string): void {
    const [, name = "", value = ""] = line.match(/^([^=]+)=([^;]*)/) ?? [];
    if (value) this.cookies.set(name, value);
    else this.cookies.delete(name);
  }
}
