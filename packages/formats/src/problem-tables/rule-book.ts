import { quoted } from "@lotsmith/core";
import { CLEAN, type End, type Rule, type Term } from "./changeover-rules.ts";

const shown = (end: End): string => (end === CLEAN ? "clean" : end.name === null ? "idle" : quoted(end.name));
export const rankOf = ({ from, to }: Rule): number => from.rank + to.rank;
export const placeOf = ({ row, columns }: Rule, key = ""): string => row.place(columns[key]);

const NO_RULES: Rule[] = [];

/** The rules for one machine, or for all, by their two ends. */
export class RuleBook {
  /** A single rule has no list around it, as there may be millions. */
  readonly #byEnds = new Map<End, Map<End, Rule | Rule[]>>();
  /** The first rule for each pair of products that it names, in the order of their rows. */
  readonly pairs: Rule[] = [];
  /** The products that some rule names. */
  readonly named = new Set<End>();
  readonly covers = new Set<Term>();
  /** Start-ups alone leave the other pairs free. */
  hasChangeovers = false;

  add(rule: Rule): void {
    const { from, to } = rule;
    const earlier = this.get(from, to);
    const twin = earlier.find((other) => overlap(other, rule));
    if (twin)
      return rule.row.fail(
        rule.columns[""],
        `the changeover from ${shown(from)} to ${shown(to)} is listed twice, first in ${placeOf(twin)}`,
      );
    for (const term of rule.covers) this.covers.add(term);
    if (earlier.length === 0 && rankOf(rule) === 4) this.pairs.push(rule);
    this.hasChangeovers ||= from !== CLEAN;
    this.named.add(from).add(to);
    if (!this.#byEnds.has(from)) this.#byEnds.set(from, new Map());
    this.#byEnds.get(from)!.set(to, earlier.length > 0 ? [...earlier, rule] : rule);
  }

  get(from: End, to: End): Rule[] {
    const rules = this.#byEnds.get(from)?.get(to) ?? NO_RULES;
    return Array.isArray(rules) ? rules : [rules];
  }
}

function overlap(a: Rule, b: Rule): boolean {
  return a.covers.length + b.covers.length === 0 || a.covers.some((term) => b.covers.includes(term));
}
