import type { Problem } from "@lotsmith/core";

const isScalar = (value: unknown): boolean => typeof value !== "object" || value === null;

/** A product, route or changeover goes on one line, so that a file reads like a table. */
function fitsOneLine(value: unknown): boolean {
  if (isScalar(value)) return true;
  if (Array.isArray(value)) return value.every(isScalar);
  return Object.values(value as object).every((field) => [field].flat().every(isScalar));
}

function jsonText(value: unknown, indent: string): string {
  if (isScalar(value)) return JSON.stringify(value);
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const parts = Object.entries(value as object)
    .filter(([, field]) => field !== undefined)
    .map(([key, field]) => (isList ? "" : `${JSON.stringify(key)}: `) + jsonText(field, inner));
  if (fitsOneLine(value)) return isList ? `[${parts.join(", ")}]` : `{ ${parts.join(", ")} }`;
  const [open, close] = isList ? "[]" : "{}";
  return `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}

export function problemJson(problem: Problem): string {
  return `${jsonText(problem, "")}\n`;
}

/** `notes` become comments above the top-level fields that they name. */
export async function problemYaml(problem: Problem, notes: Record<string, string[]> = {}): Promise<string> {
  const { Document, isScalar: isScalarNode, visit } = await import("yaml");
  // Quoting what YAML 1.1 would misread, such as NO, keeps the file safe for other tools.
  const document = new Document(problem, { aliasDuplicateObjects: false, compat: "yaml-1.1" });
  visit(document, {
    Collection(_, node) {
      node.flow = fitsOneLine(node.toJSON());
      return node.flow ? visit.SKIP : undefined;
    },
    Pair(_, { key }, ancestors) {
      if (ancestors.length > 2 || !isScalarNode(key)) return;
      key.commentBefore = notes[String(key.value)]?.map((line) => ` ${line}`).join("\n");
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
