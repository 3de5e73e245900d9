import { type ModelBuilder, sumOf, type Term } from "../../model/model-builder.ts";
import type { FlowCell, PeriodFlow } from "./period-flow.ts";

/** Up to here, a row for each possible loop is both smaller and tighter than a flow. */
const FEW_ROUTES = 4;

/** At least 0 in every walk: `cell`, one of `routes`, is set up only if the walk starts in them or enters them. */
export function reachTerms(flow: PeriodFlow, routes: ReadonlySet<number>, cell: FlowCell): Term[] {
  const entering = flow.arcs.filter(({ from, to }) => routes.has(to) && !routes.has(from));
  const starting = [...routes].flatMap((route) => flow.start.get(route) ?? []);
  return [...sumOf([...starting, ...entering.map((arc) => arc.column)]), [cell.setup, -1]];
}

/** Those of `cells` that have an arc both from and to another of them. */
function onLoops({ arcs }: PeriodFlow, cells: FlowCell[]): FlowCell[] {
  const routes = new Set(cells.map((cell) => cell.route));
  const inside = arcs.filter(({ from, to }) => routes.has(from) && routes.has(to));
  const [left, entered] = [new Set(inside.map((arc) => arc.from)), new Set(inside.map((arc) => arc.to))];
  return cells.filter(({ route }) => left.has(route) && entered.has(route));
}

function forbidEachLoop(builder: ModelBuilder, flow: PeriodFlow, cells: FlowCell[]): void {
  for (let members = 1; members < 2 ** cells.length; members++) {
    const loop = cells.filter((_, k) => members & (1 << k));
    if (onLoops(flow, loop).length < loop.length) continue;
    const routes = new Set(loop.map((cell) => cell.route));
    // A detached loop has all its routes set up, so one that always is speaks for the rest.
    const required = loop.find((cell) => cell.required);
    for (const cell of required ? [required] : loop)
      builder.atLeast({ kind: "reach", ...cell.place }, reachTerms(flow, routes, cell), 0);
  }
}

/** One token for each route that is set up must flow to it from where the walk comes in, along arcs in use. */
function sendTokens(builder: ModelBuilder, flow: PeriodFlow, cells: FlowCell[], maxLots: number): void {
  const tokens = Math.min(cells.length, maxLots + 1);
  const cellOf = new Map(cells.map((cell) => [cell.route, cell]));
  const received = new Map(
    cells.map(({ route, carried, setup }): [number, Term[]] => [
      route,
      [[setup, -1], ...sumOf(carried === undefined ? [] : [carried], tokens)],
    ]),
  );
  for (const { from, to, column } of flow.arcs) {
    if (!cellOf.has(to)) continue;
    if (!cellOf.has(from)) {
      received.get(to)!.push([column, tokens]);
      continue;
    }
    const tag = { ...cellOf.get(to)!.place, from: cellOf.get(from)!.place.product };
    const sent = builder.continuous({ kind: "tokens", ...tag });
    builder.atMost({ kind: "tokensOnArc", ...tag }, [...sumOf([sent]), [column, 1 - tokens]], 0);
    received.get(to)!.push([sent, 1]);
    received.get(from)!.push([sent, -1]);
  }
  for (const { route, place } of cells) builder.atLeast({ kind: "reach", ...place }, received.get(route)!, 0);
}

/** Rules out loops of changeovers that the machine never reaches, so that the arcs form one walk. */
export function connectWalk(builder: ModelBuilder, flow: PeriodFlow, maxLots: number): void {
  const cells = onLoops(flow, flow.cells);
  if (cells.length <= FEW_ROUTES) forbidEachLoop(builder, flow, cells);
  else sendTokens(builder, flow, cells, maxLots);
}
