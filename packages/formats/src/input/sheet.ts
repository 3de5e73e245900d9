import { InputError } from "@lotsmith/core";
import type { Cells } from "./cells.ts";
import { INPUT_LIMITS, overLimit } from "./input-limits.ts";

export interface SheetRow {
  /** As the spreadsheet shows it, from 1. */
  number: number;
  cells: Cells;
  /** Workbook only: the columns that a cell merged from above fills. */
  continued?: number[];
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
  /** What the user should hear of how its cells were read. */
  remarks?: string[];
  /** By the key of a heading, what the user has said that it means. */
  meanings?: ReadonlyMap<string, string>;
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

export function isWorkbookName(name: string): boolean {
  return /\.xls[xm]$/i.test(name);
}

export function columnLetters(index: number): string {
  return (
    (index >= 26 ? columnLetters(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26))
  );
}

const DIMENSIONS = ["rows", "columns", "cells"] as const;

export function refuseOversize(size: Record<"rows" | "columns" | "cells", number>, where: string): void {
  for (const what of DIMENSIONS) {
    if (size[what] <= INPUT_LIMITS[what]) continue;
    throw new InputError(`the table is ${overLimit(INPUT_LIMITS[what], what)}`, where);
  }
}
