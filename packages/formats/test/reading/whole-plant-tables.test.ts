import { describe, expect, test } from "vitest";
import { CLEAN, CLEAN_PROBLEM, readChanged, refusal, type Tables } from "./support.ts";

const WITH_CAP = { Products: "Product,Holding cost\nA,0.5\n007,1.25\nCap,\nLabel,\n" };
const CALENDAR = {
  Calendar: "Start,Period,Periods\n2026-03-02,week,3\n",
  Demand: "Product,Date,Quantity\nA,2026-03-04,5\n",
};
const TWO_LINES = {
  Machines: "Machine,Capacity (h)\nL1,120\nL2,80\n",
  Routes: `${CLEAN.Routes}L2,A,1\n`.replace("Unit time", "Unit time (h)"),
  Changeovers: "From,To,Time (h)\n(any),(any),1\n",
};
const productsWith = (heading: string, a: string, b = "") => ({
  Products: `Product,Holding cost,Backlog cost,${heading}\nA,0.5,6,${a}\n007,1.25,,${b}\n`,
});
const routesWith = (headings: string, a: string, b: string) => ({
  Routes: `Machine,Product,Unit time,${headings}\nL1,A,0.05,${a}\nL1,007,0.25,${b}\n`,
});
const problemOf = async (tables: Tables) => (await readChanged(tables)).problem;

describe("a bill of materials", () => {
  test.each([
    ["Bill of materials", "Product,Component,Quantity\nA,Cap,2\n"],
    ["BOM", "Parent item,Component item,Qty per\nA,Cap,2\n"],
    ["BOM export 2026", "Item,Parent,Usage\nCap,A,2\n"],
    ["Components", "Product,Parent,Qty\nCap,A,2\n"],
    ["Recipes", "SKU,Material,Quantity per 1000\nA,Cap,2000\n"],
    ["Stückliste", "Material;Komponente;Menge;Basismenge\nA;Cap;50;25\n"],
  ])("is read from %s", async (name, text) => {
    const { products } = await problemOf({ ...WITH_CAP, [name]: text });
    expect(products.map(({ components }) => components)).toEqual([
      [{ product: "Cap", quantity: 2 }],
      undefined,
      undefined,
      undefined,
    ]);
  });

  test.each([
    [
      "A,Cap,1\nCap,007,1\n007,A,1\n",
      /row \d, column B \(Component\): the components form a cycle: .*"Cap", which needs "007"/,
    ],
    ["A,Cap,1\nA,Labels,1\n", /BOM.csv, row 3, column B \(Component\): unknown product "Labels".*"Label"/],
    ["A,Cap,\n", /row 2, column C \(Quantity\): is blank/],
  ])("names the cell of a fault", async (rows, message) => {
    expect(await refusal(readChanged({ ...WITH_CAP, BOM: `Product,Component,Quantity\n${rows}` }))).toMatch(
      message,
    );
  });

  test("refuses a component in another unit than its stock", async () => {
    const tables = {
      Products: "Product,Initial stock,Unit\nA,,pcs\n007,5,kg\n",
      BOM: "Product,Component,Quantity,Unit\nA,007,20,g\n",
    };
    expect(await refusal(readChanged(tables))).toMatch(/is in g, and the same product is in kg/);
  });
});

describe("receipts", () => {
  test.each<[Tables, number[]]>([
    [{ Receipts: "Product,W2\nCap,800\n" }, [0, 800, 0]],
    [{ Receipts: "Week,Cap\nW3,4\n" }, [0, 0, 4]],
    [
      {
        Receipts: "Item,Week,Qty (kg)\nCap,W3,5\nCap,W1,7\n",
        Demand: "Demand (cases)\nProduct,W1,W2,W3\nA,1,2,3\n",
      },
      [7, 0, 5],
    ],
    [
      {
        ...CALENDAR,
        "Open POs":
          "PO,Material,Date,ETA,Order qty,Open qty\n1,Cap,2026-01-05,2026-03-10,90,40\n2,Cap,2026-01-05,2026-03-12,5,5\n3,Cap,2026-01-05,2026-02-02,9,9\n",
      },
      [0, 45, 0],
    ],
  ])("are summed into the periods", async (tables, receipts) => {
    expect((await problemOf({ ...WITH_CAP, ...tables })).products[2].receipts).toEqual(receipts);
  });

  test("do not lengthen the horizon", async () => {
    const Receipts = "Product,Date,Quantity\n007,2026-03-03,1\n007,2026-09-01,2\n";
    const { problem, warnings } = await readChanged({
      ...CALENDAR,
      Calendar: "Start,Period\n2026-03-02,week\n",
      Receipts,
    });
    expect([problem.periods, problem.products[1].receipts]).toEqual([1, [1]]);
    expect(warnings).toMatch(/row 3.*after the last period.*left out/);
  });
});

test.each([
  ["Lead time (periods)", "2", 2, /^$/],
  ["Lead time (weeks)", "2", 2, /^$/],
  ["Lead time", "1", 1, /read as whole periods/],
  ["Lead time", "2 weeks", 2, /^$/],
  ["Lead time in days", "8", 2, /converted from days to periods of a week, and rounded up/],
  ["LeadTimeDays", "14", 2, /converted from days/],
  ["Lead time (working days)", "6", 2, /converted from working days/],
])("%s of %s is %i periods", async (heading, cell, leadTime, warning) => {
  const { problem, warnings } = await readChanged(productsWith(heading, cell));
  expect(problem.products[0].leadTime).toBe(leadTime);
  expect(warnings).toMatch(warning);
});

test("a largest stock by period falls back on the product's own, and a dash is no limit", async () => {
  const { products } = await problemOf({
    ...productsWith("Maximum stock", "50", "-"),
    "Max stock": "Product,W2\nA,10\n",
  });
  expect(products.map(({ maxStock }) => maxStock)).toEqual([[50, 10, 50], undefined]);
});

test.each<[Tables, object, object]>([
  [routesWith("From,To,Max lot", "W2,,900", ",w1,0"), { from: "W2", maxLot: 900 }, { to: "W1" }],
  [
    { ...CALENDAR, ...routesWith("Valid from,Valid to", "13.03.2026,31.12.9999", ",2027-01-01") },
    { from: "2026-03-13" },
    { to: "2027-01-01" },
  ],
  [
    {
      Demand: "Product,2026-03-02,2026-03-09\nA,1,2\n",
      ...routesWith("Valid from,Valid to", "2020-01-01,2026-03-04", ",2025-12-31"),
    },
    { to: "2026-03-02" },
    { retired: true },
  ],
])("routes have dates and a largest lot", async (tables, a, b) => {
  const [first, second] = CLEAN_PROBLEM.machines[0].products;
  expect((await problemOf(tables)).machines[0].products).toEqual([
    { ...first, ...a },
    { ...second, ...b },
  ]);
});

describe("start-ups from clean", () => {
  const Products = "Product,Family\nA,F\n007,G\n";
  test.each<[string, Tables, (number | undefined)[]]>([
    ["a list", { Changeovers: "From,To,Time\n(any),(any),9\n(clean),A,1\n" }, [1, undefined]],
    [
      "families and any product",
      { Products, Changeovers: "From,To,Time\nclean,(any),3\nStart-up,G,4\n" },
      [3, 4],
    ],
    [
      "one machine and all",
      { Changeovers: "Machine,From,To,Time\n,clean,(any),3\nL1,clean,(any),5\n" },
      [5, 5],
    ],
    [
      "a matrix",
      {
        Changeovers: undefined,
        "Changeover times": "From\\To,Clean,A,007\nClean,-,1,2\nA,-,-,7\n007,0,8,-\n",
      },
      [1, 2],
    ],
    [
      "a turned matrix",
      { Changeovers: undefined, "Changeover times": "To\\From,Clean,A,007\nA,1,-,7\n007,2,8,-\n" },
      [1, 2],
    ],
  ])("are read from %s", async (_, tables, times) => {
    const { problem, warnings } = await readChanged(tables);
    const timeTo = (id: string) =>
      problem.machines[0].changeovers!.find(({ from, to }) => from === null && to === id)?.time;
    expect([["A", "007"].map(timeTo), warnings]).toEqual([times, ""]);
  });

  test("alone leave the other pairs free, in a plant with families too", async () => {
    const tables = {
      Products: `${Products}B,F\n`,
      Routes: `${CLEAN.Routes}L1,B,1\n`,
      Changeovers: "From,To,Cost\nclean,G,4\n",
    };
    expect((await problemOf(tables)).machines[0].changeovers).toEqual([{ from: null, to: "007", cost: 4 }]);
  });
});

describe("resources", () => {
  const uses = [
    { machine: "L1", changeover: 2 },
    { machine: "L2", changeover: 1, production: 3 },
  ];
  test.each<[Tables, number | number[]]>([
    [
      {
        Resources:
          "Resource,Capacity (min),Machine,Changeover,Production\nFitters,720,L1,2,\nFitters,,L2,1,3\n",
      },
      12,
    ],
    [
      {
        Crews: "Crew,Man hours\nFitters,12\n",
        "Crew usage": "Crew,Line,People for setup,People while running\nFitters,,2,\nFitters,L2,1,3\n",
        "Resource capacity": "Resource,W2\nFitters,4\n",
      },
      [12, 4, 12],
    ],
  ])("are read from one table or from several", async (tables, capacity) => {
    expect((await problemOf({ ...TWO_LINES, ...tables })).resources).toEqual([
      { id: "Fitters", capacity, uses },
    ]);
  });

  test("that are spelt in two ways get a warning", async () => {
    const Resources = "Resource,Capacity,Machine,Changeover\nFitters,5,L1,2\nFITTERS,5,L2,1\n";
    expect((await readChanged({ ...TWO_LINES, Resources })).warnings).toMatch(
      /row 3.*"FITTERS" is read as another resource than "Fitters"/,
    );
  });

  test.each([
    ["Fitters,,L1,2", /row 2, column B \(Capacity\)/],
    ["Fitters,5,L9,2", /row 2, column C \(Machine\): unknown machine "L9"/],
    ["Fitters,5,L1,2\nFitters,5,L1,1", /row 3, column C \(Machine\)/],
  ])("name the cell of a fault", async (rows, message) => {
    expect(
      await refusal(readChanged({ Resources: `Resource,Capacity,Machine,Changeover\n${rows}\n` })),
    ).toMatch(message);
  });
});

describe("what is the user's own", () => {
  test.each<[Tables, RegExp]>([
    [productsWith("Lead time", "14", "21"), /states no unit, and 14 is no whole number of periods/],
    [productsWith("Lead time", "short"), /holds no numbers/],
    [productsWith("Load time", "3"), /ignored; did you mean "Lead time"/],
    [productsWith("Max stock ('000)", "3"), /is scaled/],
    [routesWith("Valid from", "01.01.2020", "01.06.2021"), /names none of the periods/],
    [routesWith("From,To", "Hall 1,Store", "Hall 2,Store"), /names none of the periods/],
    [{ Resources: "Resource,Role,Capacity\nFitters,Setup,12\n" }, /nothing says which machines take them/],
    [{ Receipts: "Date,Amount\n2026-01-05,120\n" }, /has no column Product/],
    [{ Receipts: "Product,Date,Quantity\nA,2025-01-05,120\n" }, /names none of the periods/],
    [{ "Purchase orders": "Item,Week,Qty\nGloves,W1,1\nOil,W2,2\n" }, /names no product of this problem/],
    [{ BOM: "Product,Component,Quantity\nA,Cap,1\nA,Label,1\n" }, /none of its components is in Products/],
    [{ "Max stock": "Product,Max stock\nA,5\n" }, /has no column Period/],
    [{ Resourses: "Name\nFitters\n" }, /ignored; did you mean "Resources"/],
  ])("is left out with a warning", async (tables, warning) => {
    const { problem, warnings } = await readChanged(tables);
    expect(problem).toEqual(CLEAN_PROBLEM);
    expect(warnings).toMatch(warning);
  });

  test("a lead time in days is left out where periods have no length", async () => {
    const { problem, warnings } = await readChanged({
      ...productsWith("Lead time (days)", "2"),
      Demand: "Product,1,2,3\nA,1,2,3\n",
    });
    expect(problem.products[0].leadTime).toBeUndefined();
    expect(warnings).toMatch(/nothing says how long a period is/);
  });

  test("Resources are still the machines where no other table is", async () => {
    const Resources = "Resource,Capacity,Equipment,Production\nL1,120,North,1\n";
    expect(await problemOf({ Machines: undefined, Resources })).toEqual(CLEAN_PROBLEM);
  });
});
