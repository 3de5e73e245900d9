import type { Table } from "../tables/table.ts";
import type { ProblemForm } from "./problem-form.ts";
import { TEMPLATE_CHANGEOVERS, TEMPLATE_PLANT } from "./template-plant.ts";
import { writeContent, type WriteOptions } from "./write-problem.ts";

const TABLE_NOTES: Record<string, string[]> = {
  Products: [
    "One row for each product. Holding, backlog and shortfall costs are per unit and period.",
    "Blank backlog cost: never late. Blank batch size: any amount. A safety stock needs a shortfall cost.",
    "Lead time: periods until what is made is in stock. Lost sale cost, in place of a backlog cost: demand may be given up.",
  ],
  Demand: [
    "What is due in each period, which is named by its first day. Blank means none.",
    "A list with the columns Product, Due date and Quantity can replace this; it is summed into the periods.",
  ],
  Machines: [
    "One row for each machine. Leave Capacity blank where it has shifts. Overtime: hours per period, and cost per hour.",
    "Initial product is what it is set up for now. Blank: it is clean, and its first lot needs no changeover.",
    "Span periods: yes lets a run or a changeover go on into the next period.",
  ],
  Calendar: [
    "The first day, and how many periods follow. Period is day, week or month. All times are in hours.",
  ],
  Shifts: [
    "When each machine works. Days are those on which the shift starts; it may pass midnight.",
    "Overtime follows a period's last shift.",
  ],
  Closed: [
    "Holidays and maintenance: whole days, both included, or times. Blank machine: all. Blank To: that day only.",
  ],
  Routes: [
    "What each machine can make. Unit time is the time for one unit; a column Rate, units per time, can replace it.",
    "Unit cost matters where machines differ. Min lot is the least that may be made after a changeover.",
    "Max lot limits each lot. From and To are the first and last date on which the route may be used.",
  ],
  Changeovers: [
    "From and To take a product, a family or (any). The most specific rule wins. Blank machine: all machines.",
    "Within a family, changeovers are free unless a rule says otherwise. Write yes under Forbidden to rule one out.",
    "From (clean) is what a clean machine pays to start up.",
  ],
  "Bill of materials": [
    "Optional: how much of each component one unit of a product takes, such as Apple 1L, Concentrate, 0.2.",
    "List each component in Products too. One that has no route is bought, and comes from stock and Receipts.",
  ],
  Receipts: [
    "Optional: what arrives without being made here, such as open purchase orders. It is summed into the periods.",
  ],
  Resources: [
    "Optional: crews or tools that machines share, with their hours in each period, such as Fitters, 12.",
  ],
  "Resource uses": [
    "How many of a resource a machine takes during changeovers and during production. Blank machine: all.",
  ],
  Orders: [
    "Optional: orders that are delivered whole between the dates From and To, or declined unless they are required.",
    "Give an order one row for each product, and its revenue once.",
  ],
  Settings: [
    "Optional. Whole units keeps every lot whole. Without a warehouse capacity, stock has no limit.",
  ],
};

const READ_ME: Table = {
  name: "Read me",
  header: ["Topic", "How to use these tables"],
  rows: [
    [
      "Start",
      "They describe an invented juice plant. Replace its rows with yours, and keep the names of tables and columns.",
    ],
    ["Check", "Run lotsmith inspect with this workbook or folder, to see how it is understood"],
    ["Plan", "Run lotsmith solve with this workbook or folder, and add --out plan.xlsx --out report.html"],
    [
      "Units",
      "Here quantities are pallets, times are hours and periods are weeks. Use any, but the same everywhere.",
    ],
    [
      "Extras",
      "Titles above a header, empty rows, formulas, a totals row and columns of your own do no harm.",
    ],
    ...Object.entries(TABLE_NOTES).flatMap(([name, notes]) =>
      notes.map((note, k) => [k === 0 ? name : null, note]),
    ),
  ],
};

const YAML_NOTES: Record<string, string[]> = {
  version: [
    "An invented juice plant: replace its data with yours, then run lotsmith solve with this file.",
    "Quantities are pallets and times are hours. Use any units, but the same everywhere.",
    "Demand and the like take one number, or a list with one for each period.",
  ],
  calendar: ["The first day, and the length of a period: day, week or month. closed stops every machine."],
  wholeUnits: ["Every lot is a whole number of units."],
  warehouseCapacity: ["Units of all products together. Leave it out for no limit."],
  products: [
    "Costs are per unit and period. Without backlogCost, a product must never be late.",
    "For stages and materials: components: [{ product: Concentrate, quantity: 0.2 }], leadTime, receipts, maxStock.",
  ],
  machines: [
    "shifts say when a machine works, and closed when it cannot. A capacity per period can replace the shifts.",
    "Under products: what the machine can make, the time for one unit, and the least lot after a changeover.",
    "defaultChangeover applies to the pairs that changeovers leaves out.",
    "A crew that machines share goes under resources: [{ id: Fitters, capacity: 12, uses: [{ machine: Line 1, changeover: 2 }] }].",
  ],
  orders: ["Optional. Each is delivered whole between from and to, or declined unless it is required."],
};

/** Columns that the plant leaves blank, and that a planner should see. */
const BLANK_COLUMNS: Record<string, string[]> = {
  Products: ["Lead time (periods)", "Max stock", "Lost sale cost"],
  Machines: ["Span periods"],
  Routes: ["Max lot", "From", "To"],
};

const BLANK_TABLES: Table[] = [
  { name: "Bill of materials", header: ["Product", "Component", "Quantity"], rows: [] },
  { name: "Receipts", header: ["Product", "Date", "Quantity"], rows: [] },
  { name: "Resources", header: ["Resource", "Capacity"], rows: [] },
  { name: "Resource uses", header: ["Resource", "Machine", "Changeover", "Production"], rows: [] },
];

async function templateTables(form: ProblemForm): Promise<Table[]> {
  const { problemTables } = await import("../problem-tables/problem-to-tables.ts");
  const { CHANGEOVER, SETTINGS } = await import("../problem-tables/layout.ts");
  const changeovers = {
    header: Object.values(CHANGEOVER).map(({ title }) => title),
    rows: TEMPLATE_CHANGEOVERS,
  };
  const tables = [...problemTables(TEMPLATE_PLANT), ...BLANK_TABLES].map(
    ({ name, header, rows, ...table }) => {
      const blanks = BLANK_COLUMNS[name] ?? [];
      return {
        ...table,
        name,
        header: [...header, ...blanks],
        rows: rows
          .filter(([first]) => first !== SETTINGS.freeWithinFamily)
          .map((row) => [...row, ...blanks.map(() => undefined)]),
        ...(name === "Changeovers" && changeovers),
        notes: TABLE_NOTES[name],
      };
    },
  );
  // A workbook has the notes above each table as well, so its first sheet keeps to the general ones.
  return [form === "workbook" ? { ...READ_ME, rows: READ_ME.rows.slice(0, 5) } : READ_ME, ...tables];
}

/** Writes a small plant that explains itself, in any form that `writeProblem` knows. */
export function writeTemplate(path: string, options: WriteOptions = {}): Promise<string[]> {
  return writeContent(path, { problem: TEMPLATE_PLANT, notes: YAML_NOTES, tables: templateTables }, options);
}
