import { type PerPeriod, valueAt } from "../problem/problem.ts";
import { counted } from "../text.ts";
import type { Draft } from "./draft.ts";
import { FINDERS, type Target } from "./quantities.ts";
import { type Change, inWords, type Quantity } from "./scenario.ts";
import { Misfit, type Selection } from "./selection.ts";

const OPERATIONS = ["scale", "set", "add"] as const;

/** The new number for the `k`th chosen period. It is rounded, so that 300 × 1.1 is 330. */
function changed({ scale = 1, set, add = 0 }: Change, old: number, k = 0): number {
  if (set !== undefined) return valueAt(set, k);
  return scale === 1 && add === 0 ? old : Number(Math.max(0, old * scale + add).toPrecision(12));
}

/** `places` holds the position of each chosen period among them. */
function changedIn(selection: Selection, old: PerPeriod | undefined, places: Map<number, number>): PerPeriod {
  const { change, periodIds } = selection;
  const isEverywhere = places.size === periodIds.length;
  if (old === undefined && !isEverywhere)
    throw new Misfit(
      "set",
      "the other periods have no limit; set one for all periods first, and then change these",
    );
  if (isEverywhere && !Array.isArray(old) && !Array.isArray(change.set)) return changed(change, old ?? 0);
  return periodIds.map((_, t) =>
    places.has(t) ? changed(change, valueAt(old, t), places.get(t)) : valueAt(old, t),
  );
}

/** Scales, sets or adds to the numbers that a change chooses. */
export function changeQuantity(selection: Selection, draft: Draft): void {
  const { change } = selection;
  const kind = inWords(change.change);
  const { fields, targets } = FINDERS[change.change as Quantity](selection, draft);
  selection.allowOnly([...OPERATIONS, ...fields]);
  const [operation, second] = OPERATIONS.filter((name) => selection.has(name));
  if (!operation || second)
    throw new Misfit(second ?? "change", `${kind} needs exactly one of scale, set and add`);
  const periods = fields.includes("period") ? selection.periods() : undefined;
  if (Array.isArray(change.set) && change.set.length !== periods?.length)
    throw new Misfit(
      "set",
      periods
        ? `has ${counted(change.set.length, "number")} for ${counted(periods.length, "period")}`
        : "must be one number",
    );

  const isMatch = ({ value }: Target): boolean => {
    if (operation !== "scale") return operation === "set" || value !== undefined;
    return (periods?.map((t) => valueAt(value, t)) ?? [value].flat()).some(Boolean);
  };
  const matches = targets.filter(isMatch);
  if (targets.length === 0) throw new Misfit("change", `matches nothing: ${whyNone(selection)}`);
  if (matches.length === 0) {
    const other =
      kind === "demand" && selection.problem.orders?.length ? ", or scale the order quantity" : "";
    throw new Misfit(
      operation,
      `matches nothing: there is no ${kind} there to ${operation === "add" ? "add to" : "scale"}; set it instead${other}`,
    );
  }
  const places = new Map(periods?.map((t, k) => [t, k]));
  for (const { value, write } of matches) {
    if (periods) write(changedIn(selection, value, places));
    else
      write(Array.isArray(value) ? value.map((each) => changed(change, each)) : changed(change, value ?? 0));
  }
}

function whyNone({ change, problem }: Selection): string {
  if (change.change !== "revenue" && change.change !== "orderQuantity")
    return `no chosen machine ${change.change.startsWith("changeover") ? "can change over to" : "makes"} a chosen product`;
  return problem.orders?.length ? "no chosen order has a chosen product" : "the problem has no orders";
}
