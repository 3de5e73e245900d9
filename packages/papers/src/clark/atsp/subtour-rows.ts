import { CLEAN, type ModelBuilder, type RowBuilder, sumOf, type Term } from "@lotsmith/core";
import { columnsOf, type PeriodGraph } from "./period-graph.ts";

/** (11), over every arc between the subtour's routes, each counted once. */
export function prohibitSubtour(rows: RowBuilder, graph: PeriodGraph, routes: readonly number[]): void {
  const inside = new Set(routes);
  const arcs = routes.flatMap((route) => graph.visits[route].arcsOut.filter(({ to }) => inside.has(to)));
  rows.atMost({ kind: "subtour", ...graph.cell }, sumOf(columnsOf(arcs)), routes.length - 1);
}

/**
 * Rules out all subtours with one row an arc, where (11) would take one for each set of products: every lot
 * has a position one after the lot before it (Miller, Tucker and Zemlin's rows, lifted by the reverse arc).
 */
export function orderLots(builder: ModelBuilder, { cell, visits, arcs }: PeriodGraph): void {
  const count = visits.length;
  const positions = visits.map(({ size }) =>
    builder.continuous({ kind: "position", ...size.place }, { upper: count - 1 }),
  );
  for (const { from, to, column } of arcs) {
    if (from === CLEAN) continue;
    const reverse = columnsOf(visits[to].arcsOut.filter((arc) => arc.to === from));
    const terms: Term[] = [
      [positions[from], 1],
      [positions[to], -1],
      [column, count],
      ...sumOf(reverse, count - 2),
    ];
    const [previous, next] = [visits[from].size.place, visits[to].size.place];
    builder.atMost(
      { kind: "order", ...cell, from: previous.product, product: next.product },
      terms,
      count - 1,
    );
  }
}
