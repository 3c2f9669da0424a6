import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { expect } from "@playwright/test";

export interface Ports {
  proxy: number;
  pforte: number;
  app: number;
}

/** A file from `deploy/`, with nothing changed but hosts and ports. */
function shipped(name: string, ports: Ports): string {
  return readFileSync(join(import.meta.dirname, "../../deploy", name), "utf8")
    .replaceAll("example.com", "example.test")
    .replace(/:(3000|8080)\b/g, (_, port) => `:${port === "3000" ? ports.pforte : ports.app}`);
}

function nginx(folder: string, ports: Ports): ChildProcess {
  const certificate =
    "req -x509 -newkey rsa:2048 -nodes -subj /CN=example.test -keyout privkey.pem -out fullchain.pem";
  execFileSync("openssl", certificate.split(" "), { cwd: folder, stdio: "ignore" });
  const servers = shipped("nginx.conf", ports)
    .replaceAll("listen 443", `listen 127.0.0.1:${ports.proxy}`)
    .replaceAll("/etc/ssl/example", folder);
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (kind) => `${kind}_temp_path ${folder};`,
  );
  writeFileSync(
    join(folder, "nginx.conf"),
    `daemon off; master_process off; pid nginx.pid; events {}
     http { access_log off; ${temporary.join(" ")} ${servers} }`,
  );
  return spawn("nginx", ["-p", folder, "-c", "nginx.conf", "-e", "stderr"]);
}

function caddy(folder: string, ports: Ports): ChildProcess {
  const onLoopbackOnly = [
    "admin off",
    "local_certs",
    "skip_install_trust",
    "auto_https disable_redirects",
    "default_bind 127.0.0.1",
    `https_port ${ports.proxy}`,
  ];
  writeFileSync(
    join(folder, "Caddyfile"),
    `{\n${onLoopbackOnly.join("\n")}\n}\n${shipped("Caddyfile", ports)}`,
  );
  return spawn("caddy", ["run"], { cwd: folder, env: { PATH: process.env.PATH, HOME: folder } });
}

export const PROXIES = { nginx, caddy };

export async function startProxy(
  name: keyof typeof PROXIES,
  parent: string,
  ports: Ports,
): Promise<ChildProcess> {
  const folder = join(parent, name);
  mkdirSync(folder);
  const proxy = PROXIES[name](folder, ports);
  let log = "";
  proxy.stderr?.on("data", (text) => {
    log += text;
  });
  const state = () =>
    new Promise<string>((resolve) => {
      const socket = connect(ports.proxy, "127.0.0.1", () => resolve("listening")).on("error", () =>
        resolve(log),
      );
      socket.end();
    });
  await expect.poll(state).toBe("listening");
  return proxy;
}
