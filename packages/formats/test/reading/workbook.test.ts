import { strFromU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { CLEAN_PROBLEM, type RawSheet, readFile, refusal, sheetXml, STYLE, workbookWith } from "./support.ts";

const read = (changes: Parameters<typeof workbookWith>[0]) => readFile("plant.xlsx", workbookWith(changes));
const capacityOf = (cell: RawSheet[0][0]) => ({
  Machines: [
    ["Machine", "Capacity"],
    ["L1", cell],
  ],
});

test.each<[string, Parameters<typeof workbookWith>[0]]>([
  ["plain cells", {}],
  ["a formula's saved result", capacityOf(["", "<f>5*24</f><v>120</v>"])],
  ["a duration", capacityOf([STYLE.time, "<v>5</v>"])],
  ["a duration in a Thai format", capacityOf([STYLE.thaiTime, "<v>5</v>"])],
  [
    "a value hidden by a merge",
    {
      Demand: sheetXml(
        [
          ["Product", "W1", "W2", "W3"],
          ["A", 1200, null, 650.5],
          ["007", 30, 40, 50],
          [null, 9],
        ],
        '<mergeCell ref="A4:B4"/>',
      ),
    },
  ],
  ["a number stored as text", capacityOf(" 120,0 ")],
  [
    "7 formatted as 007",
    {
      Routes: [
        ["Machine", "Product", "Unit time"],
        ["L1", "A", 0.05],
        ["L1", [STYLE.padded, "<v>7</v>"], 0.25],
      ],
    },
  ],
  [
    "a machine merged down its rows",
    {
      Routes: sheetXml(
        [
          ["Machine", "Product", "Unit time"],
          ["L1", "A", 0.05],
          [null, "007", 0.25],
        ],
        '<mergeCell ref="A2:A3"/>',
      ),
    },
  ],
  [
    "styled runs of text, prefixes and cells without addresses",
    {
      Machines: `<x:row><x:c t="str"><x:v>Machine</x:v></x:c><x:c t="inlineStr"><x:is><x:r><x:t>Cap</x:t></x:r><x:r><x:t><![CDATA[acity]]></x:t></x:r></x:is></x:c></x:row><x:row><x:c t="str"><x:v>L&#49;</x:v></x:c><x:c><x:v>120</x:v></x:c></x:row>`,
    },
  ],
  [
    "a far-off cell on a sheet of its own",
    { Notes: '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>' },
  ],
])("a workbook with %s gives the clean problem", async (_, changes) => {
  expect(await read(changes)).toEqual(CLEAN_PROBLEM);
});

test("date cells become periods with ISO names", async () => {
  const Demand: RawSheet = [["Product", [STYLE.date, "<v>46083</v>"], [STYLE.date, "<v>46090</v>"]]];
  expect((await read({ Demand })).periods).toEqual(["2026-03-02", "2026-03-09"]);
});

test.each<[RawSheet[0][0], string]>([
  [['t="e"', "<f>1/0</f><v>#DIV/0!</v>"], "the cell shows the error #DIV/0!"],
  [["", "<f>5*24</f><v></v>"], "the formula has no saved result"],
  [[STYLE.date, "<v>46083</v>"], "is formatted as a date or time (2026-03-02)"],
  [[STYLE.percent, "<v>0.85</v>"], "is formatted as a percentage (85%)"],
  ["1,200", '"1,200" is ambiguous'],
])("%o is refused rather than read as a blank or a wrong number", async (cell, cause) => {
  expect(await refusal(read(capacityOf(cell)))).toContain(
    `sheet "Machines", row 2, column B (Capacity): ${cause}`,
  );
});

test("formulas that all hold 0, in a workbook that asks to be calculated, have no result", async () => {
  const bytes = workbookWith(capacityOf(["", "<f>5*24</f><v>0</v>"]), 6, '<calcPr fullCalcOnLoad="1"/>');
  expect(await refusal(readFile("plant.xlsx", bytes))).toContain("the formula has no saved result");
  expect((await read(capacityOf(["", "<f>0*24</f><v>0</v>"]))).machines[0].capacity).toBe(0);
});

test.each([500, "500"])("%o merged across periods is refused", async (cell) => {
  const Demand = sheetXml(
    [
      ["Product", "W1", "W2"],
      ["A", cell],
    ],
    '<mergeCell ref="B2:C2"/>',
  );
  expect(await refusal(read({ Demand }))).toContain("the number is merged across columns");
});

test("parts in big-endian UTF-16 are read", async () => {
  const parts = Object.entries(unzipSync(workbookWith())).map(([name, xml]) => [
    name,
    Buffer.from(`\ufeff${strFromU8(xml)}`, "utf16le").swap16(),
  ]);
  expect(await readFile("plant.xlsx", zipSync(Object.fromEntries(parts)))).toEqual(CLEAN_PROBLEM);
});

function withStatedSize(size: number) {
  const bytes = Buffer.from(workbookWith());
  bytes.writeUInt32LE(size, bytes.indexOf("PK\x01\x02", 0, "latin1") + 24);
  return bytes;
}

test.each<[string, Uint8Array | string, string]>([
  ["too large unpacked", withStatedSize(2 ** 30), "unpacked, the workbook is over the limit of 256 MB"],
  ["larger than it says", withStatedSize(10), "the workbook is damaged"],
  ["cut off", workbookWith().slice(0, 900), "is the file cut off?"],
  [
    "changed in transit",
    Buffer.from(Buffer.from(workbookWith({}, 0)).toString("latin1").replace(">1200<", ">1300<"), "latin1"),
    "fails its checksum",
  ],
  ["in the old format", Buffer.from("d0cf11e0a1b11ae1", "hex"), "save it as .xlsx"],
  ["only named so", "Product,W1\n", "is not a workbook"],
])("a workbook that is %s is refused", async (_, bytes, cause) => {
  expect(await refusal(readFile("plant.xlsx", bytes))).toContain(cause);
});
