import { type ModelBuilder, sumOf, type Term } from "../../model/model-builder.ts";
import type { FlowChoice, PeriodFlow } from "./flow-columns.ts";

/** Up to here, a row for each possible loop is both smaller and tighter than a flow. */
const FEW_ROUTES = 4;

/** At least 0 in every walk: `choice`, one of `routes`, is set up only if the walk starts in them or enters them. */
export function reachTerms(flow: PeriodFlow, routes: ReadonlySet<number>, choice: FlowChoice): Term[] {
  const entering = flow.arcs.filter(({ from, to }) => routes.has(to) && !routes.has(from));
  const starting = [...routes].flatMap((route) => flow.start.get(route) ?? []);
  return [...sumOf([...starting, ...entering.map((arc) => arc.column)]), [choice.setup, -1]];
}

/** Those of `choices` that have an arc both from and to another of them. */
function onLoops({ arcs }: PeriodFlow, choices: FlowChoice[]): FlowChoice[] {
  const routes = new Set(choices.map((choice) => choice.route));
  const inside = arcs.filter(({ from, to }) => routes.has(from) && routes.has(to));
  const [left, entered] = [new Set(inside.map((arc) => arc.from)), new Set(inside.map((arc) => arc.to))];
  return choices.filter(({ route }) => left.has(route) && entered.has(route));
}

function forbidEachLoop(builder: ModelBuilder, flow: PeriodFlow, choices: FlowChoice[]): void {
  for (let members = 1; members < 2 ** choices.length; members++) {
    const loop = choices.filter((_, k) => members & (1 << k));
    if (onLoops(flow, loop).length < loop.length) continue;
    const routes = new Set(loop.map((choice) => choice.route));
    // A detached loop has all its routes set up, so one that always is speaks for the rest.
    const required = loop.find((choice) => choice.required);
    for (const choice of required ? [required] : loop)
      builder.atLeast({ kind: "reach", ...choice.place }, reachTerms(flow, routes, choice), 0);
  }
}

/** One token for each route that is set up must flow to it from where the walk comes in, along arcs in use. */
function sendTokens(builder: ModelBuilder, flow: PeriodFlow, choices: FlowChoice[], maxLots: number): void {
  const tokens = Math.min(choices.length, maxLots + 1);
  const choiceOf = new Map(choices.map((choice) => [choice.route, choice]));
  const received = new Map(
    choices.map(({ route, carried, setup }): [number, Term[]] => [
      route,
      [[setup, -1], ...sumOf(carried === undefined ? [] : [carried], tokens)],
    ]),
  );
  for (const { from, to, column } of flow.arcs) {
    if (!choiceOf.has(to)) continue;
    if (!choiceOf.has(from)) {
      received.get(to)!.push([column, tokens]);
      continue;
    }
    const tag = { ...choiceOf.get(to)!.place, from: choiceOf.get(from)!.place.product };
    const sent = builder.continuous({ kind: "tokens", ...tag });
    builder.atMost({ kind: "tokensOnArc", ...tag }, [...sumOf([sent]), [column, 1 - tokens]], 0);
    received.get(to)!.push([sent, 1]);
    received.get(from)!.push([sent, -1]);
  }
  for (const { route, place } of choices)
    builder.atLeast({ kind: "reach", ...place }, received.get(route)!, 0);
}

/** Rules out loops of changeovers that the machine never reaches, so that the arcs form one walk. */
export function connectWalk(builder: ModelBuilder, flow: PeriodFlow, maxLots: number): void {
  const choices = onLoops(flow, flow.choices);
  if (choices.length <= FEW_ROUTES) forbidEachLoop(builder, flow, choices);
  else sendTokens(builder, flow, choices, maxLots);
}
