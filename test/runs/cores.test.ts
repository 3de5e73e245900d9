import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { cpuQuota } from "../../packages/heuristics/src/run/cores.ts";
import { scratchFolder } from "../support/command.ts";

test.each<[string, string, Record<string, string>, number]>([
  ["a container", "0::/", { "cpu.max": "150000 100000" }, 1.5],
  ["no limit", "0::/", { "cpu.max": "max 100000" }, Infinity],
  ["a tighter parent", "0::/a/b", { "a/cpu.max": "200000 100000", "a/b/cpu.max": "400000 100000" }, 2],
  [
    "version 1, mounted at the container's own group",
    "3:cpuset:/\n2:cpu,cpuacct:/docker/abc",
    { "cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000" },
    0.5,
  ],
  [
    "version 1 without a limit",
    "1:cpu:/",
    { "cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000" },
    Infinity,
  ],
  ["no control groups", "", {}, Infinity],
])("the CPU quota of %s", (_, membership, groups, quota) => {
  const { folder, path, write } = scratchFolder();
  const files = Object.entries(groups).map(([name, text]) => [`sys/fs/cgroup/${name}`, text]);
  for (const [name, text] of [...files, ["proc/self/cgroup", membership]]) {
    mkdirSync(dirname(path(name)), { recursive: true });
    write(name, `${text}\n`);
  }
  expect(cpuQuota(folder)).toBe(quota);
});
