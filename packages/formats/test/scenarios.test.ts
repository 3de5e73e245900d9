import { readFileSync } from "node:fs";
import { ACTIONS, inWords, type Problem, QUANTITIES } from "@lotsmith/core";
import { expect, test } from "vitest";
import writeExcelFile from "write-excel-file/node";
import { EXAMPLE, scratchFolder } from "../../../test/support/command.ts";
import { readProblem, readScenarios } from "../src/index.ts";

const MANUAL = readFileSync(new URL("../../../docs/scenarios.md", import.meta.url), "utf8");

const PLANT: Problem = {
  version: 1,
  periods: 3,
  calendar: { start: "2026-03-02", period: "week" },
  products: [
    { id: "007", demand: 10, holdingCost: 1 },
    { id: "8", demand: 10 },
  ],
  machines: [
    {
      id: "Line 1",
      shifts: [{ days: ["Mon", "Tue"], from: "08:00", to: "16:00" }],
      products: ["007", "8"].map((product) => ({ product, unitTime: 0.1 })),
    },
  ],
};

const MEANT = [
  {
    name: "Busy",
    changes: [
      { change: "demand", scale: 1.1, product: "007", from: "2026-03-16" },
      { change: "holdingCost", scale: 0.8 },
      { change: "capacity", add: -1.5 },
    ],
  },
  {
    name: "2027",
    changes: [
      { change: "addShift", machine: "Line 1", days: ["Sat", "Sun"], starts: "06:00", ends: "14:00" },
    ],
  },
];

const FILES = {
  "what-if.yaml": `- name: Busy
  changes:
    - { change: demand, scale: 110%, product: 007, from: 2026-03-16 }
    - { change: Holding cost, add: -20% }
    - { change: capacity, add: -1.5 }
- name: 2027
  changes: [{ change: add shift, machine: Line 1, days: Sat-Sun, starts: 6, ends: 14:00 }]`,
  "what-if.json": JSON.stringify({ scenarios: MEANT }, null, "\t"),
  "what-if.csv": `Our questions;;;;;;;;;
Scenario;Change;Scale;Add;SKU;Machine;From;Days;Starts;Ends
Busy;Demand;1,1;;007;;16.03.2026;;;
;holding costs;-20%;;all;;;;;
2027;shift;-;;;Line 1;;weekend;6:00;2 pm
Busy;capacity;;-1,5;;;;;;
`,
};

test.each(Object.entries(FILES))("%s is read as it was meant", async (name, text) => {
  expect(await readScenarios(scratchFolder().write(name, text), PLANT)).toEqual(MEANT);
});

test("a workbook's sheet Scenarios is read with its dates and percentages, and a doubtful one is pointed out", async () => {
  const percent = (value: number) => ({ value, type: Number, format: "0%" });
  const data = [
    ["Scenario", "Change", "Scale", "Add", "From"],
    [
      "More",
      "demand",
      null,
      percent(0.1),
      { value: new Date("2026-03-16"), type: Date, format: "dd/mm/yyyy" },
    ],
    ["Less", "demand", percent(0.1), null, null],
  ];
  const bytes = await writeExcelFile([
    { sheet: "Notes", data: [["x"]] },
    { sheet: "Scenarios", data },
  ]).toBuffer();
  const warnings: string[] = [];
  const scenarios = await readScenarios(scratchFolder().write("a.xlsx", bytes), PLANT, {
    onWarning: (text) => warnings.push(text),
  });
  expect(scenarios.flatMap(({ changes }) => changes)).toEqual([
    { change: "demand", scale: 1.1, from: "2026-03-16" },
    { change: "demand", scale: 0.1 },
  ]);
  expect(warnings).toEqual([expect.stringMatching(/row 3, column C.*0\.1 times as much/)]);
});

test.each([
  [
    "a.yaml",
    "- name: A\n  changes:\n    - change: demand\n      scale: 2\n      product: 9",
    /line 5, .*unknown product "9"/,
  ],
  [
    "a.yaml",
    "scenarios:\n- name: A\n  changes:\n  - { change: demand, scal: 2 }",
    /line 4, .*did you mean "scale"/,
  ],
  [
    "a.yaml",
    "- name: A\n  changes: [{ change: demand, scale: 2, product: [1.10] }]",
    /line 2, .*put it in quotes/,
  ],
  ["a.yaml", "# nothing yet\n", /the file is empty/],
  ["a.json", JSON.stringify(PLANT), /is a problem/],
  [
    "a.csv",
    "Scenario,Change,Scale,Machine\nA,demand,2,\nA,rate,2,Line 2\n",
    /row 3, column D \(Machine\): unknown machine "Line 2"/,
  ],
  ["a.csv", "Scenario,Change,Scale\nA,demand,more\n", /row 2, column C \(Scale\): "more" is not a number/],
  ["a.csv", "Scenario,Change,Scale,Prodcut\nA,demand,2,8\n", /did you mean "Product"/],
  ["a.csv", "Scenario,Change,Scale\n,demand,2\n", /row 2, column A \(Scenario\): is blank/],
  ["a.csv", "Scenario,Change,Scale\n", /has no rows/],
])("a fault in %s is named with its place (%#)", async (name, text, message) => {
  await expect(readScenarios(scratchFolder().write(name, text), PLANT)).rejects.toThrow(message);
});

test("the manual names every change", () => {
  for (const kind of [...QUANTITIES, ...ACTIONS]) expect(MANUAL).toContain(`\`${inWords(kind)}\``);
});

test("the manual's YAML and its table say the same", async () => {
  const problem = await readProblem(EXAMPLE);
  const [yaml, csv] = ["yaml", "csv"].map((form) =>
    readScenarios(
      scratchFolder().write(`a.${form}`, new RegExp("```" + form + "\\n([^`]*)").exec(MANUAL)![1]),
      problem,
    ),
  );
  expect(await csv).toEqual(await yaml);
});
