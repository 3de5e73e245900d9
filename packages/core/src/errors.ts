/** One thing wrong with the user's input. */
export interface InputIssue {
  /** Where it is: a path such as `products[2].demand`, a line, or a sheet, row and column. */
  place?: string;
  cause: string;
  /** The same place as keys into the problem or plan, for readers that map it back to a line or cell. */
  path?: readonly (string | number)[];
}

const MOST_ISSUES_SHOWN = 50;

/** Bad input or usage. The message is complete for a person, so no stack trace goes with it. */
export class InputError extends Error {
  override readonly name: string = "InputError";
  readonly issues: readonly InputIssue[];
  readonly file: string | undefined;

  constructor(issues: string | readonly InputIssue[], file?: string) {
    const list = typeof issues === "string" ? [{ cause: issues }] : issues;
    const lines = list
      .slice(0, MOST_ISSUES_SHOWN)
      .map(({ place, cause }: InputIssue) => [file, place, cause].filter(Boolean).join(": "));
    if (list.length > lines.length) lines.push(`… and ${list.length - lines.length} more`);
    super(lines.join("\n"));
    this.issues = list;
    this.file = file;
  }
}

/** A backend is missing, failed, or gave an answer that cannot be right. */
export class BackendError extends Error {
  override readonly name: string = "BackendError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
