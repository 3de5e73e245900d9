import { spawnSync } from "node:child_process";
import { type BackendOptions, type ConformanceResult, messageOf, printable } from "@lotsmith/core";
import { buildScript } from "@lotsmith/solver-native";
import type { BackendDescription } from "@lotsmith/api/backends/describe-backend";
import { findBackend } from "@lotsmith/api/backends/find-backend";
import { BUILT_IN_BACKENDS } from "@lotsmith/api/backends/built-in";
import { probe } from "@lotsmith/api/backends/probe";

type Listing =
  | (BackendDescription & { available: true })
  | { name: string; available: false; reason: string };

const MARKS: Record<ConformanceResult["outcome"], string> = {
  passed: "ok  ",
  failed: "FAIL",
  skipped: "skip",
};

async function listingOf(wanted: string): Promise<Listing> {
  try {
    const { name, version, capabilities } = await findBackend(wanted);
    return { name, available: true, version, capabilities };
  } catch (error) {
    return { name: wanted, available: false, reason: messageOf((error as Error).cause ?? error) };
  }
}

function describe(listing: Listing): string {
  if (!listing.available) return `not available: ${listing.reason}`;
  const capabilities = listing.capabilities.join(", ") || "none";
  return `available, ${listing.version ?? "version unknown"}; capabilities: ${capabilities}`;
}

export async function listBackends(modules: string[], json: boolean): Promise<void> {
  const backends = await Promise.all([...new Set([...BUILT_IN_BACKENDS, ...modules])].map(listingOf));
  const auto = backends[0].available ? "native" : "wasm";
  if (json) return console.log(JSON.stringify({ auto, backends }, null, 2));
  const width = Math.max(...backends.map(({ name }) => name.length));
  for (const listing of backends)
    console.log(printable(`${listing.name.padEnd(width)}  ${describe(listing)}`));
  console.log(`\n--backend auto uses ${auto}. For another solver, give --backend a file or a package.`);
}

async function runSuite(
  url: string,
  testWith: BackendOptions,
  onResult: (result: ConformanceResult) => void,
): Promise<void> {
  let name = "loads";
  await probe({ url, testWith }, ({ check, result }) => {
    name = check ?? name;
    if (result) onResult(result);
  }).catch((error: unknown) =>
    onResult({ name, outcome: "failed", detail: `${messageOf(error)}, so later checks were not run` }),
  );
}

/** Prints each check as it ends, and says whether the backend passed. */
export async function reportConformance(
  wanted: string,
  options: BackendOptions,
  json: boolean,
): Promise<boolean> {
  const { name, url, version } = await findBackend(wanted);
  const say = (line: string): void => void (json || console.log(printable(line)));
  say(`Testing ${name}${version ? ` (${version})` : ""}`);
  const results: ConformanceResult[] = [];
  await runSuite(url, options, (result) => {
    results.push(result);
    say(`  ${MARKS[result.outcome]}  ${result.name}${result.detail ? `: ${result.detail}` : ""}`);
  });
  const count = (wantedOutcome: string): number =>
    results.filter(({ outcome }) => outcome === wantedOutcome).length;
  say(
    Object.keys(MARKS)
      .map((outcome) => `${count(outcome)} ${outcome}`)
      .join(", "),
  );
  const passed = count("failed") === 0;
  if (json) console.log(JSON.stringify({ passed, results }, null, 2));
  return passed;
}

/** Runs the install's own build script, with its messages on standard error, and says whether it worked. */
export function buildNative(): boolean {
  return spawnSync(process.execPath, [buildScript], { stdio: ["ignore", "ignore", "inherit"] }).status === 0;
}
