import type { Problem } from "@lotsmith/core";

const isScalar = (value: unknown): boolean => typeof value !== "object" || value === null;

const fieldsOf = (value: object): [string, unknown][] =>
  Object.entries(value).filter(([, field]) => field !== undefined);

/** A product, route or changeover goes on one line, so that a file reads like a table. */
function fitsOneLine(value: unknown): boolean {
  if (isScalar(value)) return true;
  if (Array.isArray(value)) return value.every(isScalar);
  return Object.values(value as object).every((field) =>
    Array.isArray(field) ? field.every(isScalar) : isScalar(field),
  );
}

/** How a form spells what fits on one line. */
interface Spelling {
  scalar: (value: unknown) => string;
  key: (name: string) => string;
  padding: string;
}

function oneLine(value: unknown, spelling: Spelling): string {
  const { scalar, key, padding } = spelling;
  if (isScalar(value)) return scalar(value);
  if (Array.isArray(value)) return `[${value.map(scalar).join(", ")}]`;
  const fields = fieldsOf(value as object).map(
    ([name, field]) => `${key(name)}: ${oneLine(field, spelling)}`,
  );
  return `{${padding}${fields.join(", ")}${padding}}`;
}

const JSON_SPELLING: Spelling = {
  scalar: (value) => JSON.stringify(value),
  key: (name) => JSON.stringify(name),
  padding: " ",
};

function* jsonParts(value: unknown, indent: string): Generator<string> {
  const isList = Array.isArray(value);
  let lead = isList ? "[" : "{";
  for (const [key, field] of isList ? value.entries() : fieldsOf(value as object)) {
    const start = `${lead}\n${indent}  ${isList ? "" : `"${key}": `}`;
    lead = ",";
    if (fitsOneLine(field)) yield start + oneLine(field, JSON_SPELLING);
    else {
      yield start;
      yield* jsonParts(field, `${indent}  `);
    }
  }
  yield `\n${indent}${isList ? "]" : "}"}`;
}

/** In pieces, as the whole text of a large problem would take several times its size in memory. */
export function* jsonLines(problem: Problem): Generator<string> {
  yield* jsonParts(problem, "");
  yield "\n";
}

/** As `jsonLines`. `notes` become comments above the top-level fields that they name. */
export async function yamlLines(
  problem: Problem,
  notes: Record<string, string[]> = {},
): Promise<Iterable<string>> {
  const { stringify } = await import("yaml");
  // Quoting what YAML 1.1 would misread, such as NO, keeps the file safe for other tools.
  const style = {
    compat: "yaml-1.1",
    collectionStyle: "flow",
    lineWidth: 0,
    flowCollectionPadding: false,
  } as const;
  const spelt = new Map<string, string>();
  const spell = (text: string): string => {
    const listed = stringify([text], style).trim();
    return listed.includes("\n") ? JSON.stringify(text) : listed.slice(1, -1);
  };
  const scalar = (value: unknown): string =>
    typeof value === "string"
      ? (spelt.get(value) ?? spelt.set(value, spell(value)).get(value)!)
      : JSON.stringify(value);
  const spelling = { scalar, key: scalar, padding: "" };
  /** `lead` starts the first line, and `indent` the others. */
  function* block(value: object, lead: string, indent: string): Generator<string> {
    const isList = Array.isArray(value);
    for (const [key, field] of isList ? value.entries() : fieldsOf(value)) {
      if (value === problem) yield* notes[key]?.map((line) => `# ${line}\n`) ?? [];
      const start = lead + (isList ? "-" : `${key}:`);
      if (fitsOneLine(field)) yield `${start} ${oneLine(field, spelling)}\n`;
      else yield* block(field, isList ? `${start} ` : `${start}\n${indent}  `, `${indent}  `);
      lead = indent;
    }
  }
  return block(problem, "", "");
}
