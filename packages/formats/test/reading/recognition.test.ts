import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { inspectProblem, readProblem, writeTemplate } from "../../src/index.ts";
import {
  CLEAN,
  CLEAN_PROBLEM,
  folderWith,
  readChanged,
  readWithWarnings,
  refusal,
  scratchFolder,
  type Tables,
  workbookWith,
} from "./support.ts";

const LONG_ROWS = "A,W1,1200\nA,W3,650.5\n007,W1,30\n007,W2,40\n007,W3,50\n";
const PAIRS = "A,007,2,270\n007,A,0.5,100\n";
const matrices = (times: string): Tables => ({
  Changeovers: undefined,
  "Changeover times": times,
  "Changeover costs": "From/To,A,007\nA,,270\n007,100,\n",
});

describe("tables in other shapes give the same problem, and say what was assumed", () => {
  test.each<[string, Tables, string]>([
    ["synonyms of columns", { Demand: `Material no,due_week,open_qty_cases\n${LONG_ROWS}` }, ""],
    [
      "synonyms of tables",
      { Demand: undefined, Forecast: CLEAN.Demand, Machines: undefined, "Work centres": CLEAN.Machines },
      "",
    ],
    [
      "a table known by its headings",
      { Routes: undefined, Sheet3: CLEAN.Routes },
      "is read as the Routes table",
    ],
    [
      "a column known by its names",
      { Demand: CLEAN.Demand.replace("Product", "MATNR") },
      "so it is read as Product",
    ],
    [
      "a code beside a name",
      { Products: "Product,SKU,Holding cost,Backlog cost\nCola,A,0.5,6\nTea,007,1.25,\n" },
      '"Product" is ignored',
    ],
    [
      "a list of changeovers",
      { Changeovers: `previous_item,next_item,cleaning,Cost\n${PAIRS}` },
      "is read as Time",
    ],
    [
      "repeated rows",
      { Demand: `Product,Period,Qty\nA,W1,200\n${LONG_ROWS.replace("1200", "1000")}` },
      "is added to the earlier number (1,000)",
    ],
    ["repeated wide rows", { Demand: `${CLEAN.Demand.replace("1200", "1100")}A,100,,\n` }, "is added"],
    [
      "subtotals",
      { Demand: `Product,Period,Qty\nA Total,,9\n${LONG_ROWS}007,Total,120\nSumme 007,,120\n` },
      "row 8: is taken for a totals row",
    ],
    [
      "a header on each page",
      { Demand: CLEAN.Demand.replace("007", "Product,W1,W2,W3\n007") },
      "the header again",
    ],
    [
      "notes under a table",
      { Products: `${CLEAN.Products}\nBasis,,\nInterest,0.07,\n` },
      "rows 5 to 6: are taken for notes",
    ],
    [
      "dates under the periods",
      { Demand: CLEAN.Demand.replace("\n", "\n,2.3.2026,9.3.2026,16.3.2026\n") },
      "are read as one header",
    ],
    [
      "units under the headings",
      {
        Machines: "Machine,Capacity\n,h\nL1,120\n",
        Changeovers: "From,To,Time (min),Cost\nA,007,120,270\n007,A,30,100\n",
        Routes: CLEAN.Routes.replace("time", "time (h)"),
      },
      "converted from minutes to hours",
    ],
    [
      "headings broken over two rows",
      { Products: CLEAN.Products.replace("Holding cost,Backlog cost", "Holding,Backlog\n,cost,cost") },
      "one header",
    ],
    ["a matrix of rates", { Routes: "Units per hour\nProduct,L1\nA,20\n007,4\n" }, "taken to be in hours"],
    ["periods down the side", { Demand: "Week,A,007\nW1,1200,30\nW2,,40\nW3,650.5,50\n" }, ""],
    [
      "pack sizes under Unit",
      { Demand: "Product,Unit,W1,W2,W3\nA,500ml,1200,0,650.5\n007,1000 g,30,40,50\n" },
      "",
    ],
    ["a plant's number in a title", { Demand: `Plant (1000)\n${CLEAN.Demand}` }, "are read as they stand"],
    ["a matrix of unit times, turned", { Routes: "Cycle time,A,007\nL1,0.05,0.25\n" }, ""],
    ["arrows in the corner", matrices("↓ To / From →,A,007\nA,n/a,0.5\n007,2,N/A\n"), ""],
    ["an arrow between From and To", matrices("From → To,A,007\nA,,2\n007,0.5,\n"), ""],
    ["a direction in the title", matrices("Columns: from; rows: to\n,A,007\nA,,0.5\n007,2,\n"), ""],
    ["no direction", matrices(",A,007\nA,,2\n007,0.5,\n"), "the rows are read as From"],
    [
      "lines about a matrix's columns",
      matrices("From,A,007\nColour,red,blue\nA,,2\n007,0.5,\n"),
      "row 2: is taken for a line of the header",
    ],
    [
      "a Unit column",
      { Changeovers: "From,To,Time,Unit,Cost\nA,007,2,h,270\n007,A,30,min,100\n" },
      "converted from minutes to hours",
    ],
    [
      "durations",
      { Changeovers: "From,To,Time,Cost\nA,007,2:00,270\n007,A,0:30:00,100\n" },
      "is read as 1.5 hours",
    ],
    ["the accounting dash", { Demand: CLEAN.Demand.replace(",0,", ", - € ,") }, ""],
    [
      "the user's own sheets",
      { Shifts: "Who,When\nJo,early\n", Calendar: "Week,Theme\n1,Spring\n", Setup: "Plant,North\n" },
      "is ignored",
    ],
    [
      "a Columns table",
      {
        Demand: undefined,
        "ZPP 2026-03-01": `MATNR,PERIO,Qty,MENGE\n${LONG_ROWS.replace(/,W./g, "$&,1")}`,
        Columns:
          "Table,Heading,Means\nZPP*,,Demand\n,MATNR,Product\nDemand,PERIO,Period\nZPP*,MENGE,Quantity\n,Qty,ignore\n",
      },
      "",
    ],
  ])("%s", async (_, changes, warning) => {
    const { problem, warnings } = await readChanged(changes);
    expect(problem).toEqual(CLEAN_PROBLEM);
    expect(warnings).toEqual(warning ? expect.stringContaining(warning) : "");
  });

  test("a mapping file beside a workbook", async () => {
    const { write } = scratchFolder();
    write("export.columns.csv", "Heading,Means\nKAP,Capacity\n");
    const Machines = [
      ["Machine", "KAP"],
      ["L1", 120],
    ];
    expect(await readProblem(write("export.xlsx", workbookWith({ Machines })))).toEqual(CLEAN_PROBLEM);
  });

  test("a workbook among CSV files is read if it is named for a table that is not there", async () => {
    const folder = folderWith({ Machines: undefined });
    for (const name of ["Machines", "Demand", "plan"])
      writeFileSync(join(folder, `${name}.xlsx`), workbookWith());
    const { problem, warnings } = await readWithWarnings(folder);
    expect(problem).toEqual(CLEAN_PROBLEM);
    expect(warnings).toMatch(/Demand.xlsx: is ignored[^]*plan.xlsx: this is not one/);
  });

  test("a machine in a matrix's title takes it for itself", async () => {
    const { problem } = await readChanged({
      Machines: `${CLEAN.Machines}Line 2,9\n`,
      Routes: `${CLEAN.Routes}Line 2,A,1\nLine 2,007,1\n`,
      Changeovers: "Times on Line 2 (spring)\nFrom,A,007\nA,,2\n007,3,\n",
    });
    expect(problem.machines.map(({ changeovers }) => changeovers?.length)).toEqual([undefined, 2]);
  });

  test("a product that others use is no note, and no subtotal", async () => {
    const { problem } = await readChanged({
      Products: `${CLEAN.Products}\nA Total,,\nB,1,\n`,
      Demand: `${CLEAN.Demand}A Total,1,2,3\n`,
    });
    expect(problem.products.slice(2)).toEqual([
      { id: "A Total", demand: [1, 2, 3] },
      { id: "B", holdingCost: 1 },
    ]);
  });
});

describe("periods come in the order of time", () => {
  const asLong = (names: string[]) =>
    `Product;Period;Quantity\n${names.map((name) => `A;${name};1\n`).join("")}`;

  test.each([
    "Nov-25;Dec-25;Jan-26;Feb-26",
    "11/25;12/25;01/26",
    "Q4 25;Q1 26;Q2 26",
    "KW52/25;KW01/26;KW02/26",
    "202552;202601;202602",
    "Dec 22;Dec 29;Jan 5;Jan 12",
    "22.12.;29.12.;05.01.",
    "26/01/26;02/02/26;09/02/26",
    "01/05/2026;01/12/2026;01/19/2026",
    "Mon 2 Feb 2026;Tue 3 Feb 2026;Wed 4 Feb 2026",
  ])("%s, listed as sorted text or backwards", async (periods) => {
    const names = periods.split(";");
    for (const listed of [names.toSorted(), names.toReversed()]) {
      const { problem, warnings } = await readChanged({ Demand: asLong(listed) });
      expect(problem.periods).toEqual(names);
      expect(warnings).not.toContain("straight after");
    }
  });

  test.each(["de", "fr", "es", "it", "pt", "nl", "sv", "pl"])("months in %s", async (language) => {
    for (const month of ["short", "long"] as const) {
      const names = Array.from({ length: 12 }, (_, k) => {
        const date = new Date(2025, 8 + k, 15);
        return `${date.toLocaleString(language, { month })} ${date.getFullYear() % 100}`;
      });
      expect(
        (await readChanged({ Demand: `Product;${names.toSorted().join(";")}\n` })).problem.periods,
      ).toEqual(names);
    }
  });

  test.each<[string, string[], string]>([
    ["Product,Price,Mon,Tue\nA,1,2,3\n", ["Mon", "Tue"], "(Price): this column is not one"],
    ["Product,Fri,Mon,Thu,Tue\nA,1,2,3,4\n", ["Mon", "Tue", "Thu", "Fri"], "put in order"],
    ["Product,Fri,Mon,Tue\nA,1,2,3\n", ["Fri", "Mon", "Tue"], ""],
    ["Product,Current,Next\nA,1,2\n", ["Current", "Next"], "are taken to be"],
    ["Product,Dec 15,Jan 15\nA,1,2\n", ["Dec 15", "Jan 15"], "straight after"],
    ["Product,lun.,mar.,mer.\nA,1,2,3\n", ["lun.", "mar.", "mer."], ""],
    [
      "Product,Spring,Summer\nA,1,2\n",
      ["Spring", "Summer"],
      'the periods are taken to be "Spring", "Summer"',
    ],
    ["Product,Nov-25,Feb-26\nA,1,2\n", ["Nov-25", "Feb-26"], '"Feb-26" comes straight after "Nov-25"'],
    ["Product,2025,,2026\n,Nov,Dec,Jan\nA,1,2,3\n", ["Nov 2025", "Dec 2025", "Jan 2026"], "one header"],
    ["Product,Year,Week,Qty\nA,2026,1,5\nA,2025,1,5\n", ["W1 2025", "W1 2026"], "straight after"],
    [
      "Product,Date,Qty\nA,2026-03-04,1\nA,2026-03-12,1\n",
      ["2026-03-04", "2026-03-12"],
      "Start and Period, holding 2026-03-02 and week",
    ],
  ])("%j", async (Demand, periods, warning) => {
    const { problem, warnings } = await readChanged({ Demand });
    expect(problem.periods).toEqual(periods);
    expect(warnings).toEqual(warning ? expect.stringContaining(warning) : "");
  });
});

test.each<[Tables, string]>([
  [{ Demand: "Product,fc_bucket,fc_amt\nA,1,5\n" }, '"fc_bucket", "fc_amt" are neither periods nor columns'],
  [{ Demand: "Product,Period,Forecast,Sales\nA,W1,1,2\n" }, "say which in a Columns table"],
  [
    { Changeovers: "old,new,hrs_lost\nA,007,2\n007,A,1\n" },
    '"From", "To", "Time" are missing; if they are among "old", "new"',
  ],
  [{ Routes: "Product,L1\nA,20\n007,4\n" }, "nothing says whether it holds rates or unit times"],
  [{ Machines: "Machine,Hours per day\nL1,16\n" }, "is for a day, and a period is a week"],
  [{ Demand: `Forecast in thousands\n${CLEAN.Demand}` }, "says that the numbers are scaled"],
  [{ Demand: "Product,Period,Qty,UoM\nA,W1,1,kg\nA,W2,1,t\n" }, "is in t, and the same product is in kg"],
  [{ Products: "Product,Holding cost (EUR)\nA,$1\n007,1\n" }, "is in $, and"],
  [
    { Products: "Product,Initial stock\nA,(4)\n007,1\n" },
    "is -4; what is owed at the start goes in the column Initial backlog",
  ],
  [
    { Changeovers: "From,To,Time (min)\nA,007,1:30\n007,A,1:30\n" },
    "may be hours and minutes, or minutes and seconds",
  ],
  [{ Columns: "Heading,Means\nX,Quantty\n" }, 'did you mean "Quantity"?'],
])("what cannot be placed is refused: %o", async (changes, cause) => {
  expect(await refusal(readChanged(changes))).toContain(cause);
});

test("warnings past a readable number are counted", async () => {
  const { warnings } = await readChanged({ Demand: CLEAN.Demand + "Total,1,1,1\n".repeat(25) });
  expect(warnings).toContain("in 15 more places: is taken for a totals row");
});

describe("an inspection", () => {
  test("shows each column's meaning, the horizon, totals and load", async () => {
    const { text } = await inspectProblem(folderWith({ Machines: "Line,Capacity,Hall\nL1,120,3\n" }));
    expect(text).toMatch(
      /Machines.csv: Machines; 1 row.*\n +As named: Capacity\n +A +Line → Machine\n +C +Hall → ignored/,
    );
    expect(text).toContain("3 periods, without a calendar: W1, W2, W3");
    expect(text).toMatch(/Demand +1,970.5/);
    // 1,850.5 × 0.05 + 120 × 0.25 of 360, and in W1 1,200 × 0.05 + 30 × 0.25 of 120.
    expect(text).toMatch(/L1 +122.5 +0 +360 +0 +34.0%[^]*W1 +1,230 +67.5 +120 +56.3%/);
  });

  test("takes capacities from shifts", async () => {
    const path = scratchFolder().path("plant.xlsx");
    await writeTemplate(path);
    // Four weeks of five days of 16 hours, less a holiday.
    expect((await inspectProblem(path)).text).toMatch(
      /4 weeks from 2027-03-01 to 2027-03-28[^]*Line 1 .* 304 /,
    );
  });

  test("of a faulty problem goes as far as the reading did", async () => {
    const { text, error } = await inspectProblem(folderWith({ Machines: "Machine,KAP\nL1,1\n" }));
    expect(text).toContain("KAP → ignored");
    expect(error?.message).toContain("is missing");
  });
});
