import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Agency, OWNER } from "../../support/agency.ts";
import type { Api } from "../../support/api.ts";
import { Client } from "../../support/client.ts";
import { expect, test } from "../../support/fixtures.ts";
import { PASSWORD } from "../../support/person.ts";
import { newPostgresDatabase, psql } from "../../support/pforte.ts";
import { queued } from "../../support/queue.ts";

const AGENCY = ["agency_owner", "agency_employee"];
const ADMINS = [...AGENCY, "admin"];
const SUPPORT = [...ADMINS, "support"];
const BILLING = [...ADMINS, "billing_admin"];
const STAFF = [...SUPPORT, "billing_admin"];

type Kind =
  | "account"
  | "deactivated"
  | "session"
  | "device"
  | "signIn"
  | "invitation"
  | "site"
  | "key"
  | "tenant"
  | "upload"
  | "name"
  | "mail"
  | "message"
  | "level";
type Row = [who: string[], needs: Kind | null, routes: string[], body?: () => object];

let serial = 0;
const newSite = () => ({ name: "New", url: `http://new${serial++}.test` });
const template = "/v1/admin/templates/{name}";
const user = "/v1/admin/users/{id}";

// A route is "METHOD /v1/…", a form's server function "/api/admin/…", or a page "/admin…".
// biome-ignore format: one row to a line
const TABLE: Row[] = [
  [STAFF, null, ["GET /v1/admin/dashboard", "GET /v1/admin/users", "/admin", "/admin/users"]],
  [STAFF, "account", [`GET ${user}`, "/admin/user"]],
  [STAFF, "tenant", ["GET /v1/admin/tenants/{id}"]],
  [ADMINS, "account", [`PATCH ${user}`, "/api/admin/edit-user"], () => ({ name: "Other" })],
  [BILLING, "account", [`PATCH ${user}`, "/api/admin/edit-user"], () => ({ validUntil: "2099-01-01" })],
  [ADMINS, "account", [`POST ${user}/roles`, "/api/admin/set-roles"], () => ({ roles: ["support"] })],
  [ADMINS, "account", [`POST ${user}/lock`, "/api/admin/lock-user", `POST ${user}/deactivate`, "/api/admin/deactivate-user"]],
  [ADMINS, "account", [`POST ${user}/reset-2fa`, "/api/admin/reset-authenticator", `POST ${user}/anonymize`, "/api/admin/anonymise-user"]],
  [ADMINS, "deactivated", [`POST ${user}/activate`, "/api/admin/activate-user"]],
  [ADMINS, "account", [`GET ${user}/export`, "/admin/user.json"]],
  [SUPPORT, "account", [`POST ${user}/unlock`, "/api/admin/unlock-user", `DELETE ${user}/sessions`, "/api/admin/end-user-sessions"]],
  [SUPPORT, "account", [`GET ${user}/sessions`, `GET ${user}/devices`, `GET ${user}/sign-ins`]],
  [SUPPORT, "session", [`DELETE ${user}/sessions/{sessionId}`, "/api/admin/end-user-sessions"]],
  [SUPPORT, null, ["GET /v1/admin/online", "GET /v1/admin/blocked-devices", "GET /v1/admin/sign-ins", "/admin/devices", "/admin/sign-ins"]],
  [ADMINS, "device", ["PATCH /v1/admin/devices/{id}", "/api/admin/block-device"], () => ({ blocked: true })],
  [ADMINS, "signIn", ["POST /v1/admin/sign-ins/{id}/decide", "/api/admin/decide-sign-in"], () => ({ decision: "approve" })],
  [ADMINS, null, ["GET /v1/admin/rebinding", "POST /v1/admin/rebinding", "POST /v1/admin/rebinding/undo", "/api/admin/rebind"], () => ({ dryRun: true })],
  [ADMINS, "account", ["/api/admin/rebind", "/api/admin/undo-rebind"]],
  [BILLING, "account", [`GET ${user}/plan`, `POST ${user}/plan`, "/api/admin/set-plan", `GET ${user}/limits`, `POST ${user}/limits`, "/api/admin/set-cap"]],
  [BILLING, null, ["GET /v1/admin/entitlements", "POST /v1/admin/entitlements", "/api/admin/define-entitlement", "/admin/plans"], () => ({ name: "calls", free: 1, pro: 9 })],
  [BILLING, "name", ["DELETE /v1/admin/entitlements/{name}", "/api/admin/remove-entitlement"]],
  [ADMINS, null, ["GET /v1/admin/invitations", "POST /v1/admin/invitations", "/api/admin/invite", "/admin/invitations"], () => ({ email: "guest@example.org" })],
  [ADMINS, "invitation", ["POST /v1/admin/invitations/{id}/resend", "DELETE /v1/admin/invitations/{id}", "/api/admin/resend-invitation", "/api/admin/revoke-invitation"]],
  [ADMINS, null, ["GET /v1/admin/audit-logs", "GET /v1/admin/audit-logs.csv", "/admin/audit", "/admin/audit.csv"]],
  [AGENCY, null, ["GET /v1/admin/tenants", "POST /v1/admin/tenants", "/api/admin/create-tenant", "/admin/tenants", "/admin/new-tenant"], newSite],
  [AGENCY, "tenant", ["PATCH /v1/admin/tenants/{id}", "/api/admin/rename-tenant"], () => ({ name: "Shop" })],
  [AGENCY, null, ["POST /v1/admin/sites", "/api/admin/add-site"], newSite],
  [AGENCY, "site", ["PATCH /v1/admin/sites/{id}", "/api/admin/save-site"], () => ({ senderEmail: `from${serial++}@example.org` })],
  [ADMINS, "site", ["GET /v1/admin/sites/{id}", "PATCH /v1/admin/sites/{id}", "POST /v1/admin/sites/{id}/logo", "/api/admin/save-look", "/api/admin/save-site", "/admin/site"]],
  [ADMINS, "site", ["POST /v1/admin/sites/{id}/api-keys", "/api/admin/create-api-key"], () => ({ name: "Backend" })],
  [ADMINS, "key", ["DELETE /v1/admin/api-keys/{id}", "/api/admin/revoke-api-key"]],
  [ADMINS, null, ["GET /v1/admin/sites", "GET /v1/admin/api-keys", "/admin/sites"]],
  [ADMINS, null, ["GET /v1/admin/policy", "PATCH /v1/admin/policy", "/api/admin/save-policy", "/admin/policy"], () => ({ settings: {} })],
  [ADMINS, null, ["POST /v1/admin/imports", "/api/admin/upload-accounts", "/admin/import"]],
  [ADMINS, "upload", ["GET /v1/admin/imports/{id}", "POST /v1/admin/imports/{id}/start", "/api/admin/start-import"]],
  [ADMINS, null, ["GET /v1/admin/messages", "GET /v1/admin/contact-messages", "GET /v1/admin/consents", "/admin/mail", "/admin/inbox"]],
  [ADMINS, null, ["GET /v1/admin/contact-address", "POST /v1/admin/contact-address", "/api/admin/set-contact-address"], () => ({ email: "desk@example.org" })],
  [ADMINS, "mail", ["POST /v1/admin/messages/{id}/retry", "/api/admin/retry-mail"]],
  [ADMINS, "message", ["DELETE /v1/admin/contact-messages/{id}", "/api/admin/delete-contact-message"]],
  [AGENCY, "level", ["GET /v1/admin/templates", `GET ${template}`, `POST ${template}/preview`, `POST ${template}/test`, "/admin/templates", "/admin/template", "/admin/preview"]],
  [AGENCY, "level", [`PATCH ${template}`, "/api/admin/save-template", `DELETE ${template}`, "/api/admin/reset-template"], () => ({ text: `Hello ${serial++}` })],
  [AGENCY, "level", [`POST ${template}/restore`, "/api/admin/restore-template"], () => ({ earlier: 1 })],
];

/** What the program has, by its description and its source. */
async function everyRoute(api: Api): Promise<string[]> {
  const paths: Record<string, object> = (await api.ok("GET /openapi.json")).paths;
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
  );
  const pages = join(import.meta.dirname, "../../../app/src/pages");
  const read = (file: string) => readFileSync(join(pages, file), "utf8");
  const sources = readdirSync(pages, { recursive: true, encoding: "utf8" }).filter((file) =>
    /^admin.*\.rs$/.test(file),
  );
  const forms = sources
    .flatMap((file) =>
      read(file)
        .split(/^#\[server/m)
        .slice(1),
    )
    .map((rest) => `/api/${rest.match(/endpoint = "(.*?)"/)?.[1]}`);
  return [
    ...routes.filter((route) => route.includes("/v1/admin")),
    ...forms,
    ...(read("mod.rs").match(/(?<=")\/admin[^"]*(?=" =>)/g) ?? []),
  ];
}

interface Caller {
  host: string;
  accessToken?: string;
  cookie?: string;
  tenant?: string;
}

const FILE = "email\nnew@example.org";
const RAW_BODIES: Record<string, string> = {
  "POST /v1/admin/imports": FILE,
  "POST /v1/admin/sites/{id}/logo": "<svg/>",
};

function call(
  agency: Agency,
  caller: Caller,
  route: string,
  ids: Record<string, string>,
  body: object,
) {
  const client = new Client(agency.pforte, {
    host: `${caller.host}:${agency.pforte.port}`,
    accept: "application/json",
  });
  const [method = "", path] = route.split(" ");
  if (path) {
    const address = `${path.replace(/\{(\w+)\}/g, (_, name) => ids[name] ?? "")}?tenantId=${caller.tenant ?? ""}&level=${ids.level ?? ""}`;
    const content =
      method === "GET" || method === "DELETE"
        ? undefined
        : (RAW_BODIES[route] ?? JSON.stringify(body));
    return client.send(method, address, { authorization: `Bearer ${caller.accessToken}` }, content);
  }
  const [cookie, fields] = [caller.cookie ?? "", { ...ids, ...body, tenant: caller.tenant ?? "" }];
  if (!route.startsWith("/api") && !("send" in body))
    return client.get(
      `${route}?${new URLSearchParams({ tenant: fields.tenant, ...(ids.level ? ids : ids.id && { id: ids.id }) })}`,
      { cookie },
    );
  if (!route.endsWith("upload-accounts")) return client.post(route, fields, { cookie });
  const part = (name: string, content: string) =>
    `--cut\r\nContent-Disposition: form-data; name=${name}\r\n\r\n${content}\r\n`;
  const form = `${part('"tenant"', fields.tenant)}${part('"file"; filename="a.csv"', FILE)}--cut--\r\n`;
  return client.post(route, form, { cookie, "content-type": "multipart/form-data; boundary=cut" });
}

test("every admin route, form and page answers each role as the table says", async ({
  installation,
  mailbox,
}) => {
  test.setTimeout(600_000);
  const DATABASE_URL = newPostgresDatabase();
  const agency = await Agency.open(installation, mailbox, { DATABASE_URL });
  const callers: Record<string, Caller> = {};
  const enter = async (email: string, host: string): Promise<Caller> => ({
    host,
    accessToken: await agency.accessToken(email, host),
    cookie: await agency.cookie(email, host),
  });
  const owner = await enter(OWNER, "localhost");
  const apiOf = ({ host, accessToken = "" }: Caller) => agency.at(host).as({ accessToken });
  expect([...new Set(TABLE.flatMap(([, , routes]) => routes))].sort()).toEqual(
    (await everyRoute(apiOf(owner))).sort(),
  );

  const tenant: string = (
    await apiOf(owner).ok("POST /v1/admin/tenants", {
      name: "Shop",
      url: agency.url("shop.test"),
      language: "en",
    })
  ).id;
  await apiOf(owner).ok("POST /v1/admin/tenants", { name: "Rival", url: agency.url("rival.test") });
  await agency.add("localhost", [{ email: "employee@example.com", role: "agency_employee" }]);
  await agency.add("rival.test", [{ email: "rival@example.com", role: "admin" }]);
  const roles = ["admin", "support", "billing_admin", "user"];
  const customers = Array.from({ length: 300 }, (_, n) => ({
    email: `customer${n}@shop.test`,
    totp_secret: "",
  }));
  await agency.add("shop.test", [
    ...roles.map((role) => ({ email: `${role}@shop.test`, role })),
    ...customers,
  ]);
  psql(DATABASE_URL, "UPDATE accounts SET email_codes = 0");
  callers.agency_owner = { ...owner, tenant };
  callers.agency_employee = { ...(await enter("employee@example.com", "localhost")), tenant };
  for (const role of roles) callers[role] = await enter(`${role}@shop.test`, "shop.test");
  const rival = await enter("rival@example.com", "rival.test");
  const admin = apiOf(callers.admin as Caller);
  const site: string = (await admin.ok("GET /v1/admin/sites")).items[0].id;

  /** Real ones of the shop's, that nobody has used up. */
  const fresh = async (kind: Kind | null, by: Caller): Promise<Record<string, string>> => {
    const named = (id: string) => ({ id, [kind ?? ""]: id });
    if (!kind) return {};
    if (kind === "site" || kind === "tenant") return kind === "site" ? named(site) : { id: tenant };
    if (kind === "level") return { name: "welcome", level: site };
    if (kind === "message") {
      await admin.ok("POST /v1/contact", {
        name: "Ann",
        email: "ann@shop.test",
        message: "Hello",
        consent: true,
      });
      return named((await admin.ok("GET /v1/admin/contact-messages")).items[0].id);
    }
    if (kind === "mail") {
      const email = `refused${serial++}@shop.test`;
      await admin.ok("POST /v1/admin/invitations", { email });
      return named((await queued(admin, email, { state: "failed" })).id);
    }
    if (kind === "key")
      return named((await admin.ok(`POST /v1/admin/sites/${site}/api-keys`, { name: "Key" })).id);
    if (kind === "invitation")
      return named(
        (await admin.ok("POST /v1/admin/invitations", { email: `guest${serial++}@shop.test` })).id,
      );
    if (kind === "upload")
      return named(JSON.parse((await call(agency, by, "POST /v1/admin/imports", {}, {})).text).id);
    if (kind === "name") {
      await admin.ok("POST /v1/admin/entitlements", { name: "export", free: false, pro: true });
      return named("export");
    }
    const { email } = customers.pop() ?? {};
    const account: string = (await admin.ok(`GET /v1/admin/users?q=${email}`)).items[0].id;
    if (kind === "deactivated") await admin.ok(`POST /v1/admin/users/${account}/deactivate`);
    if (kind === "account" || kind === "deactivated") return { id: account, account };
    if (kind === "signIn") await admin.ok("POST /v1/admin/rebinding", { accountId: account });
    const { sessionId } = await agency
      .at("shop.test")
      .ok("POST /v1/auth/login", { email, password: PASSWORD });
    if (kind === "session") return { id: account, account, sessionId, session: sessionId };
    return named(
      (
        await admin.ok(
          `GET /v1/admin/users/${account}/${kind === "device" ? "devices" : "sign-ins"}`,
        )
      ).items[0].id,
    );
  };

  const changes = async () => (await admin.ok("GET /v1/admin/audit-logs?limit=1")).items[0].id;
  for (const [who, needs, routes, body = () => ({})] of TABLE) {
    for (const route of routes) {
      const ids = await fresh(needs, callers.admin as Caller);
      const signedOut = route.startsWith("/admin") ? [303] : [401];
      const refused: [string, Caller, number[]][] = [
        ["signed out", { host: "shop.test" }, signedOut],
        ["another tenant's admin at the shop's host", { ...rival, host: "shop.test" }, signedOut],
        ["another tenant's admin who names the shop", { ...rival, tenant }, [403]],
      ];
      if (needs)
        refused.push([
          "another tenant's admin with the shop's id",
          rival,
          who === AGENCY || needs === "tenant" ? [403, 404] : [404],
        ]);
      for (const [role, caller] of Object.entries(callers))
        if (!who.includes(role)) refused.push([role, caller, [403]]);
      const before = await changes();
      for (const [name, caller, expected] of refused) {
        expect(expected, `${route} as ${name}`).toContain(
          (await call(agency, caller, route, ids, body())).status,
        );
        if (route !== "/admin/preview") continue;
        const posted = await call(agency, caller, route, ids, { send: "1" });
        expect(expected, `posting to ${route} as ${name}`).toContain(posted.status);
      }
      expect(await changes(), `${route} was refused, and changed something`).toBe(before);
      if (!needs && /^(GET |\/admin)/.test(route)) {
        expect((await call(agency, rival, route, {}, {})).text, route).not.toMatch(
          new RegExp(`shop\\.test|${tenant}|${site}`),
        );
      }

      for (const role of who) {
        const caller = callers[role] as Caller;
        const only =
          needs !== "upload" && /^(GET |\/admin)/.test(route) ? ids : await fresh(needs, caller);
        const reply = await call(agency, caller, route, only, body());
        expect([200, 204], `${route} as ${role}: ${reply.text.slice(0, 200)}`).toContain(
          reply.status,
        );
      }
    }
  }
});
