import { InputError, type InputIssue } from "@lotsmith/core";

export type Path = NonNullable<InputIssue["path"]>;

/** A parsed file that can say where its values were written. */
export interface TextDocument {
  value: unknown;
  /** The line of the value at `path`, or of the nearest value around it. */
  lineOf?: (path: Path) => number;
}

/** Finding a line is a search, and a message shows fewer issues than this. */
const MOST_LOCATED = 200;

/** The document's value, once `findIssues` has nothing to say about it. */
export function validated<Value>(
  { value, lineOf }: TextDocument,
  findIssues: (value: unknown) => InputIssue[],
  file: string,
): Value {
  const issues = findIssues(value).map((issue, k) =>
    lineOf && issue.path?.length && k < MOST_LOCATED
      ? { ...issue, place: `line ${lineOf(issue.path)}, ${issue.place}` }
      : issue,
  );
  if (issues.length > 0) throw new InputError(issues, file);
  return value as Value;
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
