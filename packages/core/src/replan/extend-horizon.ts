import { InputError } from "../errors.ts";
import { range } from "../numbers.ts";
import { type PerPeriod, periodIds, type Problem } from "../problem/problem.ts";
import { quoted } from "../validation/near-name.ts";
import { defined } from "./problem-after.ts";

/** Counts on from the last name, as in W08, W09, W10. */
function namesAfter(earlier: string[], count: number): string[] {
  const last = earlier.at(-1)!;
  const [, prefix, digits] = /^(\D*)(\d{1,9})$/.exec(last) ?? [];
  const nameOf = (step: number): string =>
    prefix + String(Number(digits) + step).padStart(digits.length, "0");
  const names =
    digits && nameOf(-1) === earlier.at(-2)?.replace(/\d+$/, (n) => n.padStart(digits.length, "0"))
      ? range(count).map((k) => nameOf(k + 1))
      : undefined;
  if (names && !names.some((name) => earlier.includes(name))) return names;
  throw new InputError(
    `cannot name the periods after ${quoted(last)}; give the problem a calendar, or number its periods`,
  );
}

/**
 * Adds `count` periods to a problem. A list of demands or receipts gains
 * zeros, since nobody has given those yet. Any other list repeats its last value.
 */
export function extendHorizon(problem: Problem, count: number): Problem {
  const longer = <Value extends PerPeriod | undefined>(value: Value, next?: number): Value =>
    (Array.isArray(value) ? [...value, ...range(count).map(() => next ?? value.at(-1))] : value) as Value;
  const periods = periodIds(problem);
  return defined({
    ...problem,
    periods: problem.calendar ? periods.length + count : [...periods, ...namesAfter(periods, count)],
    warehouseCapacity: longer(problem.warehouseCapacity),
    products: problem.products.map((product) =>
      defined({
        ...product,
        demand: longer(product.demand, 0),
        receipts: longer(product.receipts, 0),
        safetyStock: longer(product.safetyStock),
        maxStock: longer(product.maxStock),
      }),
    ),
    resources: problem.resources?.map((resource) => ({ ...resource, capacity: longer(resource.capacity) })),
    machines: problem.machines.map((machine) => {
      const { capacity, overtime, products } = machine;
      return defined({
        ...machine,
        capacity: longer(capacity),
        overtime: overtime && defined({ limit: longer(overtime.limit), cost: longer(overtime.cost) }),
        products: products.map((route) => defined({ ...route, perPeriod: longer(route.perPeriod) })),
      });
    }),
  });
}
