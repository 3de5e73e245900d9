import { type Model, TAG_FIELDS, type TagField, type TagTable } from "@lotsmith/core";

/** The ids that stand for a tag's indices in a name. Without them an index is written as a number from 1. */
export type Labels = Partial<Record<TagField, readonly string[]>>;

export interface Names {
  columns: string[];
  rows: string[];
}

/** CBC's LP reader takes 100 characters; the rest is room for a suffix. */
const LONGEST_NAME = 84;
const LONGEST_PART = 24;

/** Only characters that every MPS and LP reader accepts. */
function plain(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[^\w.]+/g, "_")
    .slice(0, LONGEST_PART);
}

function fieldText(field: TagField, index: number, labels: Labels): string {
  const label = plain(labels[field]?.[index] ?? "");
  return /[a-z\d]/i.test(label) ? label : `${field}${index + 1}`;
}

function nameOf(tags: TagTable, index: number, labels: Labels): string {
  // LP readers would take the start of such a word for a number.
  const kind = plain(tags.kinds[tags.kind[index]]).replace(/^(?=[\d.]|e\d|inf|nan|$)/i, "_");
  const fields = TAG_FIELDS.filter((field) => tags[field][index] >= 0);
  const parts = fields.map((field) => fieldText(field, tags[field][index], labels));
  return `${`${kind}(${parts.join(",")}`.slice(0, LONGEST_NAME)})`;
}

function uniqueNames(count: number, tags: TagTable | undefined, untagged: string, labels: Labels): string[] {
  const uses = new Map<string, number>();
  return Array.from({ length: count }, (_, index) => {
    const name = tags ? nameOf(tags, index, labels) : `${untagged}(${index + 1})`;
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    return use === 1 ? name : `${name}_${use}`;
  });
}

/** Names such as `make(L1,A,W3)`. All have brackets, so none is a keyword or clashes with a writer's own. */
export function namesOf({ columns, rows }: Model, labels: Labels): Names {
  return {
    columns: uniqueNames(columns.cost.length, columns.tags, "column", labels),
    rows: uniqueNames(rows.lower.length, rows.tags, "row", labels),
  };
}
