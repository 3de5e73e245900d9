import { parseProblem } from "@lotsmith/core";
import { expect, test } from "vitest";
import { looksLikeCsplib, parseCsplib } from "../src/research/csplib.ts";

const PSP = "4\n2\n0 1 0 1\n0 0 1 0\n3\n\n0 7\n9 0\n\n";
const DZN = `% two pigments
Periods = 4;
Items = 2;
Demands = [|0, 1, 0, 1
           |0, 0, 1, 0|];
StockingCosts = [3, 3];
SetupCosts = [|0, 7 |9, 0|];
`;

test("a .psp file is one machine in discrete time, with a row for each product changed from", () => {
  const { timeModel, products, machines } = parseProblem(parseCsplib(PSP, "a"));
  expect(timeModel).toBe("discrete");
  expect(products[1]).toEqual({ id: "2", demand: [0, 0, 1, 0], holdingCost: 3 });
  expect(machines[0].changeovers).toContainEqual({ from: "2", to: "1", time: 0, cost: 9 });
});

test.each([
  ["a stated optimum", `${PSP}16`],
  ["stated bounds and Windows line ends", `${PSP}12 16\n`.replaceAll("\n", "\r\n")],
  ["the .dzn layout", DZN],
  ["a .dzn matrix as array2d", DZN.replace("[|0, 7 |9, 0|]", "array2d(1..2, 1..2, [0, 7, 9, 0])")],
])("%s gives the same problem", (_, text) => {
  expect(looksLikeCsplib(text)).toBe(true);
  expect(parseCsplib(text, "a")).toEqual(parseCsplib(PSP, "a"));
});

test.each(["version: 1\nperiods: 3\n", '{ "version": 1 }', "3 2 6 1\n100\n"])("%j is not CSPLib", (text) => {
  expect(looksLikeCsplib(text)).toBe(false);
});

test.each([
  [PSP.replace("0 7\n9 0", "0 7 1\n9 0 1\n1 1 0"), /line 7: .*3 numbers, but the file declares 2 products/],
  [PSP.replace("0 0 1 0", "0 0 1"), /line 4: .*declares 4 periods/],
  [PSP.replace("9 0", ""), /cut off/],
  [`${PSP}1 2 3`, /1 more numbers/],
  [DZN.replace("[3, 3]", "[3]"), /line 6: StockingCosts holds 1 numbers, and needs 2/],
  [DZN.replace("0, 0, 1, 0", "0, 1"), /line 4: Demands has 2 numbers in row 2/],
  [DZN.replace("Items = 2;", ""), /Items is missing/],
  [DZN.replace("Items = 2;", "Items = 2"), /line 3: .*semicolon/],
  [DZN.replace("9", "-9"), /line 7: SetupCosts holds "-9"/],
  [`${DZN}Capacity = 2;`, /line 8: Capacity is not one of/],
])("a damaged file is refused with the place and the cause (%#)", (text, message) => {
  expect(() => parseCsplib(text, "a")).toThrow(message);
});
