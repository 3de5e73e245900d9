/** The largest problem accepted: far above real plants, and small enough to hold in memory. */
export const PROBLEM_LIMITS = {
  periods: 5_000,
  products: 20_000,
  machines: 1_000,
  orders: 100_000,
  resources: 1_000,
  /** Periods × (products + machines + routes + components + uses of resources). */
  entries: 5_000_000,
  /** The sum over machines of the square of their product counts. */
  changeoverPairs: 10_000_000,
  /** Any one number. Above this, double precision cannot keep the rules' tolerance. */
  magnitude: 1e12,
} as const;
