import { spawnSync } from "node:child_process";

/** The line of a tool's output that best says what went wrong. */
function complaint(output) {
  const lines = output
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  const index = lines.findIndex((line) => /\berror\b|ERR!/i.test(line));
  if (index < 0) return lines.at(-1) ?? "no output";
  return lines[index].startsWith("CMake Error at") ? lines[index + 1] : lines[index];
}

/** Runs a program without a shell. A failure throws a one-line error that carries the whole `output`. */
export function run(program, args, options = {}) {
  const result = spawnSync(program, args, { encoding: "utf8", maxBuffer: Infinity, ...options });
  if (result.error?.code === "ENOENT") throw new Error(`${program} is not installed`);
  if (result.status === 0) return;
  const output = `${result.stdout ?? ""}\n${result.stderr ?? ""}`;
  throw Object.assign(new Error(result.error?.message ?? complaint(output)), { output });
}
