import {
  compilePlant,
  counted,
  dataWarnings,
  dayText,
  DAY,
  formatNumber,
  formatPercent,
  InputError,
  periodStart,
  plainProblem,
  type Plant,
  type Problem,
  type Product,
  sum,
  valueAt,
} from "@lotsmith/core";
import type { ReadOptions } from "../input/read-options.ts";
import { readAndAccount } from "../read/index.ts";
import { boughtProducts } from "../review/materials.ts";
import type { TableAccount } from "../tables/table-account.ts";
import { columns, firstOf, section, terminalText } from "../write/text-layout.ts";
import { loadOf } from "./load.ts";

export interface Inspection {
  text: string;
  /** Why the problem cannot be read. The text then goes as far as the reading did. */
  error?: InputError;
}

const MOST_ROWS = 60;
/** More neighbours of one meaning than this, as periods are, share a line. */
const MOST_ALIKE = 2;

function accountLines({ source, readAs, headerRow, rows, columns: all }: TableAccount): string[] {
  const runs: TableAccount["columns"][] = [];
  const asNamed = all.filter(({ heading, meaning }) => heading === meaning);
  for (const column of all.filter(({ heading, meaning }) => heading !== meaning)) {
    if (runs.at(-1)?.[0].meaning === column.meaning && column.meaning !== "ignored")
      runs.at(-1)!.push(column);
    else runs.push([column]);
  }
  const lines = runs.flatMap((run) => {
    const [first, last] = [run[0], run.at(-1)!];
    if (run.length <= MOST_ALIKE)
      return run.map(({ letter, heading, meaning }) => `${letter.padEnd(5)} ${heading} → ${meaning}`);
    return `${`${first.letter}-${last.letter}`.padEnd(5)} ${first.heading} … ${last.heading} → each ${first.meaning} (${run.length})`;
  });
  if (asNamed.length > 0) lines.unshift(`As named: ${asNamed.map(({ heading }) => heading).join(", ")}`);
  const size = rows > 0 ? `${counted(rows, "row")} under the header` : "header";
  return [`  ${source}: ${readAs}; ${size} in row ${headerRow}`, ...lines.map((line) => `    ${line}`)];
}

function horizonLines({ calendar, frozen }: Problem, { periodIds, periods, discrete }: Plant): string[] {
  const names = periods > 8 ? [...periodIds.slice(0, 4), "…", ...periodIds.slice(-2)] : periodIds;
  const span = calendar
    ? `${counted(periods, calendar.period)} from ${calendar.start} to ${dayText(periodStart(calendar, periods) - DAY)}, in ${calendar.timeZone ?? "UTC"}; times are in ${calendar.timeUnit ?? "hour"}s`
    : `${counted(periods, "period")}, without a calendar: ${names.join(", ")}`;
  return [
    span,
    ...(discrete ? ["Discrete time: a period holds one lot"] : []),
    ...(frozen ? [`Frozen through ${frozen.through}`] : []),
  ].map((line) => `  ${line}`);
}

function totalLines(problem: Problem, { products, machines, orders, periodIds }: Plant): string[] {
  const ordered = (list: Plant["orders"]): number =>
    sum(list.flatMap(({ lines }) => lines.map(({ quantity }) => quantity)));
  const required = orders.filter((order) => order.required);
  const overall = (field: "demand" | "receipts"): number =>
    sum(problem.products.map((product) => sum(periodIds.map((_, t) => valueAt(product[field], t)))));
  const count = (has: (product: Product) => unknown): number => problem.products.filter(has).length;
  const totals: [string, number][] = [
    ["Products", products.length],
    ["Machines", machines.length],
    ["Routes", sum(machines.map(({ routes }) => routes.length))],
    ["Demand", overall("demand")],
  ];
  const optional: [string, number][] = [
    ["Changeover pairs", sum(problem.machines.map(({ changeovers = [] }) => changeovers.length))],
    ["Products with components", count(({ components }) => components?.length)],
    ["Products with a lead time", count(({ leadTime }) => leadTime)],
    ["Products with a largest stock", count(({ maxStock }) => maxStock !== undefined)],
    ["Products whose sales may be lost", count(({ lostSaleCost }) => lostSaleCost !== undefined)],
    ["Bought materials", boughtProducts(problem).length],
    ["Receipts", overall("receipts")],
    ["Resources", problem.resources?.length ?? 0],
    ["Initial stock", sum(problem.products.map(({ initialStock = 0 }) => initialStock))],
    ["Initial backlog", sum(problem.products.map(({ initialBacklog = 0 }) => initialBacklog))],
    [`Units in ${counted(required.length, "required order")}`, ordered(required)],
    [
      `Units in ${counted(orders.length - required.length, "optional order")}`,
      ordered(orders) - ordered(required),
    ],
    ["Pinned lots", problem.pinnedLots?.length ?? 0],
  ];
  return columns(
    [...totals, ...optional.filter(([, value]) => value > 0)].map(([name, value]) => [
      name,
      formatNumber(value),
    ]),
  );
}

const share = (part: number, whole: number): string => (whole > 0 ? formatPercent(part / whole) : "-");
const figures = (...values: number[]): string[] =>
  values.map((value) => formatNumber(Math.round(10 * value) / 10));

function loadSections(plant: Plant): string[] {
  const { machines, periods, shortages } = loadOf(plant);
  const byMachine = machines.map(({ capacity, overtime, own, shared }, m) => [
    plant.machines[m].id,
    ...figures(own, shared, capacity, overtime),
    share(own + shared, capacity),
  ]);
  let [needed, available] = [0, 0];
  const byPeriod = periods.map(({ due, least, capacity }, t) => [
    plant.periodIds[t],
    ...figures(due, least, capacity),
    share(least, capacity),
    share((needed += least), (available += capacity)),
  ]);
  return [
    ...section(
      "Load by machine: time to make demand and required orders beyond stock, before changeovers",
      firstOf(
        columns([["Machine", "Only here", "Shared", "Capacity", "Overtime", "Load"], ...byMachine]),
        MOST_ROWS,
      ),
    ),
    ...section(
      "Load by period: the same, with each product on its fastest machine",
      firstOf(columns([["Period", "Demand", "Time", "Capacity", "Load", "So far"], ...byPeriod]), MOST_ROWS),
    ),
    ...section(
      "Bought materials that stock and receipts do not cover, if all is made just in time",
      firstOf(
        shortages.map(
          ({ product, total, first }) =>
            `  ${plant.products[product].id}: ${formatNumber(total)} short, from ${plant.periodIds[first]}`,
        ),
        MOST_ROWS,
      ),
    ),
  ];
}

/** Says how a problem's tables were understood, and what it comes to, without solving it. */
export async function inspectProblem(
  path: string,
  options: Omit<ReadOptions, "onWarning"> = {},
): Promise<Inspection> {
  const [accounts, notes] = [[] as TableAccount[], [] as string[]];
  const onWarning = (message: string): void => void notes.push(message.replace(`${path}: `, ""));
  const textOf = (title: string, ...more: string[]): string =>
    terminalText([
      title,
      ...section("Tables", accounts.flatMap(accountLines)),
      ...more,
      ...section(
        "Passed over, assumed or doubtful",
        notes.map((note) => `  ${note}`),
      ),
    ]);
  try {
    const problem = await readAndAccount(path, { ...options, onWarning }, (account) =>
      accounts.push(account),
    );
    const plant = compilePlant(plainProblem(problem));
    notes.push(...dataWarnings(problem));
    const horizon = section("Horizon", horizonLines(problem, plant));
    return {
      text: textOf(
        problem.name ?? path,
        ...horizon,
        ...section("Totals", totalLines(problem, plant)),
        ...loadSections(plant),
      ),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { text: accounts.length + notes.length > 0 ? textOf(path) : "", error };
  }
}
