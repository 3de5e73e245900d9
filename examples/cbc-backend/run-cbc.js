import { spawn } from "node:child_process";

const POLL_MS = 20;
/** How long CBC has after an interrupt to write out its best solution. */
const PATIENCE_MS = 120;

/** Runs CBC without a shell, and gives its log. Once `mustStop` is true it is interrupted, and then killed. */
export function runCbc(args, folder, mustStop) {
  const program = process.env.CBC || "cbc";
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd: folder, stdio: ["ignore", "pipe", "pipe"] });
    let log = "";
    let killAt;
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (log += text));
    const watch = setInterval(() => {
      if (performance.now() > killAt) {
        child.kill("SIGKILL");
        resolve({ log, wasKilled: true });
      }
      if (killAt || !mustStop()) return;
      killAt = performance.now() + PATIENCE_MS;
      child.kill("SIGINT");
    }, POLL_MS);
    child.on("error", (error) => {
      const advice = "install CBC (on Debian: apt install coinor-cbc), or set CBC to its path";
      reject(
        error.code === "ENOENT" ? new Error(`the program "${program}" was not found; ${advice}`) : error,
      );
    });
    child.on("close", (code, signal) => {
      clearInterval(watch);
      // Ctrl-C in a terminal reaches CBC as well as Lotsmith.
      if (code === 0 || killAt || signal === "SIGINT") resolve({ log, wasKilled: code !== 0 });
      else reject(new Error(`CBC ended with ${signal ?? `code ${code}`}: ${log.trim().split("\n").at(-1)}`));
    });
  });
}
