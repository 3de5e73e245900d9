import { formatNumber } from "@lotsmith/core";

const MEGABYTE = 2 ** 20;

/** The largest input read: far above real plants, and small enough to refuse or read in seconds. */
export const INPUT_LIMITS = {
  fileBytes: 64 * MEGABYTE,
  /** Enough for all the pairs to which a table's changeover rules may expand. */
  jsonBytes: 160 * MEGABYTE,
  /** Lists and sets of fields in JSON, and all of its values. */
  jsonGroups: 4_000_000,
  jsonValues: 34_000_000,
  /** The YAML parser needs about a hundred times a file's size in memory. */
  yamlBytes: 8 * MEGABYTE,
  unpackedBytes: 256 * MEGABYTE,
  nesting: 32,
  /** Values that YAML aliases repeat. */
  aliasedValues: 1_000_000,
  rows: 1_048_576,
  columns: 16_384,
  /** Filled cells in one table. */
  cells: 6_000_000,
  /** Product pairs, over all machines, to which a table's changeover rules may expand. */
  expandedPairs: 2_000_000,
} as const;

export function byteLimitOf(path: string): number {
  return /\.json$/i.test(path) ? INPUT_LIMITS.jsonBytes : INPUT_LIMITS.fileBytes;
}

export function overLimit(limit: number, unit: string): string {
  return `over the limit of ${formatNumber(limit)} ${unit}`;
}

export function overByteLimit(limit: number): string {
  return overLimit(limit / MEGABYTE, "MB");
}
