import { type ModelBuilder, sumOf, type Term } from "../../model/model-builder.ts";
import { sum } from "../../numbers.ts";
import { CLEAN, type Plant, type PlantMachine } from "../../problem/plant.ts";
import { limitMachineTime, timeAvailable } from "../parts/machine-time.ts";
import { joinInAnyOrder, withoutOrder } from "./any-order.ts";
import { type ArcColumn, type FlowChoice, lotColumns, type PeriodFlow, present } from "./flow-columns.ts";
import { ANY, changeoverOf, type GraphNode, originOf, type PeriodGraph } from "./period-graph.ts";
import { addQuantity, type Place } from "./quantity.ts";

/** Writes one period of one machine. */
class PeriodWriter {
  readonly #builder: ModelBuilder;
  readonly #plant: Plant;
  readonly #graph: PeriodGraph;
  readonly #machine: PlantMachine;
  readonly #where: { machine: number; period: number };
  /** Whether the number of lots can reach a limit, so that even a free continued lot has to be counted. */
  readonly #countsLots: boolean;

  constructor(builder: ModelBuilder, plant: Plant, graph: PeriodGraph) {
    this.#builder = builder;
    this.#plant = plant;
    this.#graph = graph;
    this.#machine = plant.machines[graph.machine];
    this.#where = { machine: graph.machine, period: graph.period };
    const mostLots = 1 + sum(graph.nodes.map((node) => node.mostEntries));
    this.#countsLots = mostLots > this.#machine.maxLots || this.#mustStart();
  }

  write(before: Map<number, number> | undefined): PeriodFlow {
    const graph = this.#graph;
    const known = { lower: 1, upper: 1 };
    const start =
      before ??
      new Map([[graph.starts[0], this.#builder.continuous({ kind: "start", ...this.#where }, known)]]);
    const end = new Map(graph.ends.map((route) => [route, this.#builder.binary(this.#tag("carry", route))]));
    const arcs = this.#addArcs();
    const choices = graph.nodes.map((node) => this.#addChoice(node, start, arcs));
    const flow = { graph, start, end, arcs, choices };
    if (graph.isUnordered) joinInAnyOrder(this.#builder, flow);
    else if (start.has(CLEAN)) this.#conserveSetup(flow, CLEAN, []);
    for (const choice of choices) {
      if (graph.isUnordered) this.#enterAgainOnlyToStay(flow, choice);
      else this.#conserveSetup(flow, choice.route, choice.entries);
      this.#markSetup(flow, choice);
      this.#makeOnlyInLots(flow, choice);
      this.#minimumLot(choice);
    }
    const used = [...choices.flatMap((choice) => this.#runningTime(choice)), ...this.#changeoverTime(arcs)];
    limitMachineTime(this.#builder, this.#plant, this.#where, used);
    if (this.#countsLots) this.#limitLots(choices);
    return flow;
  }

  #mustStart(): boolean {
    return this.#machine.mustStart && this.#graph.period === 0;
  }

  #tag(kind: string, route: number): { kind: string } & Partial<Place> {
    return { kind, ...this.#where, product: this.#machine.routes[route]?.product };
  }

  #addArcs(): ArcColumn[] {
    const { routes } = this.#machine;
    const nodes = new Map(this.#graph.nodes.map((node) => [node.route, node]));
    return this.#graph.arcs.map(({ from, to }) => {
      const { cost, time } = changeoverOf(this.#machine, { from, to });
      // The tag is how a changeover's time is found again.
      const origin = from === ANY && time === 0 ? undefined : routes[originOf({ from, to })];
      const column = this.#builder.integer(
        { ...this.#tag("changeover", to), from: origin?.product },
        {
          cost: cost + routes[to].setupCost,
          upper: Math.min(nodes.get(to)!.mostEntries, nodes.get(from)?.mostExits ?? 1),
        },
      );
      return { from, to, column };
    });
  }

  #addChoice(node: GraphNode, start: Map<number, number>, arcs: ArcColumn[]): FlowChoice {
    const { route, mostEntries, required } = node;
    const { product, minLot, setupTime, setupCost } = this.#machine.routes[route];
    const place = { ...this.#where, product };
    const carried = start.get(route);
    const paysToContinue = carried !== undefined && (this.#countsLots || setupTime > 0 || setupCost > 0);
    return {
      ...node,
      place,
      quantity: addQuantity(this.#builder, this.#plant, place, { forced: minLot * mostEntries }),
      setup: this.#builder.binary({ kind: "setup", ...place }, { lower: Number(required) }),
      carried,
      continued: paysToContinue
        ? this.#builder.binary({ kind: "continue", ...place }, { cost: setupCost })
        : undefined,
      entries: arcs.filter((arc) => arc.to === route).map((arc) => arc.column),
    };
  }

  #exits({ arcs }: PeriodFlow, route: number): number[] {
    return arcs.filter((arc) => arc.from === route).map((arc) => arc.column);
  }

  /** A setup that is carried in or entered is left again or carried out. */
  #conserveSetup(flow: PeriodFlow, route: number, entries: number[]): void {
    const arriving = sumOf([...present(flow.start.get(route)), ...entries]);
    const leaving = sumOf([...present(flow.end.get(route)), ...this.#exits(flow, route)], -1);
    this.#builder.equal(this.#tag("conserveSetup", route), [...arriving, ...leaving], 0);
  }

  #enterAgainOnlyToStay({ end }: PeriodFlow, { route, carried, entries, setup }: FlowChoice): void {
    if (carried === undefined || entries.length === 0) return;
    const terms = [...sumOf([carried, ...entries]), ...sumOf([setup, ...present(end.get(route))], -1)];
    this.#builder.atMost(this.#tag("enterAgainOnlyToStay", route), terms, 0);
  }

  /** `setup` is 1 exactly when the walk touches the route. */
  #markSetup(flow: PeriodFlow, choice: FlowChoice): void {
    const { route, setup, entries, continued } = choice;
    const carried = present(choice.carried);
    const limit = (kind: string, columns: number[], times: number, by: number[]): void => {
      if (columns.length === 0) return;
      this.#builder.atMost(this.#tag(kind, route), [...sumOf(columns), ...sumOf(by, -times)], 0);
    };
    limit("setupIsReached", [setup], 1, [...carried, ...entries]);
    limit("setupIfCarriedIn", carried, 1, [setup]);
    limit("setupIfCarriedOut", present(flow.end.get(route)), 1, [setup]);
    limit("setupIfEntered", entries, choice.mostEntries, [setup]);
    limit("setupIfLeft", this.#exits(flow, route), choice.mostExits, [setup]);
    limit("continueIfCarried", present(continued), 1, carried);
  }

  #makeOnlyInLots({ arcs }: PeriodFlow, choice: FlowChoice): void {
    const { route, setup, quantity } = choice;
    const available = timeAvailable(this.#machine, this.#graph.period);
    const onlyWith = (kind: string, columns: number[]): void => {
      const terms: Term[] = [[quantity.column, quantity.unit], ...sumOf(columns, -quantity.most)];
      this.#builder.atMost(this.#tag(kind, route), terms, 0);
    };
    onlyWith("makeIfSetUp", [setup]);
    if (choice.continued !== undefined) onlyWith("makeInLots", lotColumns(choice));
    // Where time is what limits a lot, a part of a setup has only that part of the period, changeovers included.
    if (choice.required || this.#machine.routes[route].unitTime * quantity.most < available / 2) return;
    const around = this.#changeoverTime(arcs.filter(({ from, to }) => from === route || to === route));
    const terms: Term[] = [...this.#runningTime(choice), ...around, [setup, -available]];
    this.#builder.atMost(this.#tag("timeIfSetUp", route), terms, 0);
  }

  #minimumLot({ route, quantity, entries }: FlowChoice): void {
    const { minLot } = this.#machine.routes[route];
    if (minLot === 0 || entries.length === 0) return;
    const terms: Term[] = [[quantity.column, quantity.unit], ...sumOf(entries, -minLot)];
    this.#builder.atLeast(this.#tag("minimumLot", route), terms, 0);
  }

  #runningTime({ route, quantity, continued, entries }: FlowChoice): Term[] {
    const { unitTime, setupTime } = this.#machine.routes[route];
    const setups = setupTime > 0 ? sumOf([...present(continued), ...entries], setupTime) : [];
    return [[quantity.column, unitTime * quantity.unit], ...setups];
  }

  #changeoverTime(arcs: ArcColumn[]): Term[] {
    return arcs.map((arc) => [arc.column, changeoverOf(this.#machine, arc).time]);
  }

  #limitLots(choices: FlowChoice[]): void {
    const lots = sumOf(choices.flatMap(lotColumns));
    const tag = { kind: "lotsPerPeriod", ...this.#where };
    this.#builder.between(tag, Number(this.#mustStart()), lots, this.#machine.maxLots);
  }
}

/**
 * Adds a machine's walk through a period, with its quantities and its capacity, but not yet `connectWalk`.
 * `before` is the `end` of the period before; without it, the graph has one start.
 */
export function addPeriodFlow(
  builder: ModelBuilder,
  plant: Plant,
  graph: PeriodGraph,
  before?: Map<number, number>,
): PeriodFlow {
  return new PeriodWriter(builder, plant, withoutOrder(plant.machines[graph.machine], graph)).write(before);
}
