import { CLEAN, costToChange, type PlantMachine, range, timeToChange } from "@lotsmith/core";

/**
 * The ways into each route of a machine, the cheapest first, with the lot's setup. The clean machine is the node after
 * the last route. The ways into a route lie from its `first` to the next one's.
 */
export interface Entries {
  first: Int32Array;
  from: Int32Array;
  cost: Float64Array;
  time: Float64Array;
  /** By route. */
  leastTime: Float64Array;
}

/** Floyd and Warshall's shortest paths, in a table `[to][from]`. */
function shortened(table: Float64Array[]): Float64Array[] {
  table.forEach((intoVia, via) => {
    for (const into of table)
      for (let from = 0, last = into[via]; from < into.length; from++)
        if (intoVia[from] + last < into[from]) into[from] = intoVia[from] + last;
  });
  return table;
}

/**
 * Each takes the least cost and the least time of any detour. A period's walk can then skip all but its last entry into
 * each route, and be no dearer or longer.
 */
export function entriesOf(machine: PlantMachine): Entries {
  const { routes } = machine;
  const nodes = range(routes.length + 1);
  const table = (change: typeof costToChange, own: "setupCost" | "setupTime"): Float64Array[] =>
    shortened(
      routes.map((route, to) =>
        Float64Array.from(nodes, (node) => {
          const from = node < routes.length ? node : CLEAN;
          const isBarred = from === to || costToChange(machine, from, to) === Infinity;
          return isBarred ? Infinity : change(machine, from, to) + route[own];
        }),
      ),
    );
  const [costs, times] = [table(costToChange, "setupCost"), table(timeToChange, "setupTime")];
  const sources = costs.map((row, to) =>
    nodes.filter((from) => from !== to && row[from] < Infinity).sort((a, b) => row[a] - row[b]),
  );
  const first = new Int32Array(nodes.length);
  sources.forEach(({ length }, to) => (first[to + 1] = first[to] + length));
  const listed = (values: Float64Array[]): Float64Array =>
    Float64Array.from(sources.flatMap((row, to) => row.map((from) => values[to][from])));
  return {
    first,
    from: Int32Array.from(sources.flat()),
    cost: listed(costs),
    time: listed(times),
    leastTime: Float64Array.from(times, (row) => Math.min(...row)),
  };
}
