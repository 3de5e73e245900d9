import { onceFor } from "./once-for.ts";
import { plainProblem } from "./plain-problem.ts";
import { idleRuleOf, type Machine, periodIds, type Problem } from "./problem.ts";

/** Fields that no rule reads. */
const LABELS = new Set(["$schema", "name", "family"]);

/** What each field means when it is left out. Any other field counts whenever it is present. */
const DEFAULTS = new Map<string, unknown>([
  ...`demand holdingCost initialStock initialBacklog safetyStock shortfallCost unitCost minLot setupTime setupCost
    idleBefore revenue limit cost leadTime receipts changeover production`
    .split(/\s+/)
    .map((field) => [field, 0] as const),
  ...["mustStart", "required", "wholeUnits", "spanPeriods", "retired"].map(
    (field) => [field, false] as const,
  ),
  ["carryover", true],
  ["timeModel", "continuous"],
  ["idle", "keep"],
]);

/** 64 bits, in two multiplicative lanes. It tells edits apart, and is no defence against forgery. */
function hashOf(words: Int32Array | Uint16Array): string {
  let low = 0xdeadbeef | 0;
  let high = 0x41c6ce57;
  for (let k = 0; k < words.length; k++) {
    low = Math.imul(low ^ words[k], 0x9e3779b1);
    high = Math.imul(high ^ words[k], 0x5f356495);
    low ^= high >>> 15;
    high ^= low >>> 13;
  }
  return [high, low].map((lane) => (lane >>> 0).toString(16).padStart(8, "0")).join("");
}

/** The terms of every pair, however the file splits them between the list and the default. */
function changeoverHash(problem: Problem, machine: Machine): string {
  const states = [null, ...machine.products.map(({ product }) => product).sort()];
  const indexOf = new Map(states.map((state, k) => [state, k]));
  const terms = new Float64Array(2 * states.length ** 2);
  const set = (
    from: number,
    to: number,
    rule: { time?: number; cost?: number; forbidden?: boolean },
  ): void => {
    if (from === to) return;
    const at = 2 * (from * states.length + to);
    terms[at] = rule.forbidden ? -1 : rule.time || 0;
    terms[at + 1] = rule.forbidden ? -1 : rule.cost || 0;
  };
  const { defaultChangeover = {}, changeovers = [] } = machine;
  const fallback = defaultChangeover === "forbidden" ? { forbidden: true } : defaultChangeover;
  const first = idleRuleOf(problem, machine) === "reset" ? 0 : 1;
  for (let from = first; from < states.length; from++)
    for (let to = first; to < states.length; to++) set(from, to, fallback);
  for (const rule of changeovers) {
    const from = indexOf.get(rule.from);
    const to = indexOf.get(rule.to);
    if (from !== undefined && to !== undefined) set(from, to, rule);
  }
  return hashOf(new Int32Array(terms.buffer));
}

/** One text for all the ways of writing a value: fields and records in any order, and defaults in or out. */
function canonical(value: unknown): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "";
  if (Array.isArray(value)) {
    if (typeof value[0] === "object") return `[${value.map(canonical).sort().join()}]`;
    if (value.length === 0) return "";
    return JSON.stringify(value.every((entry) => entry === value[0]) ? value[0] : value);
  }
  const fields = Object.entries(value).flatMap(([field, inner]) => {
    const text = LABELS.has(field) ? "" : canonical(inner);
    return text === "" || text === JSON.stringify(DEFAULTS.get(field)) ? [] : `${field}:${text}`;
  });
  return fields.length > 0 ? `{${fields.sort().join()}}` : "";
}

/** Names what a problem means, whatever form its file has. A proof holds only for the fingerprint that it was made for. */
export const problemFingerprint = onceFor((dated: Problem): string => {
  const problem = plainProblem(dated);
  const { machines, frozen } = problem;
  const placesSeen = new Map<string, number>();
  const turnOf = (place: string): number =>
    placesSeen.set(place, (placesSeen.get(place) ?? 0) + 1).get(place)!;
  const text = canonical({
    ...problem,
    periods: periodIds(problem),
    idle: undefined,
    machines: machines.map((machine) => ({
      ...machine,
      idle: idleRuleOf(problem, machine),
      overtime: canonical(machine.overtime?.limit) === "0" ? undefined : machine.overtime,
      changeovers: changeoverHash(problem, machine),
      defaultChangeover: undefined,
    })),
    frozen: frozen && {
      ...frozen,
      lots: frozen.lots.map((lot) => ({ ...lot, turn: turnOf(JSON.stringify([lot.machine, lot.period])) })),
    },
  });
  const characters = new Uint16Array(text.length);
  for (let k = 0; k < text.length; k++) characters[k] = text.charCodeAt(k);
  // The letter keeps a spreadsheet from taking it for a number.
  return `p${hashOf(characters)}`;
});
