import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { DOMAIN } from "./contender.ts";

/** Accounts are numbered from here, so that every number has the 12 digits of an id's end. */
const FIRST = 100_000_000_000;
const ID_START = "00000000-0000-7000-8000-";
const COOKIE_START = "0".repeat(4);
const DEVICE_START = "0".repeat(31);

/** What the holder of the `index`th copy knows. Its account, device and session share the id. */
export function holder(index: number) {
  const n = FIRST + index;
  return {
    id: `${ID_START}${n}`,
    email: `user${n}${DOMAIN}`,
    cookie: `pforte_session=${Buffer.from(`${COOKIE_START}${n}`).toString("base64url")}`,
    deviceToken: `${DEVICE_START}${n}`,
  };
}

/** For each table, the columns in which the copies differ. */
function differences(hash: (text: string) => string): Record<string, Record<string, string>> {
  const [id, email] = [`'${ID_START}' || n`, `'user' || n || '${DOMAIN}'`];
  return {
    sessions: {
      id,
      account_id: id,
      device_id: id,
      cookie_hash: hash(`'${COOKIE_START}' || n`),
      guard_hash: hash("'guard' || n"),
      // Tomorrow, or the write that a check makes every 5 minutes would set in during a long run.
      last_seen_at: "last_seen_at + 86400000",
    },
    devices: { id, account_id: id, token_hash: hash(`'${DEVICE_START}' || n`) },
    accounts: { id, search_text: email },
    addresses: { id, email },
    address_relations: { owner_id: id, address_id: id },
  };
}

const SQLITE = `import hashlib, sqlite3, sys
db = sqlite3.connect(sys.argv[1], isolation_level=None)
db.create_function("sha256", 1, lambda text: hashlib.sha256(text.encode()).hexdigest())
db.executescript("PRAGMA cache_size = -1000000")
for row in db.execute(sys.argv[2]): print(*row)`;

async function output(program: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(program, args)).stdout.trim();
}

interface Dialect {
  run(statement: string): Promise<string>;
  hash(text: string): string;
  columnsOf(table: string): string;
  bytes: string;
}

function sqlite(file: string): Dialect {
  return {
    run: (statement) => output("python3", "-c", SQLITE, file, statement),
    hash: (text) => `sha256(${text})`,
    columnsOf: (table) => `SELECT name FROM pragma_table_info('${table}')`,
    bytes: "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size",
  };
}

function postgres(url: string): Dialect {
  // Foreign keys go unchecked, so that the tables can be filled side by side.
  const unchecked = `${url}?options=-csession_replication_role%3Dreplica`;
  return {
    run: (statement) => output("psql", "-XAtq", "--command", statement, unchecked),
    hash: (text) => `encode(sha256(convert_to(${text}, 'UTF8')), 'hex')`,
    columnsOf: (table) =>
      `SELECT attname FROM pg_attribute WHERE attrelid = '${table}'::regclass AND attnum > 0 AND NOT attisdropped`,
    bytes: "SELECT pg_database_size(current_database())",
  };
}

const isPostgres = (database: string) => database.startsWith("postgres:");
const dialect = (database: string) => (isPostgres(database) ? postgres : sqlite)(database);

export async function databaseMb(database: string): Promise<number> {
  const { run, bytes } = dialect(database);
  return Number(await run(bytes)) / 1e6;
}

/**
 * Copies a database's only account, with its trusted device and its session. Hashing a million
 * passwords would take hours. `database` is a PostgreSQL URL or an SQLite file.
 */
export async function multiply(database: string, copies: number): Promise<void> {
  const { run, hash, columnsOf } = dialect(database);
  const fill = async ([table, own]: [string, Record<string, string>]) => {
    const columns = (await run(columnsOf(table))).split("\n");
    await run(`
      WITH RECURSIVE original AS MATERIALIZED (SELECT * FROM ${table} LIMIT 1),
      numbers (n) AS (SELECT ${FIRST} UNION ALL SELECT n + 1 FROM numbers WHERE n < ${FIRST + copies - 1})
      INSERT INTO ${table} (${columns})
      SELECT ${columns.map((column) => own[column] ?? column)} FROM original CROSS JOIN numbers`);
    // Now, or PostgreSQL would do it during a round.
    if (isPostgres(database)) await run(`VACUUM ANALYZE ${table}`);
  };
  const tables = Object.entries(differences(hash));
  if (isPostgres(database)) await Promise.all(tables.map(fill)).then(() => run("CHECKPOINT"));
  else for (const table of tables) await fill(table);
}
