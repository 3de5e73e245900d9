import { freezePeriods, periodIds, type Problem, problemFingerprint, rollForward } from "@lotsmith/core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readProblem, writeProblem } from "../../src/index.ts";
import { DATED_KILN, KILN, kilnPlan } from "../../../../test/support/kiln.ts";
import { amount, each, FORMS, names, some } from "./arbitraries.ts";
import { readWithWarnings, scratchFolder } from "./support.ts";

const { constant } = fc;
const positive = amount.map((value) => value || 1);

const problems = fc
  .tuple(names(4), names(2), names(4), names(2))
  .chain(([products, machines, periods, resources]) => {
    const perPeriod = fc.oneof(
      amount,
      fc.array(amount, { minLength: periods.length, maxLength: periods.length }),
    );
    const [product, period] = [fc.constantFrom(...products), fc.constantFrom(...periods)];
    const first = constant(periods[0]);
    const listOf = (entry: fc.Arbitrary<unknown>, minLength = 1) =>
      fc.array(entry, { minLength, maxLength: 2 });
    // Only later products are components, so there is no cycle.
    const material = (id: string, p: number) =>
      some(
        { id: constant(id) },
        {
          family: fc.constantFrom("F", "clean"),
          leadTime: fc.nat(5),
          receipts: perPeriod,
          maxStock: perPeriod,
          lostSaleCost: amount,
          ...(p + 1 < products.length && {
            components: listOf(
              some({ product: fc.constantFrom(...products.slice(p + 1)), quantity: amount }, {}),
            ),
          }),
        },
      );
    const route = (made: string) =>
      some(
        { product: constant(made), unitTime: amount },
        { maxLot: positive, from: first, to: period, retired: fc.boolean() },
      );
    const startUps = fc
      .shuffledSubarray(products, { minLength: 1 })
      .chain((listed) =>
        each(listed, (to) =>
          some(
            { from: constant(null), to: constant(to) },
            { time: amount, cost: amount, forbidden: fc.boolean() },
          ),
        ),
      );
    const machine = (id: string, m: number) => {
      const always = { id: constant(id), capacity: amount, products: each(products, route) };
      const optional = { changeovers: startUps, defaultChangeover: some({ time: amount }, {}) };
      const spanPeriods = m === 0 ? constant(true) : fc.boolean();
      if (m > 0) return some(always, { ...optional, spanPeriods });
      return fc.oneof(
        some({ ...always, spanPeriods, initialProduct: product }, { ...optional, initialRun: amount }),
        some(
          { ...always, spanPeriods },
          { ...optional, initialChangeover: some({ to: product, done: amount }, {}) },
        ),
      );
    };
    const uses = fc
      .shuffledSubarray(machines)
      .chain((used) =>
        each(used, (id) => some({ machine: constant(id) }, { changeover: amount, production: amount })),
      );
    const changeoverIn = fc.oneof(
      constant({}),
      amount.map((time) => ({ [periods[0]]: time })),
    );
    const own = { machine: constant(machines[0]) };
    const frozen = some(
      {
        through: first,
        lots: fc.tuple(some({ ...own, period: first, product, quantity: amount }, { changeoverIn })),
      },
      {
        lostSales: listOf(some({ product, period: first, quantity: amount }, {}), 0),
        changeovers: fc.tuple(some({ ...own, to: product, changeoverIn }, {})),
      },
    );
    return some(
      {
        version: constant(1),
        periods: constant(periods),
        products: each(products, material),
        machines: each(machines, machine),
      },
      {
        resources: each(resources, (id) => some({ id: constant(id), capacity: perPeriod, uses }, {})),
        ...(periods.length > 1 && { frozen }),
      },
    ) as fc.Arbitrary<Problem>;
  });

describe.each(FORMS)("%s", (form) => {
  test("gives back random plants with stages, crews and work under way", async () => {
    const path = scratchFolder().path(form);
    const roundTrips = fc.asyncProperty(problems, async (problem) => {
      await writeProblem(path, problem);
      const read = await readProblem(path);
      expect(read).toEqual(problem);
      expect(problemFingerprint(read)).toBe(problemFingerprint(problem));
    });
    await fc.assert(roundTrips, { seed: 1, numRuns: 25 });
  });

  test.each([KILN, DATED_KILN])(
    "gives back what roll and freeze write after each period",
    async (problem) => {
      const path = scratchFolder().path(form);
      const plan = kilnPlan(problem);
      const counts = [...periodIds(problem).keys()].slice(1);
      const written = counts.flatMap((count) => [
        rollForward(problem, plan, count).problem,
        freezePeriods(problem, plan, count),
      ]);
      for (const field of ["initialRun", "initialChangeover", "changeoverIn", "lostSales"])
        expect(JSON.stringify(written)).toContain(field);
      for (const each of written) {
        await writeProblem(path, each);
        const { problem: read, warnings } = await readWithWarnings(path);
        expect([problemFingerprint(read), warnings]).toEqual([problemFingerprint(each), ""]);
      }
    },
  );
});
