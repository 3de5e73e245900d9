import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { readProblem } from "../../src/index.ts";
import { CLEAN, CLEAN_PROBLEM, folderWith, readWithWarnings, refusal, type Tables } from "./support.ts";

const everyTable = (change: (csv: string) => string | Uint8Array): Tables =>
  Object.fromEntries(Object.entries(CLEAN).map(([name, csv]) => [name, change(csv)]));
const european = (csv: string) => csv.replaceAll(",", ";").replaceAll(".", ",");
const read = (changes: Tables) => readProblem(folderWith(changes));

describe("tables as people save them give the same problem", () => {
  test.each<[string, Tables]>([
    ["clean", {}],
    ["a byte-order mark and Windows line ends", everyTable((csv) => `\ufeff${csv.replaceAll("\n", "\r\n")}`)],
    ["UTF-16 with tabs", everyTable((csv) => Buffer.from(`\ufeff${csv.replaceAll(",", "\t")}`, "utf16le"))],
    ["big-endian UTF-16 without a mark", everyTable((csv) => iconv.encode(csv, "utf-16be"))],
    ["semicolons and decimal commas", everyTable(european)],
    ["thousands points", everyTable((csv) => european(csv).replace("1200", "1.200"))],
    ["thousands spaces", everyTable((csv) => european(csv).replace("1200", "1\u202f200"))],
    ["thousands commas", everyTable((csv) => csv.replace("1200", '"1,200"'))],
    ["a stated separator", everyTable((csv) => `sep=|\n${csv.replaceAll(",", "|")}`)],
    ["quotes and spaces", everyTable((csv) => csv.replace(/[^,\n]+/g, ' "$&" '))],
    [
      "titles and empty rows",
      everyTable((csv) => `Products\nPlant 1, March\n\n${csv.replaceAll("\n", "\n,,\n")}`),
    ],
    ["a totals row", everyTable((csv) => `${csv}Total,\n`)],
    ["a footnote", everyTable((csv) => `${csv}\nExported by the ERP\n`)],
    [
      "an extra column of text",
      everyTable((csv) => csv.replace("\n", ",Checked by\r").replaceAll("\n", ",me\n")),
    ],
    [
      "an extra column of numbers",
      everyTable((csv) => csv.replace("\n", ",Weight\r").replaceAll("\n", ",9\n")),
    ],
    [
      "columns in reverse",
      everyTable((csv) => csv.replace(/.+/g, (line) => line.split(",").reverse().join())),
    ],
    [
      "headers in any case, with units",
      { Routes: "MACHINE , product,unit_time [h/unit]\nL1,A,0.05\nL1,007,0.25\n" },
    ],
    [
      "currency signs and accounting dashes",
      { Products: CLEAN.Products.replace("0.5", "€ 0.50"), Demand: CLEAN.Demand.replace(",0,", ", - ,") },
    ],
    ["rates", { Routes: "Machine,Product,Rate (units/h)\nL1,A,20\nL1,007,4\n" }],
    [
      "long demand, sparse and in any order",
      { Demand: "Product,Period,Quantity\nA,W3,650.5\nA,W1,1200\n007,W2,40\n007,w1,30\n007,W3,50\n" },
    ],
    ["file names in another case", { Routes: undefined, ROUTE: CLEAN.Routes }],
    [
      "minutes beside hours",
      {
        Machines: "Machine,Capacity (h)\nL1,120\n",
        Routes: "Machine,Product,Unit time (s)\nL1,A,180\nL1,007,900\n",
        Changeovers: "From,To,Time in minutes,Cost\nA,007,120,270\n007,A,30,100\n",
      },
    ],
    [
      "a matrix of times and one of costs",
      {
        Changeovers: undefined,
        "Changeover times": "From/To,A,007\nA,-,2\n007,0.5,0\n",
        "Changeover costs L1": ",A,007\nA,,270\n007,100,\n",
      },
    ],
    [
      "matrices with a Machine column, and transposed",
      {
        Changeovers: "Machine,From,A,007\nL1,A,,2\nL1,007,0.5,\n",
        "Changeover costs": "To\\From,A,007\nA,,100\n007,270,\n",
      },
    ],
  ])("%s", async (_, changes) => {
    expect(await read(changes)).toEqual(CLEAN_PROBLEM);
  });

  test("a Windows code page is read with a warning that shows the result, or as stated", async () => {
    const encoded = (name: string, encoding: string) =>
      folderWith(everyTable((csv) => iconv.encode(csv.replaceAll("007", name), encoding)));
    const { problem, warnings } = await readWithWarnings(encoded("Crème€", "windows-1252"));
    expect(problem.products[1].id).toBe("Crème€");
    expect(warnings).toContain('as windows-1252 it gives "Crème€"');
    expect(await refusal(readProblem(encoded("Сок", "windows-1251")))).toContain("save it as UTF-8");
    expect((await readProblem(encoded("Сок", "windows-1251"), { encoding: "cp1251" })).products[1].id).toBe(
      "Сок",
    );
  });

  test("a setting settles a number that nothing else does", async () => {
    const Settings = "Setting,Value\nDecimal mark,comma\n";
    expect((await read({ Machines: "Machine;Capacity\nL1;1.200\n", Settings })).machines[0].capacity).toBe(
      1200,
    );
  });

  test("a blank in Capacity takes the machine's own number", async () => {
    expect((await read({ Capacity: "Machine,W1,W2,W3\nL1,,0,\n" })).machines[0].capacity).toEqual([
      120, 0, 120,
    ]);
  });

  test("an order's rows are joined, and its revenue counts once", async () => {
    const Orders =
      "Order,Product,Quantity,From,To,Revenue,Required\no1,A,5,W1,W2,900,TRUE\no1,007,6,W1,W2,900,\n";
    const lines = [
      { product: "A", quantity: 5 },
      { product: "007", quantity: 6 },
    ];
    expect((await read({ Orders })).orders).toEqual([
      { id: "o1", lines, from: "W1", to: "W2", revenue: 900, required: true },
    ]);
  });
});

describe("the order of periods", () => {
  const long = (...rows: string[]) => ({
    Demand: `Product,Period,Quantity\n${rows.map((row) => `${row},1\n`).join("")}`,
  });
  const wide = (periods: string) => ({ Demand: `Product,${periods}\n` });

  test.each<[Tables, string]>([
    [long("A,W10", "A,W9", "007,W11"), "W9,W10,W11"],
    [long("A,W52", "A,W1", "007,W51"), "W51,W52,W1"],
    [long("A,Jan", "A,Mar", "007,Feb"), "Jan,Feb,Mar"],
    [long("A,02.02.2026", "007,26.01.2026"), "26.01.2026,02.02.2026"],
    [long("A,Mon", "A,Wed", "007,Mon", "007,Tue", "007,Wed"), "Mon,Tue,Wed"],
    [wide("W51,W52,W1,W2"), "W51,W52,W1,W2"],
    [wide("Q3,Q4,Q1,Q2"), "Q3,Q4,Q1,Q2"],
    [wide("Nov,Dec,Jan"), "Nov,Dec,Jan"],
    [wide("Mon,Tue,Wed,Total"), "Mon,Tue,Wed"],
    [wide("W3,W1,W2"), "W1,W2,W3"],
    [wide("2026-03-09,2026-03-02"), "2026-03-02,2026-03-09"],
    [wide("12/28/2026,1/4/2027"), "12/28/2026,1/4/2027"],
  ])("%o gives %s", async (changes, periods) => {
    expect((await read(changes)).periods).toEqual(periods.split(","));
  });

  test.each([
    long("A,Mon", "A,Wed", "007,Tue"),
    long("A,W52", "007,W1"),
    long("A,01/02/2026", "007,02/01/2026"),
  ])("%o is refused as ambiguous", async (changes) => {
    expect(await refusal(read(changes))).toMatch(/order of the periods is ambiguous.*table named Periods/);
  });

  test("a period that long demand skips gets a warning", async () => {
    expect((await readWithWarnings(folderWith(long("A,W1", "A,W3")))).warnings).toContain(
      '"W3" comes straight after "W1"',
    );
  });

  test("a date is the same period however it is spelt", async () => {
    const Orders = "Order,Product,Quantity,From,To\no,A,1,2.3.2026,9 Mar 2026\n";
    expect((await read({ ...wide("2026-03-02,2026-03-09"), Orders })).orders).toMatchObject([
      { from: "2026-03-02", to: "2026-03-09" },
    ]);
  });
});

describe("changeover rules", () => {
  const plant = {
    Products: "Product,Family\na1,FA\na2,FA\nb1,FB\n",
    Demand: "Product,W1\n",
    Machines: "Machine,Capacity\nL1,1\nL2,1\n",
    Routes: `Machine,Product,Rate\n${["L1", "L2"].flatMap((m) => ["a1", "a2", "b1"].map((p) => `${m},${p},1\n`)).join("")}`,
  };
  /** For each machine: a1→a2, a1→b1, a2→a1, a2→b1, b1→a1, b1→a2. */
  async function times(Changeovers: string) {
    const ids = ["a1", "a2", "b1"];
    return (await read({ ...plant, Changeovers })).machines.map(({ changeovers, defaultChangeover }) =>
      ids
        .flatMap((from) =>
          ids
            .filter((to) => to !== from)
            .map((to) => {
              const rule = changeovers?.find((pair) => pair.from === from && pair.to === to);
              return rule?.forbidden ? "x" : (rule ?? (defaultChangeover as { time: number })).time;
            }),
        )
        .join(""),
    );
  }

  test.each([
    ["a family is free within itself", "From,To,Time\nFA,FB,2\nFB,FA,3\n", ["020233", "020233"]],
    ["unless it is stated", "From,To,Time\nFA,FB,2\nFB,FA,3\nFA,FA,1\n", ["121233", "121233"]],
    ["a default does not reach into a family", "From,To,Time\n*,*,9\n", ["090999", "090999"]],
    [
      "the most specific rule wins",
      "Machine,From,To,Time\n,a1,b1,5\n,FA,FB,2\nL2,FA,FB,4\n,FB,FA,x\n,b1,FA,3\nL2,b1,a2,7\n",
      ["050233", "050437"],
    ],
    ["a matrix may be between families", ",FA,FB\nFA,1,2\nFB,x,\n", ["1212xx", "1212xx"]],
  ])("%s", async (_, Changeovers, expected) => {
    expect(await times(Changeovers)).toEqual(expected);
  });

  test("two rules that are as specific and differ are refused", async () => {
    expect(await refusal(times("From,To,Time\n*,*,1\na1,FB,2\nFA,b1,3\n"))).toMatch(
      /row 4: is as specific as Changeovers.csv, row 3/,
    );
  });

  test("a matrix between numbered products takes its first row as the header", async () => {
    const { machines } = await read({
      Products: "Product\n1\n2\n3\n",
      Demand: "Product,1\n",
      Routes: "Machine,Product,Rate\nL1,2,1\nL1,3,1\n",
      Changeovers: ",2,3\n2,0,1\n3,2,0\n",
    });
    expect(machines[0].changeovers).toEqual([
      { from: "2", to: "3", time: 1 },
      { from: "3", to: "2", time: 2 },
    ]);
  });
});

describe("faults name their place and cause", () => {
  test.each<[Tables, string]>([
    [
      { Machines: "Machine;Capacity\nL1;1.200\n" },
      'Machines.csv, row 2, column B (Capacity): "1.200" is ambiguous',
    ],
    [{ Machines: "Machine,Capacity\nL1,1,200\n" }, "row 2: has 3 cells, and the header has 2"],
    [{ Machines: "Machine,Capacity\nL1,120 h\n" }, '"120 h" is not a number; a unit goes in the header'],
    [{ Machines: "Machine,Capacity\nL1,\n" }, "row 2, column B (Capacity): is missing"],
    [{ Machines: 'Machine,Capacity\n"L1,120\n' }, "row 2: a quotation mark is never closed"],
    [{ Machines: "Machine,Capacity,capacity\nL1,1,2\n" }, "column B is Capacity too"],
    [
      { Products: CLEAN.Products.replace("Holding", "Holdng") },
      'unknown column "Holdng cost"; did you mean "Holding cost"?',
    ],
    [{ Products: `${CLEAN.Products}A,1,1\n` }, 'row 4, column A (Product): "A" is listed twice'],
    [{ Products: CLEAN.Products.replace(",6", ",-") }, "a dash is ambiguous here"],
    [{ Changeovers: "" }, "the table is empty"],
    [{ Demand: CLEAN.Demand.slice(0, -4) }, "is the file cut off?"],
    [{ Capacity: "Machine,Period,Capacity\nL1,W1,1\nL1,W1,2\n" }, "this machine and period are listed twice"],
    [{ Demand: "Product,W1,W1\nA,1,2\n" }, 'the period "W1" has two columns'],
    [{ Demand: "Product,W1 (1000 units)\nA,1\n" }, "is scaled"],
    [{ Capacity: "Machine,W1,W4\nL1,1,2\n" }, 'column C (W4): unknown period "W4"'],
    [{ Routes: undefined }, "the Routes table is missing"],
    [{ Routes: "Machine,Product\nL1,A\n" }, 'the column "Unit time" is missing'],
    [{ Routes: "Machine,Product,Rate (min/unit)\nL1,A,3\n" }, "is a time per unit"],
    [
      { Changeovers: undefined, Changovers: CLEAN.Changeovers },
      'Changovers.csv: unknown table; did you mean "Changeovers"?',
    ],
    [{ Changeovers: "From,To,Time\nA,007,2\n" }, 'machine "L1": the changeover from "007" to "A" is missing'],
    [{ Changeovers: ",A,007\nA,,-\n007,1,\n" }, "write 0 for a free changeover, or x"],
    [
      {
        Machines: "Machine,Capacity (h)\nL1,1\n",
        Changeovers: CLEAN.Changeovers.replace("Time", "Time (min)"),
      },
      "(Unit time): the other times are in different units",
    ],
    [
      {
        Machines: "Machine,Capacity (days)\nL1,1\n",
        Changeovers: CLEAN.Changeovers.replace("Time", "Time (h)"),
      },
      "cannot be converted to the days",
    ],
    [
      { Orders: "Order,Product,Quantity,From,To,Revenue\no,A,1,W1,W1,5\no,007,1,,,6\n" },
      "row 3, column F (Revenue): differs from the 5",
    ],
  ])("%#: %o", async (changes, message) => {
    expect(await refusal(read(changes))).toContain(message);
  });

  test("all at once, one message for each, with the near name", async () => {
    const message = await refusal(
      read({
        Demand: "Product,W1,W2,W3\nA,lots,-3,1\n0007,1,1,1\n",
        Machines: "Machine,Capacity,Initial product\nL1,120,Z\n",
        Orders: "Order,Product,Quantity,From,To\no,A,1,W3,W1\n",
      }),
    );
    expect(message.split("\n").map((line) => line.split("plant: ")[1])).toEqual([
      'Demand.csv, row 2, column B (W1): "lots" is not a number',
      "Demand.csv, row 2, column C (W2): must not be negative, but is -3",
      'Demand.csv, row 3, column A (Product): unknown product "0007"; did you mean "007"?',
      'Machines.csv, row 2, column C (Initial product): unknown product "Z"',
      'Orders.csv, row 2, column E (To): "W1" is before the window opens in "W3"',
    ]);
  });

  test.each<[Tables, string]>([
    [
      { Changeovers: CLEAN.Changeovers.replace("Time", "Time (min)") },
      "(Capacity): states no time unit, so it is taken to be in minutes",
    ],
    [
      { Machines: "Machine,Capacity,Shifts\nL1,120,3\n" },
      "column C (Shifts): this column is not one that is read",
    ],
    [{ Changeovers: ",A,007\nA,,1\n007,1,\n" }, "the matrix is read as times"],
    [{ Products: "Product,Family\nA,Dark\n007,dark\n" }, '"dark" is read as another family than "Dark"'],
    [
      { Changeovers: ",A,007\nA,,1\n007,1,\n", "Changeover costs": ",A,007\nA,,1\n" },
      "row 3, column B (A): no table gives this changeover's cost",
    ],
    [{ Prices: "a,b\n" }, "Prices.csv: this is not one of the tables"],
  ])("what is assumed or passed over gets a warning: %o", async (changes, warning) => {
    expect((await readWithWarnings(folderWith(changes))).warnings).toContain(warning);
  });
});
