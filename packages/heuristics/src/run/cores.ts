import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";

function wordsIn(...path: string[]): string[] {
  try {
    return readFileSync(join(...path), "utf8")
      .trim()
      .split(/[ \n]/);
  } catch {
    return [];
  }
}

/** Version 2 keeps quota and period in one file, with "max" for none; version 1 in two, with -1. */
function quotaOfGroup(folder: string): number {
  const files = ["cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"];
  const [quota, period] = files.flatMap((file) => wordsIn(folder, file)).map(Number);
  return quota > 0 && period > 0 ? quota / period : Infinity;
}

/** The cores' worth of time that Linux's control groups allow this process: the least of any group above it. */
export function cpuQuota(root = "/"): number {
  const quotas = wordsIn(root, "proc/self/cgroup").flatMap((line) => {
    const [, controllers, path] = /^\d+:([^:]*):(.*)/.exec(line) ?? [];
    if (controllers !== "" && !controllers?.split(",").includes("cpu")) return [];
    // A container often sees its own group at the top, whatever path it is told.
    const steps = path.split("/");
    return steps.map((_, depth) =>
      quotaOfGroup(join(root, "sys/fs/cgroup", controllers && "cpu", ...steps.slice(0, depth + 1))),
    );
  });
  return Math.min(...quotas);
}

let allowed: number | undefined;

/** How many threads can be busy at once. Node.js 20 counts the host's cores, even in a container with a quota. */
export function cores(): number {
  return (allowed ??= Math.min(availableParallelism(), Math.ceil(cpuQuota())));
}
