import { type Changeover, type Machine, quoted, sum } from "@lotsmith/core";
import { INPUT_LIMITS, overLimit } from "../input/input-limits.ts";
import { ANY, type End, type Ends, type Rule, type Term } from "./changeover-rules.ts";
import type { PlantDraft } from "./plant-draft.ts";

const TERMS: Term[] = ["time", "cost"];
/** Two products of one family rank as a rule between two families does. */
const FAMILY_RANK = 2;

export interface ExpansionOptions {
  /** Where the rules are, for a message about a pair that has none. */
  place: string;
  freeWithinFamily: boolean;
  hasIdleState: (machine: Machine) => boolean;
}

const shown = ({ name }: End): string => (name === null ? "idle" : quoted(name));
const rankOf = ({ from, to }: Rule): number => from.rank + to.rank;
/** A more specific pair wins, and between equals the rule for one machine. */
const weightOf = (rule: Rule): number => 2 * rankOf(rule) + (rule.machine ? 1 : 0);
const placeOf = ({ row, columns }: Rule, key = ""): string => row.place(columns[key]);
const valueOf = ({ terms }: Rule, term: Term): number => (terms.forbidden ? Infinity : (terms[term] ?? 0));
const speaksOf = (rule: Rule, term: Term): boolean =>
  rule.covers.includes(term) || rule.terms.forbidden === true;

/** The rules for one machine, or for all, by their two ends. */
class RuleBook {
  readonly #byEnds = new Map<End, Map<End, Rule[]>>();
  /** The pairs of products that it names, in the order of their rows. */
  readonly pairs: [End, End][] = [];
  readonly covers = new Set<Term>();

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
    if (earlier.length === 0 && rankOf(rule) === 4) this.pairs.push([from, to]);
    this.#byEnds.set(from, (this.#byEnds.get(from) ?? new Map<End, Rule[]>()).set(to, [...earlier, rule]));
  }

  get(from: End, to: End): Rule[] {
    return this.#byEnds.get(from)?.get(to) ?? [];
  }
}

function overlap(a: Rule, b: Rule): boolean {
  return a.covers.length + b.covers.length === 0 || a.covers.some((term) => b.covers.includes(term));
}

/** Gives one machine the pairs that the rules come to for its products. */
class MachineExpansion {
  readonly #draft: PlantDraft;
  readonly #ends: Ends;
  readonly #books: [own: RuleBook, shared: RuleBook];
  readonly #freeWithinFamily: boolean;

  constructor(draft: PlantDraft, ends: Ends, books: [RuleBook, RuleBook], freeWithinFamily: boolean) {
    this.#draft = draft;
    this.#ends = ends;
    this.#books = books;
    this.#freeWithinFamily = freeWithinFamily;
  }

  /** The most specific first. */
  #rulesFor(froms: End[], tos: End[]): Rule[] {
    const rules: Rule[] = [];
    for (const book of this.#books)
      for (const from of froms) for (const to of tos) rules.push(...book.get(from, to));
    return rules.sort((a, b) => weightOf(b) - weightOf(a));
  }

  /** Time and cost are settled apart, as they may come from different matrices. */
  #settle<Head extends object>(head: Head, rules: Rule[]): Head & Rule["terms"] {
    const settled: Head & Rule["terms"] = head;
    const winners: Partial<Record<string, Rule>> = {};
    for (const term of TERMS) {
      const [winner, rival] = rules.filter(
        (rule) => speaksOf(rule, term) && !this.#isOverruled(rule, rules[0]),
      );
      if (!winner) {
        this.#warnOfGap(rules[0], term);
        continue;
      }
      if (
        rival &&
        weightOf(rival) === weightOf(winner) &&
        rival.from !== winner.from &&
        valueOf(rival, term) !== valueOf(winner, term)
      )
        rival.row.fail(
          rival.columns[""],
          `is as specific as ${placeOf(winner)}, and they differ for some pairs; add a rule for those pairs`,
        );
      winners[term] = winner;
      if (winner.terms[term] !== undefined) settled[term] = winner.terms[term];
    }
    const flags = Object.values(winners).map((rule) => rule!.terms.forbidden);
    const forbidden = flags.includes(true) || flags.find((flag) => flag !== undefined);
    if (forbidden !== undefined) settled.forbidden = forbidden;
    return rules.length === 0
      ? settled
      : this.#draft.origins.note(settled, (key) => placeOf(winners[key] ?? rules[0], key));
  }

  /** A pair that the matrix of times has and that of costs lacks, or the other way round. */
  #warnOfGap(rule: Rule | undefined, term: Term): void {
    if (!rule || rule.from === rule.to || !this.#books.some(({ covers }) => covers.has(term))) return;
    this.#draft.reading.warn(placeOf(rule), `no table gives this changeover's ${term}, so it is 0`);
  }

  /** A more specific time or cost allows what a general rule forbids. */
  #isOverruled(rule: Rule, top: Rule): boolean {
    return rule.terms.forbidden === true && weightOf(rule) < weightOf(top);
  }

  fallback(): Machine["defaultChangeover"] {
    const rules = this.#rulesFor([ANY], [ANY]);
    if (rules.length === 0) return undefined;
    const terms = this.#settle({}, rules);
    if (terms.forbidden) return "forbidden";
    delete terms.forbidden;
    return terms;
  }

  /** Undefined where only the default applies, or nothing. */
  pair(from: string | null, to: string | null): Changeover | undefined {
    const [froms, tos] = [this.#ends.of(from), this.#ends.of(to)];
    const rules = this.#rulesFor(froms, tos);
    if (this.#freeWithinFamily && froms[1].rank === 1 && froms[1] === tos[1] && from !== to) {
      const stated = rules.filter((rule) => rankOf(rule) >= FAMILY_RANK);
      return this.#settle(stated.length > 0 ? { from, to } : { from, to, time: 0, cost: 0 }, stated);
    }
    if (from === to)
      return this.#settle(
        { from, to },
        rules.filter((rule) => rankOf(rule) === 4),
      );
    return rules.length > 0 && rankOf(rules[0]) > 0 ? this.#settle({ from, to }, rules) : undefined;
  }

  /** Its own pairs as they are listed, and then the rest among `states`. */
  pairs(states: (string | null)[]): Changeover[] {
    const [own, shared] = this.#books;
    const listed = own.pairs.map(([from, to]) => this.pair(from.name, to.name)!);
    for (const from of states) {
      for (const to of states) {
        const [[a], [b]] = [this.#ends.of(from), this.#ends.of(to)];
        if (own.get(a, b).length > 0) continue;
        const isWanted =
          from !== to || shared.get(a, b).some((rule) => TERMS.some((term) => valueOf(rule, term) > 0));
        const changeover = isWanted ? this.pair(from, to) : undefined;
        if (changeover) listed.push(changeover);
      }
    }
    return listed;
  }
}

/** Turns rules between products, families and any product into each machine's pairs and default. */
export function expandChangeovers(
  draft: PlantDraft,
  ends: Ends,
  rules: Rule[],
  options: ExpansionOptions,
): void {
  const books = new Map<Machine | undefined, RuleBook>();
  for (const rule of rules) {
    if (!books.has(rule.machine)) books.set(rule.machine, new RuleBook());
    books.get(rule.machine)!.add(rule);
  }
  const hasFamilies = options.freeWithinFamily && draft.products.some(({ family }) => family !== undefined);
  const expands =
    hasFamilies || rules.some((rule) => rankOf(rule) > 0 && (rankOf(rule) < 4 || !rule.machine));
  if (expands && sum(draft.machines.map(({ products }) => products.length ** 2)) > INPUT_LIMITS.expandedPairs)
    draft.reading.stop(
      options.place,
      `the rules expand to ${overLimit(INPUT_LIMITS.expandedPairs, "pairs")}`,
    );
  for (const machine of draft.machines) {
    const [own = new RuleBook(), shared = new RuleBook()] = [books.get(machine), books.get(undefined)];
    const expansion = new MachineExpansion(draft, ends, [own, shared], options.freeWithinFamily);
    const states = [
      ...new Set(machine.products.map(({ product }) => product)),
      ...(options.hasIdleState(machine) ? [null] : []),
    ];
    const [pairs, fallback] = [expansion.pairs(expands ? states : []), expansion.fallback()];
    const isStated = books.has(machine) || books.has(undefined);
    if (isStated && pairs.length > 0)
      machine.changeovers = draft.origins.note(
        pairs,
        () => `${options.place}, machine ${quoted(machine.id)}`,
      );
    if (fallback !== undefined) machine.defaultChangeover = fallback;
    if (rules.length > 0 && states.length > 1 && !machine.changeovers && fallback === undefined)
      draft.reading.warn(
        options.place,
        `no rule applies to machine ${quoted(machine.id)}, so it changes over for free`,
      );
  }
}
