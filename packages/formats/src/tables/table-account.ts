/** How one sheet or file was understood. */
export interface TableAccount {
  /** The sheet or file. */
  source: string;
  /** The table that it was read as, and in which layout. */
  readAs: string;
  headerRow: number;
  rows: number;
  /** From left to right. */
  columns: { letter: string; heading: string; meaning: string }[];
}
