import { type Decisions, periodIds, type Problem } from "@lotsmith/core";

/** Every rule of stages, materials, crews and long runs, in figures that can be followed by eye. */
export const KILN: Problem = {
  version: 1,
  name: "Kiln",
  periods: ["Mon", "Tue", "Wed", "Thu", "Fri"],
  products: [
    {
      id: "Tile",
      demand: [0, 0, 12, 0, 0],
      holdingCost: 1,
      leadTime: 1,
      maxStock: 20,
      components: [{ product: "Clay", quantity: 2 }],
    },
    {
      id: "Brick",
      demand: [0, 3, 0, 0, 10],
      lostSaleCost: 9,
      components: [{ product: "Clay", quantity: 1 }],
    },
    { id: "Clay", initialStock: 20, receipts: [0, 4, 0, 6, 0] },
  ],
  machines: [
    {
      id: "Kiln",
      capacity: 8,
      spanPeriods: true,
      products: [
        { product: "Tile", unitTime: 1, minLot: 12, maxLot: 8, to: "Wed" },
        { product: "Brick", unitTime: 1, from: "Wed" },
      ],
      changeovers: [{ from: null, to: "Tile", time: 2, cost: 40 }],
      defaultChangeover: { time: 12, cost: 100 },
    },
  ],
  resources: [
    {
      id: "Fitters",
      capacity: [10, 10, 10, 30, 10],
      uses: [{ machine: "Kiln", changeover: 2, production: 0.5 }],
    },
  ],
};

const { capacity: _, ...machine } = KILN.machines[0];
const [tile, brick] = machine.products;

/** The same from Monday 2 March 2026, from 08:00 to 16:00. */
export const DATED_KILN: Problem = {
  ...KILN,
  periods: 5,
  calendar: { start: "2026-03-02", period: "day" },
  machines: [
    {
      ...machine,
      shifts: [{ from: "08:00", to: "16:00" }],
      products: [
        { ...tile, to: "2026-03-04" },
        { ...brick, from: "2026-03-04" },
      ],
    },
  ],
};

/**
 * The changeover to Brick takes 2 hours on Tuesday, all Wednesday and 2 on Thursday. Clay is then used up, so 3 bricks
 * are lost on Tuesday and 4 on Friday.
 */
export function kilnPlan(problem: Problem = KILN): Decisions {
  const periods = periodIds(problem);
  const lot = (t: number, product: string, quantity: number) => ({
    machine: "Kiln",
    period: periods[t],
    product,
    quantity,
  });
  return { lots: [lot(0, "Tile", 6), lot(1, "Tile", 6), lot(3, "Brick", 6)] };
}
