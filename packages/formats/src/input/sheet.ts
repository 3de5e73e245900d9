import { InputError } from "@lotsmith/core";
import { INPUT_LIMITS, overLimit } from "./input-limits.ts";

/** A workbook cell that is more than its stored value. */
export type FormattedCell =
  | { kind: "date"; text: string }
  /** Such as 7 shown as 007. */
  | { kind: "padded"; text: string; value: number }
  /** Such as #REF!. `text` says what is wrong. */
  | { kind: "fault"; text: string };

export type SheetCell = string | number | boolean | FormattedCell;

export interface SheetRow {
  /** As the spreadsheet shows it, from 1. */
  number: number;
  /** The filled cells, trimmed, by column from 0. */
  cells: Map<number, SheetCell>;
  /** CSV only: the number of fields, blank ones too. */
  width?: number;
}

/** A workbook's sheet or a CSV file, before anything is known of what it means. */
export interface Sheet {
  name: string;
  /** How messages name it. */
  label: string;
  /** CSV only. */
  separator?: string;
  /** CSV only: the last row has no line end, as in a file that was cut off. */
  endsAbruptly?: boolean;
  /** Without the empty ones. */
  rows: SheetRow[];
}

/** A sheet that is read only if it is wanted. */
export interface SheetSource {
  name: string;
  label: string;
  /** `isHeading` helps to tell which separator a CSV file uses. */
  load: (isHeading: (text: string) => boolean) => Promise<Sheet>;
}

export function isCsvName(name: string): boolean {
  return /\.(csv|tsv)$/i.test(name);
}

export function cellText(cell: SheetCell): string {
  return typeof cell === "object" ? cell.text : String(cell);
}

export function columnLetters(index: number): string {
  return (
    (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26))
  );
}

export function refuseOversize(size: Record<"rows" | "columns" | "cells", number>, where: string): void {
  for (const what of ["rows", "columns", "cells"] as const) {
    if (size[what] <= INPUT_LIMITS[what]) continue;
    throw new InputError(`the table is ${overLimit(INPUT_LIMITS[what], what)}`, where);
  }
}
