import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Daemon, isListening } from "./daemon.ts";
import { freePort, Pforte } from "./pforte.ts";

/** Caddy, which hands requests to the nodes in turn and names the node in `X-Node`. */
export class Balancer extends Daemon {
  /** Returns what clients take for one Pforte. */
  async open(nodes: Pforte[]): Promise<Pforte> {
    const front = new Pforte(this.folder, {});
    front.port = await freePort();
    writeFileSync(
      join(this.folder, "Caddyfile"),
      `{
        admin off
      }
      http://:${front.port} {
        bind 127.0.0.1
        reverse_proxy ${nodes.map((node) => node.loopback).join(" ")} {
          lb_policy round_robin
          # Caddy 2.6 cannot try a request with a body again, so it has to know who is up.
          health_uri /healthz
          health_interval 100ms
          health_timeout 60s
          lb_try_duration 10s
          lb_try_interval 10ms
          trusted_proxies 127.0.0.1
          header_down X-Node {upstream_hostport}
        }
      }`,
    );
    await this.start(["caddy", "run"], () => isListening(front.port));
    return front;
  }
}
