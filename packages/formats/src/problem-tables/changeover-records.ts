// The rows of a Changeovers table that reads back as the problem's own pairs and defaults.
import { InputError, type Machine, type Problem } from "@lotsmith/core";
import { INPUT_LIMITS, overLimit } from "../input/input-limits.ts";
import { byFamilies } from "./family-rules.ts";
import { ANY_PRODUCT, CLEAN_STATE, IDLE_STATE } from "./layout.ts";
import { headingNameKey } from "./names.ts";

export function changeoverRecords(problem: Problem): object[] {
  const taken = new Set(problem.products.flatMap(({ id, family = "" }) => [id, family].map(headingNameKey)));
  const word = (spellings: string[]): string => {
    const free = spellings.find((spelling) => !taken.has(spelling));
    if (free === undefined)
      throw new InputError(
        `tables need one of the names ${spellings.join(", ")} for themselves; rename a product`,
      );
    return free;
  };
  const fallbackOf = ({ id, defaultChangeover: terms }: Machine): object[] =>
    terms === undefined
      ? []
      : [
          {
            machine: id,
            from: word(ANY_PRODUCT),
            to: word(ANY_PRODUCT),
            ...(terms === "forbidden" ? { forbidden: true } : terms),
          },
        ];
  const rulesOf = byFamilies(problem);
  return problem.machines.flatMap((machine) => {
    const { pairs, families } = rulesOf(machine);
    if (pairs.length >= INPUT_LIMITS.rows)
      throw new InputError(
        `the Changeovers table would be ${overLimit(INPUT_LIMITS.rows, "rows")}; write JSON`,
      );
    return [
      ...families.map((rule) => ({ ...rule, machine: machine.id })),
      ...pairs.map((pair) => ({
        ...pair,
        machine: machine.id,
        from: pair.from ?? word(problem.timeModel === "discrete" ? IDLE_STATE : CLEAN_STATE),
        to: pair.to ?? word(IDLE_STATE),
      })),
      ...fallbackOf(machine),
    ];
  });
}

/** Whether the rule that changeovers within a family are free would change what a machine's default means. */
export function defaultCoversFamily({ products, machines }: Problem): boolean {
  const familyOf = new Map(products.map(({ id, family }) => [id, family]));
  return machines.some(({ products: routes, defaultChangeover }) => {
    const families = routes.flatMap(({ product }) => familyOf.get(product) ?? []);
    return defaultChangeover !== undefined && new Set(families).size < families.length;
  });
}
