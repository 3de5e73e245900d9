import { InputError, type Problem } from "@lotsmith/core";

export function looksLikeCsplib(_text: string): boolean {
  return false;
}

/** Reads a CSPLib problem 58 file, `.psp` or `.dzn`. The result is not yet validated. */
export function parseCsplib(_text: string, file: string): Problem {
  throw new InputError("CSPLib files are not read yet", file);
}
