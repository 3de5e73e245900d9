/**
 * Text is always written as text, never as a formula or a number. Null and undefined are blank. A date is
 * written as it reads in UTC, since a spreadsheet knows no time zones.
 */
export type Cell = string | number | boolean | Date | null | undefined;

/** One sheet of a workbook, or one CSV file. */
export interface Table {
  /** As a sheet's name: at most 31 characters, without `\ / ? * : [ ]`. */
  name: string;
  header: string[];
  rows: Cell[][];
  /** Workbook only: lines of explanation above the header. */
  notes?: string[];
  /** Workbook only: an Excel number format for each column, such as `#,##0.00`. */
  formats?: (string | undefined)[];
  /** Workbook only: how many columns stay in view when scrolling. Default 1. */
  stickyColumns?: number;
}

/** The format for a column of dates with times. A date in any other column shows its time only if it has one. */
export const DATE_AND_TIME = "ddd yyyy-mm-dd hh:mm";

export function showsTime(date: Date, format: string | undefined): boolean {
  return format === DATE_AND_TIME || !date.toISOString().endsWith("T00:00:00.000Z");
}
