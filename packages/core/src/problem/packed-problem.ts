import type { Changeover, Machine, Problem } from "./problem.ts";

/** Stands in the text for a machine's changeovers, which follow it as numbers. */
interface Table {
  states: (string | null)[];
  count: number;
}

/** JSON never holds this byte. */
const END_OF_TEXT = 0;
/** Where each field of a changeover begins. An absent time or cost is NaN. */
const AT = { from: 0, to: 4, forbidden: 8, time: 9, cost: 17, next: 25 };
const FORBIDDEN = [undefined, false, true];

function writeRules(rules: Changeover[], view: DataView, start: number): Table {
  const numbers = new Map<string | null, number>();
  const numberOf = (state: string | null): number =>
    numbers.get(state) ?? numbers.set(state, numbers.size).size - 1;
  for (let k = 0, at = start; k < rules.length; k++, at += AT.next) {
    const { from, to, time = NaN, cost = NaN, forbidden } = rules[k];
    view.setUint32(at + AT.from, numberOf(from), true);
    view.setUint32(at + AT.to, numberOf(to), true);
    view.setUint8(at + AT.forbidden, forbidden === undefined ? 0 : FORBIDDEN.indexOf(forbidden));
    view.setFloat64(at + AT.time, time, true);
    view.setFloat64(at + AT.cost, cost, true);
  }
  return { states: [...numbers.keys()], count: rules.length };
}

function readRules({ states, count }: Table, view: DataView, start: number): Changeover[] {
  const rules: Changeover[] = [];
  for (let at = start; rules.length < count; at += AT.next) {
    const from = states[view.getUint32(at + AT.from, true)];
    const to = states[view.getUint32(at + AT.to, true)];
    const time = view.getFloat64(at + AT.time, true);
    const cost = view.getFloat64(at + AT.cost, true);
    const forbidden = FORBIDDEN[view.getUint8(at + AT.forbidden)];
    const rule: Changeover = Number.isNaN(time + cost) ? { from, to } : { from, to, time, cost };
    if (!Number.isNaN(time)) rule.time = time;
    if (!Number.isNaN(cost)) rule.cost = cost;
    if (forbidden !== undefined) rule.forbidden = forbidden;
    rules.push(rule);
  }
  return rules;
}

/**
 * A valid problem as bytes for another thread or machine. JSON is read faster than a structured clone, but a wide plant
 * is mostly changeovers, and those are faster still as plain numbers.
 */
export function packProblem(problem: Problem): Uint8Array {
  const count = problem.machines.reduce((total, { changeovers = [] }) => total + changeovers.length, 0);
  const numbers = new DataView(new ArrayBuffer(count * AT.next));
  let start = 0;
  const machines = problem.machines.map((machine) => {
    if (!machine.changeovers) return machine;
    const changeovers = writeRules(machine.changeovers, numbers, start);
    start += changeovers.count * AT.next;
    return { ...machine, changeovers };
  });
  const text = new TextEncoder().encode(JSON.stringify({ ...problem, machines }));
  const packed = new Uint8Array(text.length + 1 + numbers.byteLength);
  packed.set(text);
  packed[text.length] = END_OF_TEXT;
  packed.set(new Uint8Array(numbers.buffer), text.length + 1);
  return packed;
}

/** Checks nothing, though other bytes than those of `packProblem` may make it throw. */
export function unpackProblem(packed: Uint8Array): Problem {
  const end = packed.indexOf(END_OF_TEXT);
  const problem = JSON.parse(new TextDecoder().decode(packed.slice(0, end))) as Problem;
  const numbers = new DataView(packed.buffer, packed.byteOffset, packed.byteLength);
  let start = end + 1;
  problem.machines = problem.machines.map((machine): Machine => {
    if (!machine.changeovers) return machine;
    const changeovers = readRules(machine.changeovers as unknown as Table, numbers, start);
    start += changeovers.length * AT.next;
    return { ...machine, changeovers };
  });
  return problem;
}
