import type { Problem } from "@lotsmith/core";

export interface ReadOptions {
  /** Told of anything that was passed over or assumed, such as a column that is not understood. */
  onWarning?: (message: string) => void;
  /** The code page of text that is not Unicode, such as `windows-1251`. Default `windows-1252`, with a warning. */
  encoding?: string;
  /** A CSV file that says what the tables' own names and headings mean, as a Columns table does. */
  columns?: string;
  /** Ends the reading, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface PlanReadOptions extends ReadOptions {
  /** Where its periods are dates, a table's 16.03.2026 or 3/16/2026 is read as 2026-03-16. */
  problem?: Problem;
}
