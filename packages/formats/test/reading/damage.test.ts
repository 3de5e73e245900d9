import { InputError, problemIssues } from "@lotsmith/core";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readProblem } from "../../src/index.ts";
import { jsonLines, yamlLines } from "../../src/problem-files/problem-text.ts";
import { problemTables } from "../../src/problem-tables/problem-to-tables.ts";
import { csvRecords } from "../../src/tables/csv-records.ts";
import { parseNumberText } from "../../src/tables/number-text.ts";
import { csvText } from "../../src/tables/write-csv.ts";
import { CLEAN_PROBLEM, fixtureJson, scratchFolder, sheetXml, workbookWith } from "./support.ts";

const PROBLEM = fixtureJson("problem-v1.json");
const RUNS = { seed: 2, numRuns: 150 };

const junk = fc.oneof(
  fc.constantFrom(
    "",
    ",",
    ";",
    "\n",
    '"',
    "-",
    "*",
    "&",
    ":",
    "<",
    "[",
    "}",
    "\0",
    "1e999",
    "Total",
    "(idle)",
    "W9",
  ),
  fc.string({ maxLength: 3 }),
);
const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 1, 2, 5, 20, Infinity), junk), {
  minLength: 1,
  maxLength: 3,
});

function damaged(text: string, changes: [number, number, string][]) {
  return changes.reduce((result, [position, removed, inserted]) => {
    const at = position % (result.length + 1);
    return result.slice(0, at) + inserted + result.slice(at + removed);
  }, text);
}

async function expectValidOrClearError(path: string) {
  const result = await readProblem(path).catch((error) => error);
  if (!(result instanceof Error)) return void expect(problemIssues(result)).toEqual([]);
  if (!(result instanceof InputError)) throw result;
  expect(result.message).toContain(path);
  expect(result.message).not.toMatch(/undefined|\[object|Cannot read/);
}

test.each([
  ["p.json", jsonLines],
  ["p.yaml", yamlLines],
])("damage to %s gives a valid problem or a clear error", async (name, print) => {
  const [{ write }, text] = [scratchFolder(), [...(await print(PROBLEM))].join("")];
  await fc.assert(
    fc.asyncProperty(edits, (changes) => expectValidOrClearError(write(name, damaged(text, changes)))),
    RUNS,
  );
});

test("damage to a CSV table gives a valid problem or a clear error", async () => {
  const { folder, write } = scratchFolder();
  const files = problemTables(PROBLEM).map((table) => [`${table.name}.csv`, csvText(table)]);
  files.push(["Changeover costs L2.csv", "From/To,F,C\nF,1,2\nC,x,-\n"]);
  for (const [name, text] of files) write(name, text);
  const holds = fc.asyncProperty(fc.constantFrom(...files), edits, async ([name, text], changes) => {
    write(name, damaged(text, changes));
    await expectValidOrClearError(folder).finally(() => write(name, text));
  });
  await fc.assert(holds, RUNS);
});

test("damage to a sheet's XML gives a valid problem or a clear error", async () => {
  const { write } = scratchFolder();
  const xml = sheetXml(
    [
      ["Product", "Period", "Quantity"],
      ["A", "W1", 5],
      ["007", "W2", 6],
    ],
    '<mergeCell ref="A2:A2"/>',
  );
  await fc.assert(
    fc.asyncProperty(edits, (changes) =>
      expectValidOrClearError(write("p.xlsx", workbookWith({ Demand: damaged(xml, changes) }))),
    ),
    RUNS,
  );
});

test("a changed byte in a workbook never changes the problem", async () => {
  const [{ write }, original] = [scratchFolder(), workbookWith()];
  const holds = fc.asyncProperty(
    fc.nat(original.length - 1),
    fc.integer({ min: 1, max: 255 }),
    async (at, mask) => {
      const result = await readProblem(write("p.xlsx", original.with(at, original[at] ^ mask))).catch(
        (error) => error,
      );
      if (!(result instanceof InputError)) expect(result).toEqual(CLEAN_PROBLEM);
    },
  );
  await fc.assert(holds, RUNS);
});

test("a number in any of several locales is read rightly or held to be ambiguous", () => {
  const locales = fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "pt-BR");
  const holds = fc.property(fc.nat(), fc.nat(4), locales, (digits, decimals, locale) => {
    const value = Number(`${digits}e-${decimals}`);
    const parsed = parseNumberText(value.toLocaleString(locale, { maximumFractionDigits: 4 }))!;
    const mark = (0.5).toLocaleString(locale)[1] as "." | ",";
    expect("value" in parsed ? [parsed.value, parsed.mark ?? mark] : [parsed.byMark[mark], mark]).toEqual([
      value,
      mark,
    ]);
  });
  fc.assert(holds, { seed: 3, numRuns: 500 });
});

test("fields come back as another program wrote them, whatever they hold", () => {
  const field = fc
    .string({ unit: fc.constantFrom("a", " ", '"', ",", ";", "\t", "\n", "\r\n") })
    .map((text) => text.trim());
  const table = fc.array(fc.array(field, { minLength: 2, maxLength: 4 }), { maxLength: 4 });
  const holds = fc.property(table, fc.constantFrom(",", ";", "\t"), (rows, delimiter) => {
    const text = stringify(rows, { delimiter, record_delimiter: "windows", quoted_match: "\n" });
    expect(Array.from(csvRecords(text, delimiter), ({ fields }) => fields)).toEqual(rows);
  });
  fc.assert(holds, RUNS);
});
