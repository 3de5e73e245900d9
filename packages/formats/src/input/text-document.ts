import { InputError, type InputIssue } from "@lotsmith/core";

export type Path = NonNullable<InputIssue["path"]>;

/** A parsed file that can say where its values were written. */
export interface TextDocument {
  value: unknown;
  /** The line of the value at each path, or of the nearest value around it. */
  linesOf?: (paths: Path[]) => number[];
}

/** Finding a line is a search, and a message shows fewer issues than this. */
const MOST_LOCATED = 60;

/** The document's value, once `findIssues` has nothing to say about it. */
export async function validated<Value>(
  { value, linesOf }: TextDocument,
  findIssues: (value: unknown) => InputIssue[] | Promise<InputIssue[]>,
  file: string,
): Promise<Value> {
  const issues = await findIssues(value);
  if (issues.length === 0) return value as Value;
  const lines = linesOf?.(issues.slice(0, MOST_LOCATED).map(({ path = [] }) => path)) ?? [];
  const located = issues.map((issue, k) =>
    issue.path?.length && k < lines.length ? { ...issue, place: `line ${lines[k]}, ${issue.place}` } : issue,
  );
  throw new InputError(located, file);
}

/** Counts from 1. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

export function syntaxError(text: string, offset: number, cause: string, file: string): InputError {
  const column = offset - text.slice(0, offset).lastIndexOf("\n");
  return new InputError([{ place: `line ${lineAt(text, offset)}, column ${column}`, cause }], file);
}
