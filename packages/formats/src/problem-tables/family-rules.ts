import { type Changeover, type Machine, type Problem, sum } from "@lotsmith/core";
import { INPUT_LIMITS } from "../input/input-limits.ts";

/** Up to this many, pairs are written one by one, and so come back in their own order. */
const MOST_LISTED = 50_000;

type FamilyRule = Omit<Changeover, "from" | "to"> & { fromFamily: string; toFamily: string };

export interface MachineRules {
  families: FamilyRule[];
  /** The pairs that no rule between families gives. */
  pairs: Changeover[];
}

const isAlike = (a: Changeover, b: Changeover): boolean =>
  a.time === b.time && a.cost === b.cost && a.forbidden === b.forbidden;

function rulesOf(
  { products, changeovers = [] }: Machine,
  families: Map<string, string | undefined>,
): MachineRules {
  const familyOf = new Map<string | null, string | undefined>(
    products.map(({ product }) => [product, families.get(product)]),
  );
  const sizes = new Map<string | undefined, number>();
  for (const family of familyOf.values()) sizes.set(family, (sizes.get(family) ?? 0) + 1);
  const rules: MachineRules = { families: [], pairs: [] };
  const blocks = new Map<string, Map<string, Changeover[]>>();
  for (const pair of changeovers) {
    const [from, to] = [familyOf.get(pair.from), familyOf.get(pair.to)];
    if (from === undefined || to === undefined || pair.from === pair.to) {
      rules.pairs.push(pair);
      continue;
    }
    const row = blocks.get(from) ?? blocks.set(from, new Map()).get(from)!;
    (row.get(to) ?? row.set(to, []).get(to)!).push(pair);
  }
  for (const [fromFamily, row] of blocks) {
    for (const [toFamily, block] of row) {
      const isWhole =
        block.length === sizes.get(fromFamily)! * (sizes.get(toFamily)! - Number(fromFamily === toFamily));
      const usual = block[block.length >> 1];
      const { from: _, to: __, ...terms } = usual;
      if (isWhole) rules.families.push({ fromFamily, toFamily, ...terms });
      for (const pair of block) if (!isWhole || !isAlike(pair, usual)) rules.pairs.push(pair);
    }
  }
  return rules;
}

/** States a large plant's changeovers between families again, as millions of pairs fit in no table. */
export function byFamilies({ products, machines }: Problem): (machine: Machine) => MachineRules {
  const isLarge = sum(machines.map(({ changeovers = [] }) => changeovers.length)) > MOST_LISTED;
  const canExpand =
    sum(machines.map((machine) => machine.products.length ** 2)) <= INPUT_LIMITS.expandedPairs;
  const families = new Map(products.map(({ id, family }) => [id, family]));
  return (machine) =>
    isLarge && canExpand ? rulesOf(machine, families) : { families: [], pairs: machine.changeovers ?? [] };
}
