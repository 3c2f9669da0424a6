import { readdirSync, readFileSync } from "node:fs";

function mb(pid: number, field: string): number {
  const status = readFileSync(`/proc/${pid}/status`, "utf8");
  return (Number(status.match(new RegExp(`^${field}:\\s+(\\d+)`, "m"))?.[1]) * 1024) / 1e6;
}

function family(pid: number): number[] {
  const processes = readdirSync("/proc").filter((name) => /^\d+$/.test(name));
  return [
    pid,
    ...processes
      .map(Number)
      .filter((other) => parent(other) === pid)
      .flatMap(family),
  ];
}

function parent(pid: number): number | undefined {
  try {
    return Number(readFileSync(`/proc/${pid}/status`, "utf8").match(/^PPid:\s+(\d+)/m)?.[1]);
  } catch {
    // It has ended meanwhile.
    return undefined;
  }
}

/** Of a process and its children. They share their program's pages, so those count once. */
export function residentMb(pid: number): number {
  const pids = family(pid);
  const own = pids.reduce((sum, pid) => sum + mb(pid, "RssAnon") + mb(pid, "RssShmem"), 0);
  return own + Math.max(...pids.map((pid) => mb(pid, "RssFile")));
}

/** Since the process began. */
export function peakMb(pid: number): number {
  return mb(pid, "VmHWM");
}
