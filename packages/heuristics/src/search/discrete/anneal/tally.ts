/** A cost, and how far the rules are broken. Any breach counts for `LEAST_FAULT` or more. */
export interface Tally {
  cost: number;
  faults: number;
  /** Lots and periods looked at: a measure of work that does not depend on the clock. */
  steps: number;
}

export const LEAST_FAULT = 0.25;

export function isValid({ faults }: Tally): boolean {
  return faults < LEAST_FAULT / 2;
}
