import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Pforte, required, type Settings } from "./pforte.ts";

/** A full disk that needs no root: a file size limit of nothing, on Pforte's process alone. */
export class Disk {
  private constructor(private readonly pid: string) {}

  static async startOn(pforte: Pforte, settings: Settings): Promise<Disk> {
    const [binary, wrapper] = [required("PFORTE_BINARY"), join(pforte.folder, "wrapper")];
    // A full disk fails the write and sends no signal, so the limit's signal is ignored.
    const script = `#!/bin/sh\ntrap '' XFSZ\necho $$ >pid\nexec "$WRAPPED" "$@"\n`;
    writeFileSync(wrapper, script, { mode: 0o700 });
    process.env.PFORTE_BINARY = wrapper;
    try {
      await pforte.start({ ...settings, WRAPPED: binary });
    } finally {
      process.env.PFORTE_BINARY = binary;
    }
    return new Disk(readFileSync(join(pforte.folder, "pid"), "utf8").trim());
  }

  fill(): void {
    this.limit("0");
  }

  free(): void {
    this.limit("unlimited");
  }

  /** Only the soft limit, which any user may raise again. */
  private limit(bytes: string): void {
    execFileSync("prlimit", ["--pid", this.pid, `--fsize=${bytes}:`]);
  }
}
