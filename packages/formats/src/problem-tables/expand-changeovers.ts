import { type Changeover, type Machine, quoted, sum } from "@lotsmith/core";
import { INPUT_LIMITS, overLimit } from "../input/input-limits.ts";
import { ANY, CLEAN, type End, type Ends, type Rule, type Term } from "./changeover-rules.ts";
import type { PlantDraft } from "./plant-draft.ts";
import { placeOf, rankOf, RuleBook } from "./rule-book.ts";

const TERMS: Term[] = ["time", "cost"];
/** Two products of one family rank as a rule between two families does. */
const FAMILY_RANK = 2;

export interface ExpansionOptions {
  /** Where the rules are, for a message about a pair that has none. */
  place: string;
  freeWithinFamily: boolean;
  hasIdleState: (machine: Machine) => boolean;
}

/** What the rules come to for a pair, and where each of its fields was read. */
interface Settled {
  terms: Rule["terms"];
  placeOf?: (key: string) => string;
}

/** A more specific pair wins, and between equals the rule for one machine. */
const weightOf = (rule: Rule): number => 2 * rankOf(rule) + (rule.machine ? 1 : 0);
const valueOf = ({ terms }: Rule, term: Term): number => (terms.forbidden ? Infinity : (terms[term] ?? 0));
const speaksOf = (rule: Rule, term: Term): boolean =>
  rule.covers.includes(term) || rule.terms.forbidden === true;

/** Gives one machine the pairs that the rules come to for its products. */
class MachineExpansion {
  readonly #draft: PlantDraft;
  readonly #ends: Ends;
  readonly #books: [own: RuleBook, shared: RuleBook];
  readonly #freeWithinFamily: boolean;
  /** By the families of two products that no rule names, for which the rules come to the same. */
  readonly #byFamilies = new Map<End, Map<End, Settled | undefined>>();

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
  #settle(rules: Rule[]): Settled {
    const settled: Rule["terms"] = {};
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
    return { terms: settled, placeOf: rules[0] && ((key) => placeOf(winners[key] ?? rules[0], key)) };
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
    const { terms, placeOf: locate } = this.#settle(rules);
    this.#draft.origins.note(terms, locate!);
    if (terms.forbidden) return "forbidden";
    delete terms.forbidden;
    return terms;
  }

  /** Undefined where only the default applies, or nothing. */
  #between(froms: End[], tos: End[]): Settled | undefined {
    const [rules, isSame] = [this.#rulesFor(froms, tos), froms[0] === tos[0]];
    if (this.#freeWithinFamily && froms[1]?.rank === 1 && froms[1] === tos[1] && !isSame) {
      const stated = rules.filter((rule) => rankOf(rule) >= FAMILY_RANK);
      return stated.length > 0 ? this.#settle(stated) : { terms: { time: 0, cost: 0 } };
    }
    if (isSame) return this.#settle(rules.filter((rule) => rankOf(rule) === 4));
    return rules.length > 0 && rankOf(rules[0]) > 0 ? this.#settle(rules) : undefined;
  }

  /** As `#between`, worked out once for each two families. */
  #remembered(froms: End[], tos: End[]): Settled | undefined {
    const [own, shared] = this.#books;
    const isNamed = (end: End): boolean => own.named.has(end) || shared.named.has(end);
    if (isNamed(froms[0]) || isNamed(tos[0])) return this.#between(froms, tos);
    if (!this.#byFamilies.has(froms[1])) this.#byFamilies.set(froms[1], new Map());
    const known = this.#byFamilies.get(froms[1])!;
    if (!known.has(tos[1])) known.set(tos[1], this.#between(froms, tos));
    return known.get(tos[1]);
  }

  placeOf({ from, to }: Changeover, key: string): string | undefined {
    return this.#between(this.#ends.of(from), this.#ends.of(to))?.placeOf?.(key);
  }

  /** Its own pairs as they are listed, then the other start-ups of `products`, and the rest among `states`. */
  async pairs(products: string[], states: (string | null)[]): Promise<Changeover[]> {
    const [[own, shared], { pace }] = [this.#books, this.#draft.reading];
    const listed: Changeover[] = [];
    const add = ([from]: End[], [to]: End[], settled: Settled | undefined): unknown =>
      settled && listed.push(changeoverOf(from.name, to.name, settled.terms));
    await pace.each(own.pairs, ({ from, to }) => {
      const [froms, tos] = [this.#ends.of(from.name), this.#ends.of(to.name)];
      add(froms, tos, this.#between(froms, tos));
    });
    for (const product of own.named.has(CLEAN) || shared.named.has(CLEAN) ? products : []) {
      const tos = this.#ends.of(product);
      if (own.get(CLEAN, tos[0]).length === 0) add([CLEAN], tos, this.#between([CLEAN], tos));
    }
    const ends = states.map((state) => this.#ends.of(state));
    for (const froms of ends) {
      for (const tos of ends) {
        if (own.get(froms[0], tos[0]).length > 0) continue;
        if (froms[0] !== tos[0]) add(froms, tos, this.#remembered(froms, tos));
        else if (shared.get(froms[0], tos[0]).some((rule) => TERMS.some((term) => valueOf(rule, term) > 0)))
          add(froms, tos, this.#between(froms, tos));
      }
      if (pace.isDue()) await pace.turn();
    }
    return listed;
  }
}

/** The usual shapes are spelt out, as an object that gains its fields later takes more time and memory. */
function changeoverOf(from: string | null, to: string | null, terms: Rule["terms"]): Changeover {
  const { time, cost, forbidden } = terms;
  if (forbidden !== undefined || time === undefined) return { from, to, ...terms };
  return cost === undefined ? { from, to, time } : { from, to, time, cost };
}

/** Turns rules between products, families and any product into each machine's pairs and default. */
export async function expandChangeovers(
  draft: PlantDraft,
  ends: Ends,
  tables: Iterable<Rule>[],
  options: ExpansionOptions,
): Promise<void> {
  const { reading, origins, machines } = draft;
  const books = new Map<Machine | undefined, RuleBook>();
  let expands = options.freeWithinFamily && draft.products.some(({ family }) => family !== undefined);
  for (const rules of tables) {
    await reading.pace.each(rules, (rule) => {
      if (!books.has(rule.machine)) books.set(rule.machine, new RuleBook());
      books.get(rule.machine)!.add(rule);
      expands ||= rule.from !== CLEAN && rankOf(rule) > 0 && (rankOf(rule) < 4 || !rule.machine);
    });
  }
  if (expands && sum(machines.map(({ products }) => products.length ** 2)) > INPUT_LIMITS.expandedPairs)
    reading.stop(options.place, `the rules expand to ${overLimit(INPUT_LIMITS.expandedPairs, "pairs")}`);
  const expansionOf = (own = new RuleBook()): MachineExpansion =>
    new MachineExpansion(
      draft,
      ends,
      [own, books.get(undefined) ?? new RuleBook()],
      options.freeWithinFamily,
    );
  const common = expansionOf();
  for (const machine of books.size > 0 ? machines : []) {
    const expansion = books.has(machine) ? expansionOf(books.get(machine)) : common;
    const products = [...new Set(machine.products.map(({ product }) => product))];
    const states = [...products, ...(options.hasIdleState(machine) ? [null] : [])];
    const isStated = [machine, undefined].some((scope) => books.get(scope)?.hasChangeovers);
    const [pairs, fallback] = [
      await expansion.pairs(products, expands && isStated ? states : []),
      expansion.fallback(),
    ];
    const place = `${options.place}, machine ${quoted(machine.id)}`;
    if (pairs.length > 0)
      machine.changeovers = origins.note(
        pairs,
        (k, key) => (k && expansion.placeOf(pairs[Number(k)], key)) || place,
      );
    if (fallback !== undefined) machine.defaultChangeover = fallback;
    if (states.length > 1 && !machine.changeovers && fallback === undefined)
      reading.warn(
        options.place,
        `no rule applies to machine ${quoted(machine.id)}, so it changes over for free`,
      );
  }
}
