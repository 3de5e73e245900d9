import { stripVTControlCharacters } from "node:util";
import { type Problem, range, type SolveEvent } from "@lotsmith/core";
import { cleanup, render } from "ink-testing-library";
import stringWidth from "string-width";
import { afterEach, expect, test, vi } from "vitest";
import { DATED_KILN, KILN, kilnPlan } from "../../../test/support/kiln.ts";
import { Dashboard } from "../src/components/dashboard.tsx";
import type { Scene } from "../src/components/scene.ts";
import { drawChart } from "../src/drawing/chart.ts";
import { paint } from "../src/drawing/line.ts";
import { picturePlan } from "../src/plan-picture.ts";
import { afterEvent, BEFORE_THE_RUN } from "../src/run-state.ts";
import { bake, BAKERY, BAKERY_RUN, planEvent, STARTED } from "./recorded-run.ts";

afterEach(cleanup);

function show(problem: Problem, events: SolveEvent[], changes: Partial<Scene> = {}) {
  const state = events.reduce(afterEvent, BEFORE_THE_RUN);
  const picture = state.plan && picturePlan(problem, state.plan);
  const terminal = { width: 80, height: 24, hasColor: false, hasKeys: true };
  const scene: Scene = {
    title: "Bakery",
    sign: 1,
    state,
    picture,
    seconds: 10,
    isStopping: false,
    ...terminal,
    ...changes,
  };
  const controls = { stop: vi.fn(), interrupt: vi.fn(), addTime: vi.fn() };
  const { lastFrame, stdin } = render(<Dashboard scene={scene} controls={controls} />);
  const press = async (keys: string) => {
    await new Promise((resolve) => setTimeout(resolve));
    stdin.write(keys);
  };
  const shows = (text: string | RegExp) => vi.waitFor(() => expect(lastFrame()).toMatch(text), 30_000);
  return { frame: () => lastFrame()!, press, shows, controls };
}

test.each([
  /Cost 130 +Bound 26 +Gap 80.0%/,
  /0:10 used .* 0:50 left/,
  /auto · native · 2 threads/,
  /backlog +100/,
  /changeover +30/,
  /1 product late: Spelt/,
  /1 annealing +0:09/,
  /2 idle/,
  /annealing +2 ×/,
  /sub-MIP +1 ×/,
  /Stage part 2 of 4/,
])("the overview shows %s", (figure) => {
  expect(show(BAKERY, BAKERY_RUN).frame()).toMatch(figure);
});

test("workers on several machines are shown by host as they come and go, and summed up where they are many", () => {
  const task = (worker: number, host: string, more = {}): SolveEvent => ({
    type: "task",
    worker,
    task: "annealing",
    host,
    seconds: 1,
    ...more,
  });
  const few = [
    STARTED,
    task(0, "here"),
    task(1, "mill"),
    task(2, "late", { task: null }),
    task(1, "mill", { task: null, hasLeft: true }),
  ];
  const frame = show(BAKERY, few).frame();
  expect(frame).toMatch(/2 threads on 2 hosts[^]*here annealing +0:09[^]*late idle/);
  expect(frame).not.toContain("mill");
  const many = range(64).map((worker) =>
    task(worker, `node${worker % 2}`, worker === 0 ? { task: null } : {}),
  );
  expect(show(BAKERY, [STARTED, ...many]).frame()).toMatch(
    /node0 31 × annealing +31\/32 busy[^]*node1 32 × annealing/,
  );
});

test("with a calendar, the chart is in real time and each lot says when it starts", () => {
  const dated: Problem = {
    ...BAKERY,
    periods: 2,
    calendar: { start: "2026-03-02", period: "day" },
    machines: [{ ...BAKERY.machines[0], capacity: undefined, shifts: [{ from: "12:00", to: "22:00" }] }],
  };
  const event = BAKERY_RUN.find((entry) => entry.type === "plan")!;
  const plan = { ...event.plan, lots: [bake("2026-03-02", "Rye", 4)] };
  const frame = show(dated, [STARTED, { ...event, plan }], { height: 50 }).frame();
  expect(frame).toMatch(/Oven ·{17,18}Rye/);
  expect(frame).toContain("Rye (4) Mon 2 Mar 12:00");
});

test("the Gantt chart draws lots, changeovers and idle time in proportion", () => {
  // 70 columns for 20 hours: rye 4, changeover 2, spelt 4 + 5, idle 5.
  expect(show(BAKERY, BAKERY_RUN).frame()).toMatch(/Oven Rye \(4\)━{7}▒{7}Spelt \(9\)━{23}·{17} +75%/);
});

test("a changeover too brief for a column of its own is still marked", () => {
  const brief = { ...BAKERY, machines: [{ ...BAKERY.machines[0], defaultChangeover: { cost: 1 } }] };
  const lots = [bake("Mon", "Rye", 4), bake("Mon", "Spelt", 4)];
  expect(show(brief, [STARTED, planEvent(brief, { lots }, "mip", 1)]).frame()).toContain("━▎Spelt");
});

test("in discrete time a changeover fills whole periods", () => {
  const products = ["Rye", "Spelt"].map((product) => ({ product, perPeriod: 1 }));
  const discrete: Problem = {
    version: 1,
    timeModel: "discrete",
    periods: 5,
    products: [{ id: "Rye" }, { id: "Spelt" }],
    machines: [{ id: "Oven", products, defaultChangeover: { time: 2 } }],
  };
  const plan = planEvent(discrete, { lots: [bake("1", "Rye", 1), bake("5", "Spelt", 1)] }, "mip", 1);
  expect(show(discrete, [STARTED, plan]).frame()).toMatch(/Rye \(1\)━{7}·{14}▒{28}Spelt/);
});

test("with orders it shows profit, and which are accepted", async () => {
  const order = { lines: [{ product: "Rye", quantity: 2 }], from: "Mon", to: "Tue", revenue: 500 };
  const shop: Problem = {
    ...BAKERY,
    products: [{ id: "Rye" }, { id: "Spelt" }],
    orders: [
      { id: "Hotel", ...order },
      { id: "School", ...order },
    ],
  };
  const decisions = { lots: [bake("Tue", "Rye", 2)], deliveries: [{ order: "Hotel", period: "Tue" }] };
  const { frame, press, shows } = show(shop, [STARTED, planEvent(shop, decisions, "mip", 1)], { sign: -1 });
  expect(frame()).toMatch(/Profit 500[^]*1 of 2 orders accepted/);
  await press("4");
  await shows(/Hotel in Tue +School declined/);
});

test("keys reach the run, even when several arrive together", async () => {
  const { press, controls } = show(BAKERY, BAKERY_RUN);
  await press("++q");
  await press("\x03");
  await vi.waitFor(() => expect(controls.interrupt).toHaveBeenCalledOnce(), 30_000);
  expect(controls.addTime.mock.calls).toEqual([[30], [30]]);
  expect(controls.stop).toHaveBeenCalledOnce();
});

test.each([
  [80, 24],
  [100, 50],
  [40, 12],
  [12, 6],
])("at %i × %i every view fits, with 20 machines, 64 workers and awkward names", async (width, height) => {
  const names = ["抹茶ロールケーキ詰め合わせ特大", "Very long name \x1b[2J\nof a 🍞 loaf ".repeat(3)];
  const plant: Problem = {
    version: 1,
    periods: ["第一週", "第二週"],
    products: names.map((id) => ({ id, demand: 500, backlogCost: 1 })),
    machines: range(20).map((m) => ({
      id: `${m} ${names[m % 2]}`,
      capacity: 10,
      products: names.map((product) => ({ product, unitTime: 1 })),
    })),
  };
  const lots = plant.machines.flatMap(({ id }, m) =>
    names.map((product) => ({ machine: id, period: "第一週", product, quantity: 1 + (m % 5) })),
  );
  const events: SolveEvent[] = [
    { ...STARTED, threads: 64 } as SolveEvent,
    planEvent(plant, { lots }, "mip", 1),
    { type: "warning", message: names[1], seconds: 2 },
  ];
  const { frame, press } = show(plant, events, { width, height, hasColor: true, title: names[0] });
  for (const key of ["", "2", "3", "4"]) {
    const before = frame();
    await press(key);
    if (key) await vi.waitFor(() => expect(frame()).not.toBe(before), 30_000);
    const lines = stripVTControlCharacters(frame()).split("\n");
    expect(lines).toHaveLength(height);
    expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThanOrEqual(width);
    expect(frame()).not.toContain("\x1b[2J");
  }
});

test("the chart gives most of its height to late progress, despite a huge first cost and a far bound", () => {
  const history = [
    { seconds: 0, objective: 1e9, bound: 100 },
    ...range(10).map((k) => ({ seconds: 1 + k, objective: 1010 - k, bound: 100 })),
  ];
  const rows = drawChart({ history, seconds: 10, sign: 1 }, 60, 12).map((line) => paint(line, false));
  const lateRows = rows.filter((row) => /[\u2801-\u28ff]/.test(row.slice(25)));
  expect(lateRows.length).toBeGreaterThanOrEqual(7);
  expect(rows.join("\n")).toMatch(/1,001 ┤[^]*≈[^]*100 ┤/);
});

test("an absurd first bound does not flatten the cost", () => {
  const history = range(10).map((k) => ({ seconds: k, objective: 1010 - k, bound: k < 8 ? 0 : 1000 }));
  const rows = drawChart({ history, seconds: 10, sign: 1 }, 60, 12).map((line) => paint(line, false));
  expect(rows.at(-2)).toMatch(/^ *99\d ┤/);
});

test("a long run's history stays small, and keeps its first and last points", () => {
  const bounds = range(3000).map((k): SolveEvent => ({
    type: "bound",
    bound: k,
    source: "bound",
    seconds: k,
  }));
  const { history } = bounds.reduce(afterEvent, BEFORE_THE_RUN);
  expect(history.length).toBeLessThanOrEqual(200);
  expect([history[0].bound, history.at(-1)!.bound]).toEqual([0, 2999]);
});

test("where the plan's heading has no room for its key, it still says which periods are shown", async () => {
  const long: Problem = {
    ...BAKERY,
    periods: range(40).map((t) => `D${t}`),
    products: BAKERY.products.map(({ id }) => ({ id })),
  };
  const event = BAKERY_RUN.find((entry) => entry.type === "plan")!;
  const plan = { ...event.plan, lots: [bake("D0", "Rye", 4)] };
  const { press, shows, frame } = show(long, [STARTED, { ...event, plan }], { width: 46 });
  await press("2");
  await shows(/Plan ─+ periods 1–\d+ of 40/);
  expect(frame()).not.toContain("· idle");
});

test.each([KILN, DATED_KILN])("a changeover runs across periods, over a row for the crew", (problem) => {
  const plan = { ...BAKERY_RUN.reduce(afterEvent, BEFORE_THE_RUN).plan!, ...kilnPlan(problem) };
  const picture = picturePlan(problem, plan);
  const [startUp, crossing] = picture.machines[0].stretches.filter(({ product }) => product === undefined);
  const hours = problem.calendar ? [8, 10, 24 + 14, 72 + 10].map((hour) => hour / 24) : [0, 0.25, 1.75, 3.25];
  [startUp.from, startUp.to, crossing.from, crossing.to].forEach((at, k) => expect(at).toBeCloseTo(hours[k]));
  const frame = show(problem, BAKERY_RUN.slice(0, 1), { picture, height: 36 }).frame();
  for (const line of [/Fitters ▅+▃+·+▇+·+ +53%/, /lost sales +63/, /7 lost: Brick/])
    expect(frame).toMatch(line);
});
