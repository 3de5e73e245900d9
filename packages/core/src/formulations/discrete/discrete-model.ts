import { ModelBuilder, sumOf, type Term } from "../../model/model-builder.ts";
import type { Tag } from "../../model/model.ts";
import { range } from "../../numbers.ts";
import type { Schedule } from "../../plan/schedule.ts";
import type { Plant } from "../../problem/plant.ts";
import type { Encoding } from "../parts/formulation.ts";
import { addStockBalance, type StockBalance } from "../parts/stock-balance.ts";
import { LotRules } from "./lot-rules.ts";
import { ACTION, periodOfNode, setupNetwork, type SetupNetwork } from "./setup-network.ts";

/** The columns of one route in one period. Each list is empty where that cannot happen. */
export interface RouteColumns {
  /** The period holds a lot: the paper's y. */
  lot: number[];
  /** The lot begins a run: the paper's z. */
  start: number[];
  /** With `idle: keep`, the machine stands idle with this setup. */
  wait: number[];
}

export interface DiscreteEncoding extends Required<Encoding> {
  /** `[machine][route][period]`. */
  columns: RouteColumns[][][];
  balance: StockBalance;
}

/** By `ACTION`. */
const ARC_KINDS = ["changeover", "continue", "wait", "idle"];

function arcTag(plant: Plant, machine: number, network: SetupNetwork, tail: number, arc: number): Tag {
  const { routes, initialRoute } = plant.machines[machine];
  return {
    kind: ARC_KINDS[network.action[arc]],
    machine,
    from: routes[tail === 0 ? initialRoute : tail % network.states]?.product,
    product: routes[network.route[arc]]?.product,
    period: periodOfNode(network, network.head[arc]),
  };
}

/** (5) and (6): one unit of flow passes through the network, which implies (7). Returns each arc's column. */
function conserveFlow(builder: ModelBuilder, plant: Plant, machine: number, network: SetupNetwork): number[] {
  const { firstArc, head, cost, states } = network;
  const arriving = range(firstArc.length).map((): number[] => []);
  const columns: number[] = [];
  for (let node = 0; periodOfNode(network, node) < plant.periods - 1; node++) {
    if (node > 0 && arriving[node].length === 0) continue;
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      const tag = arcTag(plant, machine, network, node, arc);
      columns[arc] = builder.continuous(tag, { cost: cost[arc], upper: 1 });
      arriving[head[arc]].push(columns[arc]);
    }
    const leaving = columns.slice(firstArc[node], firstArc[node + 1]);
    const tag = { kind: "flow", machine, period: periodOfNode(network, node) + 1, slot: node % states };
    builder.equal(tag, [...sumOf(leaving), ...sumOf(arriving[node], -1)], node === 0 ? 1 : 0);
  }
  return columns;
}

/** (1) and (9): a run starts where a changeover ends, and a lot starts a run or continues one. */
function defineLot(builder: ModelBuilder, place: Omit<Tag, "kind">, arcsByAction: number[][]): RouteColumns {
  const total = (kind: string, parts: number[]): number[] => {
    if (parts.length === 0) return [];
    const column = builder.binary({ kind, ...place });
    builder.equal({ kind: `${kind}Flow`, ...place }, [[column, -1], ...sumOf(parts)], 0);
    return [column];
  };
  const start = total("start", arcsByAction[ACTION.start]);
  const lot = total("setup", [...start, ...arcsByAction[ACTION.continue]]);
  return { lot, start, wait: arcsByAction[ACTION.wait] };
}

function addMachine(
  builder: ModelBuilder,
  plant: Plant,
  machine: number,
  fixed?: ArrayLike<number>,
): RouteColumns[][] {
  const { routes } = plant.machines[machine];
  const network = setupNetwork(new LotRules(plant, machine), fixed);
  const arcs = routes.map(() => range(plant.periods).map(() => ARC_KINDS.map((): number[] => [])));
  conserveFlow(builder, plant, machine, network).forEach((column, arc) => {
    arcs[network.route[arc]]?.[periodOfNode(network, network.head[arc])][network.action[arc]].push(column);
  });
  return routes.map(({ product }, route) =>
    arcs[route].map((byAction, period) => defineLot(builder, { machine, product, period }, byAction)),
  );
}

/**
 * Model (3) to (11) of Gicquel, Minoux and Dallery, with a network for each machine.
 * `fixed`, as `[machine][period]`, narrows it as in `setupNetwork`.
 */
export function buildDiscreteModel(plant: Plant, fixed?: readonly ArrayLike<number>[]): DiscreteEncoding {
  const builder = new ModelBuilder();
  const columns = plant.machines.map((_, machine) => addMachine(builder, plant, machine, fixed?.[machine]));
  const made = (product: number, period: number): Term[] =>
    plant.products[product].machines.flatMap((machine) => {
      const { routes, routeOf } = plant.machines[machine];
      const route = routeOf[product];
      return sumOf(columns[machine][route][period].lot, routes[route].perPeriod[period]);
    });
  // (4) and (8).
  const balance = addStockBalance(builder, plant, made);
  const lots = plant.machines.flatMap(({ routes }, machine) =>
    range(plant.periods).flatMap((period) =>
      routes.flatMap(({ product, perPeriod }, route) =>
        columns[machine][route][period].lot.map((column) => ({
          column,
          lot: { machine, period, product, quantity: perPeriod[period] },
        })),
      ),
    ),
  );
  return {
    model: builder.build(),
    columns,
    balance,
    decode: (values) => ({
      lots: lots.flatMap(({ column, lot }) => (values[column] > 0.5 ? [lot] : [])),
      deliveries: balance.decodeDeliveries(values),
    }),
    encode(schedule: Schedule): Float64Array | undefined {
      const start = new Float64Array(builder.columnCount).fill(NaN);
      for (const { column } of lots) start[column] = 0;
      for (const { machine, product, period } of schedule.lots) {
        const [column] = columns[machine][plant.machines[machine].routeOf[product]][period].lot;
        if (column === undefined) return undefined;
        start[column] = 1;
      }
      balance.encodeDeliveries(schedule, start);
      return start;
    },
  };
}
