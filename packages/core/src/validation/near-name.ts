import { distance } from "fastest-levenshtein";

const LONGEST_COMPARED = 100;
const MOST_COMPARED = 2_000;

/** The known name that `name` is probably a misspelling of. */
export function nearName(name: string, known: Iterable<string>): string | undefined {
  if (name.length > LONGEST_COMPARED) return undefined;
  let nearest: string | undefined;
  let least = Math.min(name.length, Math.max(1, Math.floor(name.length / 3)) + 1);
  let compared = 0;
  for (const candidate of known) {
    if (++compared > MOST_COMPARED) break;
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest;
}

/** Such as `unknown product "Aa"; did you mean "AA"?` */
export function unknownName(kind: string, name: string, known: Iterable<string>): string {
  const near = nearName(name, known);
  return `unknown ${kind} ${quoted(name)}${near === undefined ? "" : `; did you mean ${quoted(near)}?`}`;
}

/** A user's text, safe to print and short enough to read. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
