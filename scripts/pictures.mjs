// Remakes docs/images/dashboard.png and report.png from one run on a generated plant, in a built checkout:
//   node scripts/pictures.mjs
// It needs util-linux's `script`, and Chromium: on the PATH, named by CHROMIUM, or Playwright's own.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import xterm from "@xterm/headless";
import { chromium } from "playwright-core";
import { terminalPage } from "./terminal-page.mjs";

/** This seed starts with little stock, so the lines are busy from the first week. */
const PLANT = "wide --class P14M5T7 --seed 14";
const SECONDS = { run: 10, picture: 7 };
const WINDOW = { cols: 132, rows: 37 };

const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const COMMAND = inRepository("packages/cli/bin/lotsmith.js");

/** Solves in a pseudo-terminal, and gives the screen as it was part of the way through. */
async function watchRun(cwd) {
  const solve = `"$NODE" "$COMMAND" solve plant.json --time-limit ${SECONDS.run} --threads 2 --out report.html`;
  const colours = { TERM: "xterm-256color", FORCE_COLOR: "2", COLORTERM: undefined, NO_COLOR: undefined };
  const env = { ...process.env, ...colours, SHELL: "/bin/sh", NODE: process.execPath, COMMAND };
  const shell = `stty cols ${WINDOW.cols} rows ${WINDOW.rows}; ${solve}`;
  const run = spawn("script", ["-qefc", shell, "/dev/null"], { cwd, env });
  const terminal = new xterm.Terminal({ ...WINDOW, allowProposedApi: true });
  run.stdout.on("data", (data) => terminal.write(data));
  const [[code], screen] = await Promise.all([
    once(run, "close"),
    sleep(1000 * SECONDS.picture).then(
      () => terminal.buffer.active.type === "alternate" && terminalPage(terminal),
    ),
  ]);
  if (code !== 0) throw new Error(`the run ended with exit code ${code}`);
  if (!screen) throw new Error(`the dashboard was not open after ${SECONDS.picture} s`);
  return screen;
}

function findChromium() {
  const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  return process.env.CHROMIUM ?? onPath.find(existsSync);
}

async function photograph(browser, screen, report) {
  const dashboard = await browser.newPage({ deviceScaleFactor: 2 });
  await dashboard.setContent(screen);
  await dashboard.locator("main").screenshot({ path: inRepository("docs/images/dashboard.png") });
  const page = await browser.newPage({ viewport: { width: 1400, height: 1000 }, deviceScaleFactor: 1.5 });
  await page.goto(pathToFileURL(report).href);
  // The picture ends with a whole panel.
  const { y, height } = await page.locator("section", { hasText: "Load by machine" }).last().boundingBox();
  const clip = { x: 0, y: 0, width: 1400, height: y + height + 12 };
  await page.screenshot({ path: inRepository("docs/images/report.png"), fullPage: true, clip });
}

const folder = mkdtempSync(join(tmpdir(), "lotsmith-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
execFileSync(process.execPath, [
  COMMAND,
  "generate",
  ...PLANT.split(" "),
  "--out",
  join(folder, "plant.json"),
]);
const screen = await watchRun(folder);
const browser = await chromium.launch({ executablePath: findChromium() });
await photograph(browser, screen, join(folder, "report.html")).finally(() => browser.close());
