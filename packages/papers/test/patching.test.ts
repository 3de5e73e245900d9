import { compilePlant } from "@lotsmith/core";
import { expect, test } from "vitest";
import { patchSubtours } from "../src/clark/subtours/patching.ts";

const IDS = [..."ABCDE"];

/** Each period is its sequence and then its subtours, such as "AB CD". Changeovers take 1 unless they are `free`. */
function patch(periods: string[], free: string[], initialProduct?: string) {
  const plant = compilePlant({
    version: 1,
    periods: periods.length,
    products: IDS.map((id) => ({ id })),
    machines: [
      {
        id: "L1",
        initialProduct,
        products: IDS.map((product) => ({ product })),
        changeovers: free.map(([from, to]) => ({ from, to, time: 0 })),
        defaultChangeover: { time: 1 },
      },
    ],
  });
  const routings = periods.map((text, period) => {
    const [sequence, ...subtours] = text
      .split(" ")
      .map((ids) => [...ids].map((id) => ({ machine: 0, period, product: IDS.indexOf(id), quantity: 1 })));
    return { machine: 0, period, sequence, subtours };
  });
  return patchSubtours(plant, routings)
    .map(({ product }) => IDS[product])
    .join("");
}

test("a subtour is opened and put in where it adds least time", () => {
  expect(patch(["AB CDE"], ["AB", "CD", "DE", "EC", "AD", "CB"])).toBe("ADECB");
});

test("a lot that continues the setup stays first", () => {
  expect(patch(["A BC"], ["BC", "CA"], "A")).toBe("ABC");
});

test("a patch keeps the setup that the next period starts from", () => {
  expect(patch(["A BC", "AD"], ["BC", "AB", "CA"])).toBe("BCAAD");
});

test("a period with nothing but subtours becomes one sequence", () => {
  expect(patch([" AB CD"], ["AB", "BC", "CD"])).toBe("ABCD");
});
