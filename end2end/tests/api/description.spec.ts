import { execFile } from "node:child_process";
import { Agency, OWNER } from "../../support/agency.ts";
import { Api } from "../../support/api.ts";
import { expect, test } from "../../support/fixtures.ts";
import { newPostgresDatabase, psql, required } from "../../support/pforte.ts";

test("Schemathesis finds no 500 and no reply that breaks the description", async ({
  installation,
  mailbox,
}) => {
  test.setTimeout(600_000);
  // Without limits and with cheap hashes, so that its requests get past the door.
  const agency = await Agency.open(installation, mailbox, { DATABASE_URL: newPostgresDatabase() });
  const api = new Api(installation, mailbox);
  let runs = 0;

  // A new account each time, since a run changes its settings.
  const newUser = () => api.join(`run${runs++}@example.com`);
  const fuzz = async (
    tokens: { accessToken: string },
    examples: number,
    ...selection: string[]
  ) => {
    const options = [
      ["run", `${installation.url}/openapi.json`],
      ["--header", `Authorization: Bearer ${tokens.accessToken}`],
      [
        "--checks",
        "not_a_server_error,status_code_conformance,content_type_conformance,response_headers_conformance,response_schema_conformance",
      ],
      [
        "--phases",
        "coverage,fuzzing",
        "--seed",
        "1",
        "--max-examples",
        `${examples}`,
        "--max-redirects",
        "0",
      ],
      ["--generation-database", "none", "--no-color", ...selection],
    ];
    const [failure, report] = await new Promise<[unknown, string]>((resolve) =>
      execFile(
        required("SCHEMATHESIS"),
        options.flat(),
        { cwd: installation.folder },
        (failure, report) => resolve([failure, report]),
      ),
    );
    expect(failure, report).toBeNull();
    console.log(report.match(/\d+ generated.*/)?.[0]);
    return api.as(tokens);
  };
  // These can end its own session, after which it would test nothing but the 401.
  const selfEnding = ["/v1/auth/logout", "/v1/auth/devices/{id}", "/v1/account"];
  const others = `^(/v1/admin|(${selfEnding.join("|").replace("{id}", ".id.")})$)`;
  const afterwards = await fuzz(await newUser(), 100, "--exclude-path-regex", others);
  await afterwards.ok("GET /v1/auth/me");
  for (const path of selfEnding) await fuzz(await newUser(), 100, "--include-path", path);

  const owner = await fuzz(
    { accessToken: await agency.accessToken(OWNER) },
    15,
    "--include-path-regex",
    "^/v1/admin",
  );
  await owner.ok("GET /v1/admin/dashboard");
});

test("the reference lists every route and loads nothing from elsewhere", async ({
  ann,
  api,
  pforte,
}) => {
  const origins = new Set<string>();
  ann.page.on("request", (request) => origins.add(new URL(request.url()).origin));
  await ann.open("/docs/api");
  for (const path of Object.keys((await api.ok("GET /openapi.json")).paths)) await ann.sees(path);
  await ann.page.getByText("Begin a sign-in").click();
  await ann.sees("A trusted device needs no mailed code.");
  await ann.findsPageAccessible();
  expect([...origins]).toEqual([pforte.url]);
});

test("without its database Pforte is alive but not ready, and recovers", async ({
  installation,
  mailbox,
  expectedErrors,
}) => {
  expectedErrors.push(/a request failed.*(database|connection)/);
  const DATABASE_URL = newPostgresDatabase();
  await installation.start({ DATABASE_URL });
  const api = new Api(installation, mailbox);
  const ann = api.as(await api.join());
  const [server, name] = [
    required("PFORTE_TEST_POSTGRES"),
    new URL(DATABASE_URL).pathname.slice(1),
  ];

  psql(server, `ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  psql(
    server,
    `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '${name}'`,
  );
  expect(await api.refusal("GET /readyz")).toBe("503 UNAVAILABLE");
  expect(await ann.refusal("GET /v1/auth/me")).toBe("503 UNAVAILABLE");
  await api.ok("GET /healthz");
  expect((await api.ok("GET /.well-known/jwks.json")).keys).toHaveLength(2);

  psql(server, `ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
  await expect(() => api.ok("GET /readyz")).toPass();
  await expect(() => ann.ok("GET /v1/auth/me")).toPass();
});
