import type { Assessment } from "../check/assessment.ts";
import { plainProblem } from "../problem/plain-problem.ts";
import type { Delivery, Problem } from "../problem/problem.ts";
import { counted, formatNumber } from "../text.ts";
import { type Cause, causesOf, type Unmet } from "./unmet/causes.ts";
import type { PlanFacts } from "./unmet/plan-facts.ts";
import type { Limit } from "./unmet/slots.ts";
import type { Obstacle } from "./unmet/trial.ts";
import { listed, roundedUp } from "./wording.ts";

const MOST_OBSTACLES = 3;

/** Whether anything but a product's own machines can hold it back, or its demand can be lost. */
function hasChains({ products, machines, resources }: Problem): boolean {
  return (
    Boolean(resources?.length) ||
    products.some((p) => p.components?.length || p.leadTime || p.receipts || p.lostSaleCost !== undefined) ||
    machines.some((machine) => machine.products.some(({ from, to, retired }) => from || to || retired))
  );
}

const limitName = ({ problem }: PlanFacts, { kind, index }: Limit): string =>
  `${kind} ${(kind === "machine" ? problem.machines : problem.resources!)[index].id}`;

function whatIsUnmet({ problem, periods }: PlanFacts, unmet: Unmet): string {
  if (unmet.kind === "declined") return `Order ${problem.orders![unmet.order].id} is declined`;
  const [{ id }, amount] = [problem.products[unmet.product], formatNumber(unmet.quantity)];
  const what = unmet.kind === "late" ? `is ${amount} late` : `loses sales of ${amount}`;
  return `${id} ${what} in period ${periods[unmet.period]}`;
}

function whyUntimely({ problem, makers, frozenCount }: PlanFacts, product: number, period: number): string {
  const { leadTime = 0 } = problem.products[product];
  const open = makers[product].filter(({ first, last }) => first <= Math.min(last, period));
  if (open.some(({ pinnedIn }) => pinnedIn.size > 0)) return "pinned lots allow";
  if (open.length > 0) return `a lead time of ${counted(leadTime, "period")} allows`;
  return frozenCount > 0 ? "the frozen periods and the routes' dates allow" : "the routes' dates allow";
}

function obstacleText(facts: PlanFacts, unmet: Unmet, { product, period, parent, limits }: Obstacle): string {
  const { problem, periods, makers, assessment } = facts;
  const isDirect = parent === undefined || (unmet.kind !== "declined" && parent === unmet.product);
  const name = problem.products[product].id + (isDirect ? "" : ` (for ${problem.products[parent].id})`);
  const when = `period ${periods[period]}`;
  if (limits.length > 0) {
    const who = listed(
      limits.map((limit) => limitName(facts, limit)),
      4,
    );
    return `${who} ${limits.length > 1 ? "have" : "has"} too little time for more ${name} up to ${when}`;
  }
  if (makers[product].length > 0) return `${whyUntimely(facts, product, period)} no more ${name} by ${when}`;
  const isLeft = assessment.netStock[product][period] > 0;
  return isLeft ? `too little ${name} is left in ${when}` : `${name} runs out in ${when}`;
}

function cureText(facts: PlanFacts, { unmet, obstacles, cure }: Cause, timeUnit: string): string {
  // That more of the late product itself would do goes without saying.
  const isObvious = unmet.kind !== "declined" && cure?.trial.supplies[0]?.product === unmet.product;
  if (!cure || isObvious) return "";
  const { problem, periods, makers } = facts;
  const changes = [
    ...cure.trial.supplies.map(({ product, period, quantity }) => {
      const [only] = obstacles;
      const more = `${formatNumber(roundedUp(quantity))} more`;
      const isNamed = obstacles.length === 1 && only.product === product && only.period === period;
      return isNamed && makers[product].length === 0
        ? more
        : `${more} ${problem.products[product].id} in stock by period ${periods[period]}`;
    }),
    ...cure.times.map(({ period, time, ...limit }) => {
      const amount = roundedUp(time);
      const more = `${formatNumber(amount)} more ${timeUnit}${amount === 1 ? "" : "s"}`;
      return `${more} of ${limitName(facts, limit)} in period ${periods[period]}`;
    }),
  ];
  return `; ${listed(changes)} would do`;
}

/** A few sentences on why a valid plan leaves demand late or lost, or declines orders, where something runs out. */
export function unmetDemandNotes(problem: Problem, assessment: Assessment, deliveries: Delivery[]): string[] {
  if (!hasChains(problem)) return [];
  const timeUnit = problem.calendar ? (problem.calendar.timeUnit ?? "hour") : "time unit";
  const [facts, causes] = causesOf(plainProblem(problem), assessment, deliveries);
  return causes.map((cause) => {
    const reasons = cause.obstacles
      .slice(0, MOST_OBSTACLES)
      .map((each) => obstacleText(facts, cause.unmet, each));
    return `${whatIsUnmet(facts, cause.unmet)} because ${reasons.join(", and ")}${cureText(facts, cause, timeUnit)}.`;
  });
}
