import { Agent, type IncomingHttpHeaders, request } from "node:http";
import { text } from "node:stream/consumers";

// Idle connections are dropped before any server would, or a request could meet a closing one.
const agent = new Agent({ keepAlive: true, timeout: 2000 });

interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
}

/** A GET, or with a body a POST. It keeps connections open, as a proxy does. */
export function send(url: string, headers: Record<string, string>, body?: object): Promise<Answer> {
  const options = body
    ? { method: "POST", headers: { "content-type": "application/json", ...headers } }
    : { headers };
  return new Promise((resolve, reject) => {
    request(url, { ...options, agent }, (reply) => {
      const { statusCode: status = 0, headers } = reply;
      text(reply).then((text) => resolve({ status, headers, text }), reject);
    })
      .on("error", reject)
      .end(JSON.stringify(body));
  });
}
