import { mkdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { InputError, type Problem } from "@lotsmith/core";
import { strToU8, zipSync } from "fflate";
import { scratchFolder } from "../../../../test/support/command.ts";
import { readProblem } from "../../src/index.ts";

export { scratchFolder };

export const fixture = (name: string) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
export const fixtureJson = (name: string) => JSON.parse(readFileSync(fixture(name), "utf8"));

export type Tables = Record<string, string | Uint8Array | undefined>;

/** Only the columns that the format requires or commonly has, as someone would type them. */
export const CLEAN = {
  Products: "Product,Holding cost,Backlog cost\nA,0.5,6\n007,1.25,\n",
  Demand: "Product,W1,W2,W3\nA,1200,0,650.5\n007,30,40,50\n",
  Machines: "Machine,Capacity\nL1,120\n",
  Routes: "Machine,Product,Unit time\nL1,A,0.05\nL1,007,0.25\n",
  Changeovers: "From,To,Time,Cost\nA,007,2,270\n007,A,0.5,100\n",
};

export const CLEAN_PROBLEM: Problem = {
  version: 1,
  periods: ["W1", "W2", "W3"],
  products: [
    { id: "A", holdingCost: 0.5, backlogCost: 6, demand: [1200, 0, 650.5] },
    { id: "007", holdingCost: 1.25, demand: [30, 40, 50] },
  ],
  machines: [
    {
      id: "L1",
      capacity: 120,
      products: [
        { product: "A", unitTime: 0.05 },
        { product: "007", unitTime: 0.25 },
      ],
      changeovers: [
        { from: "A", to: "007", time: 2, cost: 270 },
        { from: "007", to: "A", time: 0.5, cost: 100 },
      ],
    },
  ],
};

/** A folder with the clean tables, and `changes` in their place. */
export function folderWith(changes: Tables = {}) {
  const { path, write } = scratchFolder();
  mkdirSync(path("plant"));
  for (const [name, content] of Object.entries({ ...CLEAN, ...changes }))
    if (content !== undefined) write(`plant/${name}.csv`, content);
  return path("plant");
}

/** The problem and the warnings of the clean tables with `changes`. */
export const readChanged = (changes: Tables) => readWithWarnings(folderWith(changes));

export async function readWithWarnings(path: string) {
  const warnings: string[] = [];
  const problem = await readProblem(path, { onWarning: (message) => warnings.push(message) });
  return { problem, warnings: warnings.join("\n") };
}

/** The message with which `reading` is refused. Anything but an `InputError` fails the test. */
export async function refusal(reading: Promise<unknown>) {
  const error = await reading.then(
    () => new Error("the input was accepted"),
    (thrown) => thrown,
  );
  if (!(error instanceof InputError)) throw error;
  return error.message;
}

/** A cell given as its XML: attributes, then content. */
export type RawCell = [attributes: string, content: string];
export type RawSheet = (string | number | RawCell | null)[][];

export const STYLE = { date: 's="1"', padded: 's="2"', time: 's="3"', percent: 's="4"', thaiTime: 's="5"' };

function cellXml(cell: RawSheet[0][0], reference: string) {
  if (cell === null || cell === "") return "";
  const [attributes, content] = Array.isArray(cell)
    ? cell
    : typeof cell === "number"
      ? ["", `<v>${cell}</v>`]
      : ['t="inlineStr"', `<is><t>${cell}</t></is>`];
  return `<c r="${reference}" ${attributes}>${content}</c>`;
}

export function sheetXml(rows: RawSheet, after = "") {
  const rowXml = rows.map(
    (row, r) =>
      `<row r="${r + 1}">${row.map((cell, c) => cellXml(cell, `${String.fromCharCode(65 + c)}${r + 1}`)).join("")}</row>`,
  );
  return `<worksheet><sheetData>${rowXml.join("")}</sheetData>${after}</worksheet>`;
}

/** A workbook built without the product's writer, from the clean tables and `changes`: rows, or a sheet's XML. */
export function workbookWith(
  changes: Record<string, RawSheet | string> = {},
  level: 0 | 6 = 6,
  workbookXml = "",
) {
  const typed = (text: string) => (/^(0|[1-9]\d*)(\.\d+)?$/.test(text) ? Number(text) : text);
  const clean = Object.entries(CLEAN).map(([name, csv]) => [
    name,
    csv
      .trim()
      .split("\n")
      .map((line) => line.split(",").map(typed)),
  ]);
  const sheets = Object.entries<RawSheet | string>({ ...Object.fromEntries(clean), ...changes });
  const link = (id: string, kind: string, target: string) =>
    `<Relationship Id="${id}" Type="x/${kind}" Target="${target}"/>`;
  const parts = {
    "xl/workbook.xml": `<workbook><sheets>${sheets.map(([name], k) => `<sheet name="${name}" sheetId="${k}" r:id="s${k}"/>`).join("")}</sheets>${workbookXml}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${link("y", "styles", "styles.xml")}${sheets.map((_, k) => link(`s${k}`, "worksheet", `/xl/${k}.xml`)).join("")}</Relationships>`,
    "xl/styles.xml": `<styleSheet><numFmt numFmtId="164" formatCode="000"/><cellXfs><mc:AlternateContent><mc:Choice><xf numFmtId="0"/></mc:Choice><mc:Fallback><xf numFmtId="0"/></mc:Fallback></mc:AlternateContent>${[14, 164, 20, 9, 75].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      sheets.map(([, sheet], k) => [`xl/${k}.xml`, typeof sheet === "string" ? sheet : sheetXml(sheet)]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), {
    level,
    mtime: "2020-01-01",
  });
}

export function readFile(name: string, content: unknown) {
  return readProblem(scratchFolder().write(name, content));
}
