import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { type PlanFile, type Problem, problemFingerprint } from "@lotsmith/core";
import { writePlan } from "@lotsmith/formats";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeEach, expect, test } from "vitest";
import { scratchFolder } from "./support/command.ts";
import { DATED_PLAN, DATED_PLANT } from "./support/dated-plant.ts";
import { randomDiscreteProblem } from "./support/discrete-problems.ts";
import { randomPlan } from "./support/random-plans.ts";
import { BAKERY, BAKERY_PLAN, renamed } from "./support/sample-plan.ts";
import { tinyProblem } from "./support/tiny-problems.ts";

const executablePath = [
  process.env.CHROMIUM,
  chromium.executablePath(),
  "/usr/bin/chromium",
  "/usr/bin/chromium-browser",
  "/usr/bin/google-chrome",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
].find((path) => path && existsSync(path));

let browser: Browser | undefined;

beforeEach(async ({ skip }) => {
  const advice = "Chromium was not found: install it, or set CHROMIUM to its path";
  if (!executablePath && process.env.CI === "true") throw new Error(advice);
  skip(!executablePath, advice);
  browser ??= await chromium.launch({ executablePath });
}, 120_000);

afterAll(() => browser?.close(), 120_000);

/** Opens a report. `trouble` collects console messages, errors and requests for anything but the page. */
async function openReport(problem: Problem, plan: PlanFile) {
  const path = scratchFolder().path("report.html");
  await writePlan(path, problem, plan);
  const url = pathToFileURL(path).href;
  const page = await browser!.newPage({ viewport: { width: 1280, height: 900 }, offline: true });
  page.setDefaultTimeout(100_000);
  const trouble: string[] = [];
  page.on("console", (message) => trouble.push(message.text()));
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("request", (request) => request.url() === url || trouble.push(request.url()));
  await page.goto(url);
  return { page, trouble };
}

test("the report shows every part, with no console message and no request", async () => {
  const progress = [
    { seconds: 0.1, objective: 0, bound: null },
    { seconds: 0.4, objective: -409, bound: -500 },
  ];
  const { page, trouble } = await openReport(BAKERY, {
    ...BAKERY_PLAN,
    bound: -500,
    fingerprint: problemFingerprint(BAKERY),
    progress,
  });
  expect((await page.locator("h2").allTextContents()).join(", ")).toBe(
    "Schedule, Costs, Warehouse, Search, Load by machine, Late demand, Declined orders, Delivered orders, Stock and backlog, Run lists",
  );
  expect(await page.locator(".tiles").innerText()).toMatch(/Profit\s+409\s+No plan earns over 500/);
  expect(await page.locator("#late").innerText()).toContain("Full then: Oven (Mon)");
  expect(await page.locator("#declined").innerText()).toContain("fair");
  expect((await page.pdf()).toString("latin1").match(/\/Type \/Page\b/g)!.length).toBeLessThan(5);
  expect(trouble).toEqual([]);
});

test("bars are drawn to scale, give detail on hover, and follow a product on a click", async () => {
  const { page, trouble } = await openReport(BAKERY, BAKERY_PLAN);
  const [rye, bun] = await page.locator(".lot").all();
  const [bar, cell] = [await bun.boundingBox(), await page.locator(".cell").first().boundingBox()];
  expect((bar!.x - cell!.x) / cell!.width).toBeCloseTo(0.6, 2);
  expect(bar!.width / cell!.width).toBeCloseTo(0.4, 2);
  await bun.click();
  expect(await page.getByRole("tooltip").innerText()).toBe("Bun\nQuantity 8\nOven, period Mon\nFrom 6 to 10");
  expect(await rye.evaluate((lot) => Number(getComputedStyle(lot).opacity))).toBeLessThan(0.5);
  await page.getByRole("img", { name: "Bun" }).scrollIntoViewIfNeeded();
  await page.getByRole("img", { name: "Bun" }).hover({ position: { x: 5, y: 5 } });
  expect(await page.getByRole("tooltip").innerText()).toBe("Bun\nPeriod Mon\nBacklog 4");
  expect(trouble).toEqual([]);
});

test("with a calendar, a lot pauses for the night, and a machine's run list prints alone", async () => {
  const { page, trouble } = await openReport(DATED_PLANT, DATED_PLAN);
  const [monday, tuesday] = await page.locator(".lot.p0").all();
  const [first, second, day] = await Promise.all(
    [monday, tuesday, page.locator(".day").first()].map((part) => part.boundingBox()),
  );
  const hours = (pixels: number) => Math.round((24 * pixels) / day!.width);
  expect([first!.x - day!.x, first!.width, second!.x - day!.x, second!.width].map(hours)).toEqual([
    6, 16, 30, 4,
  ]);
  expect(await page.locator(".weekend").allTextContents()).toEqual(["Sat 28", "Sun 29", "Sat 4", "Sun 5"]);
  expect(await page.locator(".track .stopped").innerText()).toBe("Good Friday");
  await page.evaluate("window.print = () => {}");
  await page.locator(".run-list button").click();
  await page.emulateMedia({ media: "print" });
  expect(await page.locator("main").innerText()).toMatch(
    /^Oven[^]*Mon 23 Mar 06:00\s+Tue 24 Mar 10:00\s+Rye\s+20/,
  );
  expect(trouble).toEqual([]);
});

test("markup in names and notes stays text", async () => {
  const tags = `"'></title></script><u>&amp;`;
  const [problem, plan] = renamed(/^(Bakery|Oven|Bun|Mon|fair|hotel)$/, `$&${tags}`);
  const { page, trouble } = await openReport(problem, { ...plan, notes: [tags] });
  await page.locator(".lot").nth(1).hover();
  expect(await page.locator("u").count()).toBe(0);
  expect(await page.title()).toBe(`Bakery${tags}`);
  expect(await page.getByRole("tooltip").innerText()).toContain(`Bun${tags}`);
  expect(trouble).toEqual([]);
});

test.each([
  ["large", tinyProblem(3, { products: 50, machines: 12, periods: 26, orders: true, safetyStock: true })],
  ["discrete", randomDiscreteProblem(5, { machines: 2, products: 6, periods: 100 })],
])(
  "a %s plan that breaks rules shows them, and each lot once, within the page's width",
  async (_, problem) => {
    const plan = randomPlan(problem, 1);
    const { page, trouble } = await openReport(problem, plan);
    expect(await page.locator("#faults li").count()).toBeGreaterThan(0);
    expect(await page.locator(".lot").count()).toBe(plan.lots.length);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(1280);
    expect(await page.content()).not.toMatch(/NaN|undefined|Infinity/);
    expect(trouble).toEqual([]);
  },
);
