// Works out the order of periods from their names, and from the order in which tables list them.

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const MONTH =
  /(?<![a-z])(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)(?![a-z])/;
const SUMMARY = /\b(totals?|sum|avg|average|mean)\b/i;
/** The last quarter, month, four-week period, day of a month or week of a year. */
const LAST_IN_CYCLE = new Set([12, 13, 28, 29, 30, 31, 52, 53]);

interface Label {
  text: string;
  /** The name with its numbers and month taken out. */
  shape: string;
  numbers: number[];
}

function parseLabel(text: string): Label {
  const lower = text.toLowerCase().replace(/^\d{4}-\d\d-\d\d$/, "$& 00:00");
  const numbered = lower.replace(MONTH, (month) => `§${MONTHS.indexOf(month.slice(0, 3)) + 1}§`);
  return {
    text,
    shape: numbered.replace(/\d+/g, "#").replace(/\s/g, ""),
    numbers: (numbered.match(/\d+/g) ?? []).map(Number),
  };
}

export const shapeOf = (name: string): string => parseLabel(name).shape;

export function looksLikePeriod(name: string): boolean {
  return shapeOf(name).includes("#") && !SUMMARY.test(name);
}

/** The ways in which the labels' numbers may run from the largest unit to the smallest. */
function significances(labels: Label[]): number[][] {
  const [{ shape, numbers }] = labels;
  if (numbers.length === 0 || labels.some((label) => label.shape !== shape)) return [];
  const all = (k: number, test: (value: number) => boolean): boolean =>
    labels.every((label) => test(label.numbers[k]));
  const isYear = (k: number): boolean => all(k, (value) => value > 1900);
  if (numbers.length === 1 || isYear(0)) return [[...numbers.keys()]];
  if (numbers.length === 2) return isYear(1) ? [[1, 0]] : [];
  if (numbers.length > 3) return [];
  const namedMonth = shape.includes("§") ? shape.split("§")[0].split("#").length - 1 : undefined;
  const dayOrMonthFirst = [
    [2, 1, 0],
    [2, 0, 1],
  ];
  return dayOrMonthFirst.filter(
    ([, month]) => (namedMonth ?? month) === month && all(month, (value) => value <= 12),
  );
}

/** The ISO dates that a name such as 02.03.2026 or 2 Mar 2026 may stand for. */
export function datesOf(name: string): string[] {
  const label = parseLabel(name.replace(/^(\d{4})-(\d\d)-(\d\d)([ T]00:00(:00)?)?$/, "$1/$2/$3"));
  if (label.numbers.length !== 3) return [];
  return significances([label]).map((order) => order.map((k) => label.numbers[k]).join("-"));
}

function sortedBy(labels: Label[], significance: number[]): Label[] {
  return labels.toSorted((a, b) => significance.map((k) => a.numbers[k] - b.numbers[k]).find(Boolean) ?? 0);
}

/** The order if the numbers start again within the horizon, as in W51, W52, W1. `isLikely` when a wide gap shows it. */
function acrossNewYear(
  sorted: Label[],
  firstListed: Label,
): { order: Label[]; isLikely: boolean } | undefined {
  if (sorted[0].numbers.length > 1) return undefined;
  const values = sorted.map(({ numbers }) => numbers[0]);
  const last = values.at(-1)!;
  const gaps = values.map((value, k) => value - (values[k - 1] ?? value));
  const widest = Math.max(...gaps);
  const endsCycle =
    values[0] === 1 && (LAST_IN_CYCLE.has(last) || (last === 4 && sorted[0].shape.startsWith("q")));
  const isLikely = last >= 7 && last <= 53 && widest > last / 2;
  const start = widest > 1 ? gaps.indexOf(widest) : sorted.indexOf(firstListed);
  if (start === 0 || !(isLikely || endsCycle)) return undefined;
  return { order: [...sorted.slice(start), ...sorted.slice(0, start)], isLikely };
}

function agrees(order: string[], sequences: string[][]): boolean {
  const rank = new Map(order.map((name, k) => [name, k]));
  return sequences.every((names) =>
    names.every((name, k) => k === 0 || rank.get(names[k - 1])! <= rank.get(name)!),
  );
}

/** For names that carry no order of their own: the one order that the sequences leave. */
function listedOrder(names: string[], sequences: string[][]): string[] | undefined {
  const steps = new Set(
    sequences.flatMap((sequence) => sequence.map((name, k) => `${sequence[k - 1]}\n${name}`)),
  );
  const whole = sequences.find(
    (sequence) => sequence.length === names.length && new Set(sequence).size === names.length,
  );
  const order = whole ?? names;
  const isChained = order.every((name, k) => k === 0 || steps.has(`${order[k - 1]}\n${name}`));
  return isChained && agrees(order, sequences) ? order : undefined;
}

/** Each sequence is some of the periods as a table lists them. Undefined when the order is not certain. */
export function orderPeriods(sequences: string[][]): string[] | undefined {
  const names = [...new Set(sequences.flat())];
  const labels = names.map(parseLabel);
  const texts = (order: Label[]): string[] => order.map(({ text }) => text);
  const sortings = significances(labels).map((significance) => sortedBy(labels, significance));
  if (sortings.length === 0) return listedOrder(names, sequences);
  const wrapped = acrossNewYear(sortings[0], labels[0]);
  const orders = sortings.map(texts).filter((order, k, all) => k === 0 || !agrees(order, [all[0]]));
  const fitting = [...orders, ...(wrapped ? [texts(wrapped.order)] : [])].filter((order) =>
    agrees(order, sequences),
  );
  if (fitting.length === 1) return fitting[0];
  return orders.length === 1 && !wrapped?.isLikely ? orders[0] : undefined;
}

/** Two neighbours with a period missing between them, as W1 and W3 are. */
export function firstGap(order: string[]): [string, string] | undefined {
  const labels = order.map(parseLabel);
  if (significances(labels).length === 0) return undefined;
  const position = ({ text, numbers }: Label): number =>
    numbers.length === 1 ? numbers[0] : /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) / 86_400_000 : NaN;
  const steps = labels.slice(1).map((label, k) => position(label) - position(labels[k]));
  const usual = labels[0].numbers.length === 1 ? 1 : Math.min(...steps);
  const k = steps.findIndex((step) => step >= 1.9 * usual);
  return k < 0 ? undefined : [order[k], order[k + 1]];
}
