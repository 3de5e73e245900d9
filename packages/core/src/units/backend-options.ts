import type { Backend, BackendOptions } from "../backend/backend.ts";
import type { Units } from "../problem/plant.ts";

/** The user states a cutoff or a target in their own money, and the solver sees a model in working units. */
export function optionsInWorkingUnits(
  { moneyOptions = [] }: Backend,
  options: BackendOptions,
  { money }: Units,
): BackendOptions {
  const amounts = moneyOptions.filter((name) => Number.isFinite(Number(options[name])));
  return { ...options, ...Object.fromEntries(amounts.map((name) => [name, Number(options[name]) / money])) };
}
