import { truncateSync } from "node:fs";
import { range } from "@lotsmith/core";
import { expect, test } from "vitest";
import { readProblem } from "../../src/index.ts";
import { CLEAN_PROBLEM, readFile, refusal, scratchFolder } from "./support.ts";

const JSON_TEXT = JSON.stringify(CLEAN_PROBLEM, null, 1);
const YAML_TEXT = `version: 1
periods: [1, 02]
products:
  - &first { id: 007, demand: [1, 2], holdingCost: 1 }
  - { <<: *first, id: 1.10 }
machines:
  - id: true
    capacity: 5
    products:
      - { product: 007, unitTime: 1 }
`;
const GLSPPL_TEXT = "2 1 2 1\n99\n1 2\n5 6\n100\n1 2\n0 0\n0 0\n7\n8\n0 1\n2 0\n1 1\n9 9\n3 4\n0 10\n20 0\n";

const lineOf = (text: string) => JSON_TEXT.slice(0, JSON_TEXT.indexOf(text)).split("\n").length;

test("YAML names keep their text, and anchors and merges work", async () => {
  expect(await readFile("p.yaml", YAML_TEXT)).toMatchObject({
    periods: ["1", "02"],
    products: [{ id: "007" }, { id: "1.10", demand: [1, 2] }],
    machines: [{ id: "true", products: [{ product: "007" }] }],
  });
});

test("JSON is recognised by its content, in UTF-16 too", async () => {
  expect(await readFile("problem", Buffer.from(`\ufeff${JSON_TEXT}`, "utf16le"))).toEqual(CLEAN_PROBLEM);
});

test("a GLSPPL file gives machines that must start, with rows as the product changed from", async () => {
  expect((await readFile("p.txt", GLSPPL_TEXT)).machines).toEqual([
    {
      id: "1",
      capacity: [100],
      mustStart: true,
      maxLotsPerPeriod: 2,
      products: [
        { product: "1", unitTime: 1, unitCost: 3, minLot: 5 },
        { product: "2", unitTime: 2, unitCost: 4, minLot: 6 },
      ],
      changeovers: [
        { from: "1", to: "2", time: 1, cost: 10 },
        { from: "2", to: "1", time: 2, cost: 20 },
      ],
    },
  ]);
});

const aliasBomb = range(12)
  .map(
    (k) =>
      `a${k + 1}: &a${k + 1} [${range(9)
        .map(() => `*a${k}`)
        .join(", ")}]`,
  )
  .join("\n");

test.each([
  ["p.json", "the JSON ends too early; is the file cut off?", JSON_TEXT.slice(0, 200)],
  [
    "p.json",
    `line ${lineOf("0.5")}, products[0].holdingCost (product "A"): must not be negative`,
    JSON_TEXT.replace("0.5", "-0.5"),
  ],
  ["p.json", "must be a finite number, not Infinity", JSON_TEXT.replace("0.5", "1e999")],
  ["p.json", 'not valid JSON at "NaN"', JSON_TEXT.replace("0.5", "NaN")],
  [
    "p.json",
    'unknown field "holdingCosts"; did you mean "holdingCost"?',
    JSON_TEXT.replace("holdingCost", "holdingCosts"),
  ],
  [
    "p.json",
    `line ${lineOf("backlogCost")}, column 4: the field "holdingCost" is given twice`,
    JSON_TEXT.replace("backlogCost", "holdingCost"),
  ],
  ["p.json", "has 2 values for 3 periods", JSON_TEXT.replace("1200,", "")],
  ["p.json", "is there a comma too many?", JSON_TEXT.replace("650.5", "650.5,")],
  ["p.json", "nesting is over the limit of 32", "[".repeat(100_000)],
  ["p.json", "must be a number, not null", JSON_TEXT.replace("1200,", "null,".repeat(200_000))],
  ["p.json", "the file is empty", " \n"],
  [
    "p.yaml",
    'line 10, machines[0].products[0].product (machine "true"): unknown product "07"; did you mean "007"?',
    YAML_TEXT.replace("product: 007", "product: 07"),
  ],
  ["p.yaml", 'line 11, column 1: the field "version" is given twice', `${YAML_TEXT}version: 1\n`],
  ["p.yaml", "must be a finite number, not NaN", YAML_TEXT.replace("5", ".nan")],
  ["p.yaml", "is the file cut off?", YAML_TEXT.slice(0, -5)],
  ["p.yaml", "a second YAML document", `${YAML_TEXT}---\n${YAML_TEXT}`],
  ["p.yaml", "what aliases repeat is over the limit", `a0: &a0 x\n${aliasBomb}`],
  ["p.yaml", "nesting is over the limit of 32", "a: &a [*a]"],
  ["p.yaml", "nesting is over the limit of 32", "[".repeat(100_000)],
  ["p.yaml", "over the limit of 5,000", YAML_TEXT.replace("[1, 02]", "1000000000")],
  ["p.yaml", "needs a newer Lotsmith", YAML_TEXT.replace("version: 1", "version: 2\nshifts: 3")],
  ["p.txt", "line 16: the file ends before the changeover costs of machine 1", GLSPPL_TEXT.slice(0, -5)],
  [
    "p.txt",
    "line 3: the products of machine 1: unknown product 3",
    GLSPPL_TEXT.replace("\n1 2\n", "\n1 3\n"),
  ],
  ["p.txt", "is not JSON, YAML, a workbook", "Dear all"],
  ["Products.csv", "give the folder", "Product\nA\n"],
])("%s is refused: %s", async (name, cause, text) => {
  const message = await refusal(readFile(name, text));
  expect(message).toContain(`${name}: `);
  expect(message).toContain(cause);
});

test("a file that is missing or too large is refused unread", async () => {
  const { path, write } = scratchFolder();
  truncateSync(write("huge.json", ""), 160 * 2 ** 20 + 1);
  truncateSync(write("huge.txt", ""), 2 ** 26 + 1);
  expect(await refusal(readProblem(path("huge.json")))).toContain("over the limit of 160 MB");
  expect(await refusal(readProblem(path("huge.txt")))).toContain("over the limit of 64 MB");
  expect(await refusal(readProblem(path("absent.json")))).toContain("absent.json: no such file or folder");
});
