// What a comparison of scenarios shows, for the terminal, the tables and the page alike.
import {
  COST_KINDS,
  type Figures,
  formatNumber,
  formatPercent,
  relativeGap,
  type ScenarioResult,
} from "@lotsmith/core";
import { costLabel } from "../review/review.ts";

/** One figure of every scenario. The first result is always the base. */
export interface Measure {
  title: string;
  of(result: ScenarioResult): number | undefined;
  /** Shown as a percentage. */
  isShare?: boolean;
  /** 1 where more is better, −1 where less is. */
  sense: 1 | -1 | 0;
}

const measure = (
  title: string,
  sense: Measure["sense"],
  pick: (figures: Figures) => number | null,
): Measure => ({
  title,
  sense,
  of: ({ figures }) => (figures && pick(figures)) ?? undefined,
});

const isEverPaid = (results: readonly ScenarioResult[], { of }: Measure): boolean =>
  results.some((result) => formatNumber(of(result) ?? 0) !== "0");

const hasOrders = (results: readonly ScenarioResult[]): boolean =>
  results.some(({ problem }) => problem.orders?.length);

/** The objective as people see it: profit where any scenario has orders, and cost otherwise. */
export function totalOf(results: readonly ScenarioResult[]): Measure & { sign: number } {
  const sign = hasOrders(results) ? -1 : 1;
  return {
    title: sign < 0 ? "Profit" : "Total cost",
    sign,
    sense: sign < 0 ? 1 : -1,
    of: ({ plan }) => (plan.objective === null ? undefined : sign * plan.objective + 0),
  };
}

/** Those that some scenario pays. */
export function costMeasures(results: readonly ScenarioResult[]): Measure[] {
  return [
    ...COST_KINDS.map((kind) => measure(costLabel(kind), -1, ({ costs }) => costs[kind])),
    measure("Revenue", 1, ({ costs }) => costs.revenue),
  ].filter((each) => isEverPaid(results, each));
}

const LATE_PRODUCTS = measure("Products late", -1, (figures) => figures.lateProducts);
const LOAD: Measure = { ...measure("Load", 0, (figures) => figures.load), isShare: true };
const CHANGEOVERS = measure("Changeovers", -1, (figures) => figures.changeovers);

export function serviceMeasures(results: readonly ScenarioResult[]): Measure[] {
  const ifAny = (each: Measure): Measure[] => (isEverPaid(results, each) ? [each] : []);
  return [
    LATE_PRODUCTS,
    measure("Units × periods late", -1, (figures) => figures.lateUnitPeriods),
    ...ifAny(measure("Units unmet at the end", -1, (figures) => figures.unmetUnits)),
    ...ifAny(measure("Units lost", -1, (figures) => figures.lostUnits)),
    ...(hasOrders(results) ? [measure("Orders delivered", 1, (figures) => figures.ordersDelivered)] : []),
    LOAD,
    ...ifAny(measure("Overtime worked", -1, (figures) => figures.overtime)),
    CHANGEOVERS,
    ...ifAny(measure("Changeover time", -1, (figures) => figures.changeoverTime)),
  ];
}

export function machineMeasures([{ problem }]: readonly ScenarioResult[]): Measure[] {
  return problem.machines.map(({ id }, m) => ({
    ...measure(id, 0, (figures) => figures.machineLoads[m]),
    isShare: true,
  }));
}

export function changeOf({ of }: Measure, result: ScenarioResult, base: ScenarioResult): number | undefined {
  const [value, before] = [of(result), of(base)];
  return result === base || value === undefined || before === undefined ? undefined : value - before;
}

/** As a share of the base's total. */
export function shareOf(
  { difference }: ScenarioResult,
  base: ScenarioResult,
  sign: number,
): number | undefined {
  const amount = difference?.amount ?? undefined;
  return amount === undefined || !base.plan.objective
    ? undefined
    : (sign * amount) / Math.abs(base.plan.objective) + 0;
}

export function shown({ isShare }: Pick<Measure, "isShare">, value: number | undefined): string {
  if (value === undefined) return "–";
  return isShare
    ? `${Math.round(100 * value)}%`
    : formatNumber(Math.abs(value) < 10 ? value : Number(value.toFixed(1)));
}

/** Empty where there is no difference to see. */
export function signed(each: Pick<Measure, "isShare">, change: number | undefined): string {
  const size = shown(each, Math.abs(change ?? 0));
  return /^0%?$/.test(size) ? "" : `${change! < 0 ? "-" : "+"}${size.replace("%", " pt")}`;
}

export function signedShare(share: number | undefined): string {
  const size = formatPercent(Math.abs(share ?? 0));
  return size === "0.00%" ? "" : `${share! < 0 ? "-" : "+"}${size}`;
}

export function gapOf({ plan: { objective, bound } }: ScenarioResult): number | undefined {
  return objective === null || bound === null ? undefined : relativeGap(objective, bound);
}

function verdictOn(result: ScenarioResult): string {
  const { plan, difference } = result;
  if (plan.status === "infeasible") return "no plan exists";
  if (difference?.proved === "worse") return `worse by at least ${shown({}, difference.least!)}`;
  if (difference?.proved === "better")
    return difference.most === null
      ? "has a plan; the base has none"
      : `better by at least ${shown({}, -difference.most)}`;
  if (plan.objective === null) return "no plan found yet";
  if (difference) return difference.proved === "same" ? "the same, within 0.01%" : "not proved";
  const gap = gapOf(result);
  return plan.status === "optimal"
    ? "optimal"
    : gap === undefined
      ? "no bound"
      : `within ${formatPercent(gap)} of the best`;
}

/** What the bounds prove about a scenario, in a few words. */
export function proofOf(result: ScenarioResult): string {
  return (
    verdictOn(result) + (result.isFinished || result.plan.objective === null ? "" : " (search not finished)")
  );
}

export const ABOUT_PROOFS =
  "A difference is proved where the bounds show that it holds between the best possible plans, and not only between those found.";

/** What a reader should know of one scenario beyond its figures. */
export function remarksOn({ notes, plan, foundFor }: ScenarioResult): string[] {
  return [
    ...notes,
    ...(plan.notes ?? []),
    ...(foundFor === undefined ? [] : [`its best plan is the one found for ${foundFor}`]),
  ];
}
