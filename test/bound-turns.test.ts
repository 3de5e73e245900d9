import { describe, expect, test } from "vitest";
import {
  nextPriceTurn,
  type PriceOutlook,
} from "../packages/heuristics/src/search/continuous/jobs/bound-price-turns.ts";
import {
  isSolverUrgent,
  isTreeFruitless,
  isTreeUrgent,
  isUrgent,
  nextTurn,
  type Outlook,
  type Turn,
} from "../packages/heuristics/src/search/continuous/jobs/bound-turns.ts";

const outlook: Outlook = {
  choices: 500,
  threads: 2,
  hasPlan: true,
  gap: 0.05,
  modelWork: 0.01,
  livesOnOrders: false,
};
const turn: Turn = { work: 3, gapBefore: 0.1, gapAfter: 0.05, ownGap: 0.05, foundPlan: false };

describe("the solver's turns", () => {
  test("begin short and grow, within what is left", () => {
    const first = nextTurn(undefined, outlook, 100)!;
    expect(first).toBeLessThan(1);
    expect(nextTurn({ ...turn, work: first }, outlook, 100)).toBeGreaterThan(first);
    expect(nextTurn(turn, { ...outlook, hasPlan: false }, 7)).toBe(7);
    expect(nextTurn(turn, outlook, 1)).toBeUndefined();
  });

  test("leave a very short run to the search, unless the model is quick or a proof is near", () => {
    const usual = { ...outlook, modelWork: 0.1 };
    expect(nextTurn(undefined, usual, 1)).toBeUndefined();
    expect(nextTurn(undefined, outlook, 1)).toBeGreaterThan(0);
    expect(nextTurn(undefined, { ...usual, gap: 0.001 }, 1)).toBeGreaterThan(0);
  });

  test("leave half of the time for better plans, unless there are threads to spare", () => {
    expect(nextTurn(turn, { ...outlook, gap: 0.001 }, 10)).toBe(5);
    expect(nextTurn(turn, { ...outlook, gap: 0.001, threads: 8 }, 10)).toBe(10);
  });

  test("try a slow model where the plant lives on orders", () => {
    expect(nextTurn(undefined, { ...outlook, modelWork: 2, livesOnOrders: true }, 100)).toBe(12);
  });

  test("come soon on a small model, until it has had a full one", () => {
    const short = { ...turn, work: 0.4 };
    expect([isSolverUrgent(short, outlook), isSolverUrgent(turn, outlook)]).toEqual([true, false]);
    expect(isSolverUrgent(short, { ...outlook, modelWork: 1 })).toBe(false);
  });

  test("leave a lone thread most of its time", () => {
    expect(nextTurn(turn, { ...outlook, threads: 1 }, 9)).toBeLessThan(4.5);
  });

  test("end when a long one gains little, or when the prices are far ahead", () => {
    expect(nextTurn({ ...turn, work: 12 }, outlook, 100)).toBeGreaterThan(12);
    expect(nextTurn({ ...turn, work: 12, gapBefore: 0.051 }, outlook, 100)).toBeUndefined();
    expect(nextTurn({ ...turn, ownGap: 0.2 }, outlook, 100)).toBeUndefined();
  });

  test.each([
    ["it found a plan", { foundPlan: true }, {}],
    ["there is no plan", {}, { hasPlan: false }],
    ["a proof is near", {}, { gap: 0.001 }],
  ])("go on after a turn without gain if %s", (_, ofTurn, ofOutlook) => {
    const last = { ...turn, work: 12, gapBefore: 0.05, ...ofTurn };
    expect(nextTurn(last, { ...outlook, ...ofOutlook }, 100)).toBeGreaterThan(12);
  });

  test("try a slow model only with a thread to spare, and one that is too large never", () => {
    const [slow, server] = [{ ...outlook, modelWork: 5 }, { threads: 32 }];
    expect([isUrgent(slow), nextTurn(undefined, slow, 100)]).toEqual([false, undefined]);
    expect(nextTurn(undefined, { ...slow, ...server }, 100)).toBeGreaterThan(5);
    expect(nextTurn(undefined, { ...slow, ...server, modelWork: Infinity }, 1e6)).toBeUndefined();
  });
});

test("the tree goes on while it leads and gains, or while it catches up fast", () => {
  expect(isTreeFruitless(0.052, 0.05, outlook)).toBe(false);
  expect(isTreeFruitless(0.05, 0.05, outlook)).toBe(true);
  expect(isTreeFruitless(0.52, 0.5, outlook)).toBe(true);
  expect(isTreeFruitless(0.9, 0.5, outlook)).toBe(false);
});

test("the tree claims more workers only for a proof that it has the time for", () => {
  const near = { ...outlook, gap: 0.004 };
  expect(isTreeUrgent(0.005, 0.004, 100, near)).toBe(true);
  expect(isTreeUrgent(0.005, 0.004, 3, near)).toBe(false);
  expect(isTreeUrgent(0.005, 0.004, 3, { ...near, threads: 8 })).toBe(true);
  expect(isTreeUrgent(0.06, 0.05, 100, outlook)).toBe(false);
});

describe("the turns of the prices", () => {
  const after = (turns: number, workOfALevel: number, more: Partial<PriceOutlook> = {}): PriceOutlook => ({
    turns,
    hasSettled: false,
    isThorough: false,
    roundWork: (levels) => levels * workOfALevel,
    quickRoundWork: 1e-3,
    ...more,
  });

  test("begin with the quick relaxation, and stay with it on a wide plant", () => {
    expect(nextPriceTurn(after(0, 1e-5), 50)).not.toHaveProperty("levels");
    // A run of two seconds has no time for a turn that would pass the quick relaxation.
    expect(nextPriceTurn(after(1, 4e-5), 50)?.levels).toBeGreaterThan(0);
    expect(nextPriceTurn(after(1, 4e-5), 0.8)).toBeUndefined();
    expect(nextPriceTurn(after(2, 1), 50)).toMatchObject({ levels: undefined });
    expect(nextPriceTurn(after(3, 1, { hasSettled: true }), 50)).toBeUndefined();
  });

  test("wait for the first rounds to be compiled, unless the run is very short", () => {
    const [short, long] = [1.5, 50].map((allowance) => nextPriceTurn(after(0, 1e-5), allowance)!);
    expect(long.work).toBeGreaterThan(3 * short.work);
    expect(long.mostRounds).toBe(short.mostRounds);
  });

  test("grow longer and finer, and leave most of the time to the search", () => {
    const [early, late] = [1, 3].map((turns) =>
      nextPriceTurn(after(turns, 5e-5, { isThorough: turns > 1 }), 30)!,
    );
    expect(late.levels).toBeGreaterThan(early.levels!);
    expect(late.work).toBeGreaterThan(early.work);
    expect(late.work).toBeLessThan(15);
  });

  test("turn thorough once the quick one has settled, if there is time, and end when that settles", () => {
    expect(nextPriceTurn(after(2, 1e-3, { hasSettled: true }), 50)?.levels).toBeGreaterThan(0);
    expect(nextPriceTurn(after(2, 1e-3, { hasSettled: true }), 10)).toBeUndefined();
    expect(nextPriceTurn(after(3, 1e-5, { hasSettled: true, isThorough: true }), 50)).toBeUndefined();
  });
});
