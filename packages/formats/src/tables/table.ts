/** Text is always written as text, never as a formula or a number. Null and undefined are blank. */
export type Cell = string | number | boolean | null | undefined;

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
