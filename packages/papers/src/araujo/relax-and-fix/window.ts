import { InputError } from "@lotsmith/core";
import type { MethodOptions } from "@lotsmith/heuristics";

export interface Window {
  kind: "window";
  /** In periods. */
  size: number;
  step: number;
}

/** An overlap under 1 is a share of the window, as in Soler's paper; any other is a number of periods. */
export function windowOf({ overlap = 0, window = Math.ceil(overlap) + 1 }: MethodOptions): Window {
  const shared = overlap < 1 ? Math.min(window - 1, Math.round(overlap * window)) : overlap;
  return { kind: "window", size: window, step: window - shared };
}

export function checkWindow(options: MethodOptions): void {
  const { size, step } = windowOf(options);
  if (!Number.isInteger(size) || size < 1)
    throw new InputError("--window must be a whole number of periods, 1 or more");
  if (Number.isInteger(step) && step >= 1 && step <= size) return;
  throw new InputError(
    `--overlap must be a share from 0 to under 1, or fewer whole periods than the window's ${size}`,
  );
}
