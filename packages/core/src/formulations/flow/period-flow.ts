import { type ModelBuilder, sumOf, type Term } from "../../model/model-builder.ts";
import { sum } from "../../numbers.ts";
import { CLEAN, type Plant, isOpenIn, type PlantMachine, type PlantRoute } from "../../problem/plant.ts";
import { limitMachineTime, timeAvailable } from "../parts/machine-time.ts";
import { lotsToHold, paysForRepeats } from "../parts/repeats.ts";
import { twinsOf } from "../parts/twins.ts";
import { joinInAnyOrder, withoutOrder } from "./any-order.ts";
import {
  type ArcColumn,
  type ChoiceColumns,
  type FlowChoice,
  lotColumns,
  type PeriodFlow,
  present,
} from "./flow-columns.ts";
import { AHEAD, ANY, changeoverOf, type GraphNode, originOf, type PeriodGraph } from "./period-graph.ts";
import { addQuantity, type Place } from "./quantity.ts";
import { addSpanning, setupsKept } from "./spanning.ts";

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
    const mayRepeat =
      this.#machine.maxLots < Infinity && this.#machine.routes.some(({ maxLot }) => maxLot < Infinity);
    this.#countsLots = mayRepeat || mostLots > this.#machine.maxLots || this.#mustStart();
  }

  write(before: PeriodFlow | undefined): PeriodFlow {
    const graph = this.#graph;
    const known = { lower: 1, upper: 1 };
    const carried =
      before?.end ??
      new Map([[graph.starts[0], this.#builder.continuous({ kind: "start", ...this.#where }, known)]]);
    const end = new Map(graph.ends.map((route) => [route, this.#builder.binary(this.#tag("carry", route))]));
    const arcs = this.#addArcs();
    const { spans } = this.#machine;
    const start = spans && before ? setupsKept(this.#builder, this.#machine, before, arcs) : carried;
    const choices = graph.nodes.map((node) => this.#addChoice(node, start, arcs));
    const followers = choices.map((choice) => this.#addFollowers(choice));
    const making = this.#makingTime([...choices, ...followers.flat()]);
    const changing = [...choices.flatMap((choice) => this.#setupTime(choice)), ...this.#changeoverTime(arcs)];
    const flow = { graph, start, end, arcs, choices, followers: followers.flat(), making, changing };
    if (graph.isUnordered) joinInAnyOrder(this.#builder, flow);
    else if (start.has(CLEAN)) this.#conserveSetup(flow, CLEAN, []);
    for (const [k, choice] of choices.entries()) {
      if (graph.isUnordered) this.#enterAgainOnlyToStay(flow, choice);
      else this.#conserveSetup(flow, choice.route, choice.entries);
      this.#markSetup(flow, choice);
      for (const each of [choice, ...followers[k]]) this.#makeOnlyInLots(each);
      this.#shareTime(flow, choice, followers[k]);
      this.#largestLot(choice);
      if (!spans) this.#minimumLot(choice);
    }
    const ahead = spans ? addSpanning(this.#builder, this.#machine, flow, before?.span) : [];
    limitMachineTime(this.#builder, this.#plant, this.#where, [...making, ...changing, ...ahead]);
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
    return this.#graph.arcs.map((arc) => {
      const { from, to } = arc;
      const { cost, time } = changeoverOf(this.#machine, arc);
      // The tag is how a changeover's time is found again.
      const origin = from === ANY && time === 0 ? undefined : routes[originOf(this.#machine, arc)];
      const column = this.#builder.integer(
        { ...this.#tag("changeover", to), from: origin?.product, slot: from === AHEAD ? 0 : undefined },
        {
          cost: cost + routes[to].setupCost,
          upper: Math.min(nodes.get(to)!.mostEntries, nodes.get(from)?.mostExits ?? 1),
        },
      );
      return { ...arc, column };
    });
  }

  #addChoice(node: GraphNode, start: Map<number, number>, arcs: ArcColumn[]): FlowChoice {
    const { route, mostEntries, required } = node;
    const { routes, spans } = this.#machine;
    const { product, minLot, maxLot, setupTime, setupCost } = routes[route];
    const place = { ...this.#where, product };
    const carried = start.get(route);
    const paysToContinue =
      carried !== undefined && (spans || this.#countsLots || setupTime > 0 || setupCost > 0);
    const quantity = addQuantity(this.#builder, this.#plant, place, {
      forced: minLot * (mostEntries + Number(spans)),
    });
    const mostRepeats =
      paysForRepeats(this.#machine, routes[route]) && quantity.most > maxLot
        ? lotsToHold(quantity.most, maxLot) - 1
        : 0;
    return {
      ...node,
      place,
      quantity,
      setup: this.#builder.binary({ kind: "setup", ...place }, { lower: Number(required) }),
      carried,
      continued: paysToContinue
        ? this.#builder.binary(
            { kind: "continue", ...place },
            { cost: setupCost, upper: Number(isOpenIn(routes[route], place.period)) },
          )
        : undefined,
      entries: arcs.filter((arc) => arc.to === route).map((arc) => arc.column),
      repeats:
        mostRepeats > 0
          ? this.#builder.integer({ kind: "repeats", ...place }, { cost: setupCost, upper: mostRepeats })
          : undefined,
    };
  }

  #addFollowers({ route, setup, carried, continued, entries }: FlowChoice): ChoiceColumns[] {
    return (this.#graph.joinsTwins ? twinsOf(this.#machine).followersOf[route] : []).map((twin) => {
      const place = { ...this.#where, product: this.#machine.routes[twin].product };
      const quantity = addQuantity(this.#builder, this.#plant, place, { forced: 0 });
      return { place, quantity, setup, carried, continued, entries };
    });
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

  #makeOnlyInLots(choice: ChoiceColumns): void {
    const { place, setup, quantity } = choice;
    const onlyWith = (kind: string, columns: number[]): void => {
      const terms: Term[] = [[quantity.column, quantity.unit], ...sumOf(columns, -quantity.most)];
      this.#builder.atMost({ kind, ...place }, terms, 0);
    };
    onlyWith("makeIfSetUp", [setup]);
    if (choice.continued !== undefined) onlyWith("makeInLots", lotColumns(choice));
  }

  /** Where time is what limits a lot, a part of a setup has only that part of the period, changeovers included. */
  #shareTime({ arcs }: PeriodFlow, choice: FlowChoice, followers: ChoiceColumns[]): void {
    const { route, setup, required } = choice;
    const made = [choice, ...followers];
    const available = timeAvailable(this.#machine, this.#graph.period);
    const longest = sum(made.map((each) => this.#routeOf(each).unitTime * each.quantity.most));
    if (required || longest < available / 2) return;
    const around = arcs.filter(({ from, to }) => from === route || (to === route && from !== AHEAD));
    const taken = [...this.#makingTime(made), ...this.#setupTime(choice), ...this.#changeoverTime(around)];
    this.#builder.atMost(this.#tag("timeIfSetUp", route), [...taken, [setup, -available]], 0);
  }

  #largestLot(choice: FlowChoice): void {
    const { route, quantity, repeats } = choice;
    if (repeats === undefined) return;
    const { maxLot } = this.#routeOf(choice);
    const lots = lotColumns(choice);
    this.#builder.atMost(
      this.#tag("largestLot", route),
      [[quantity.column, quantity.unit], ...sumOf([repeats, ...lots], -maxLot)],
      0,
    );
    this.#builder.atMost(
      this.#tag("repeatIfLot", route),
      [[repeats, 1], ...sumOf(lots, 1 - lotsToHold(quantity.most, maxLot))],
      0,
    );
  }

  #minimumLot({ route, quantity, entries }: FlowChoice): void {
    const { minLot } = this.#machine.routes[route];
    if (minLot === 0 || entries.length === 0) return;
    const terms: Term[] = [[quantity.column, quantity.unit], ...sumOf(entries, -minLot)];
    this.#builder.atLeast(this.#tag("minimumLot", route), terms, 0);
  }

  #routeOf({ place }: ChoiceColumns): PlantRoute {
    return this.#machine.routes[this.#machine.routeOf[place.product]];
  }

  #makingTime(choices: ChoiceColumns[]): Term[] {
    return choices.map((choice) => [
      choice.quantity.column,
      this.#routeOf(choice).unitTime * choice.quantity.unit,
    ]);
  }

  #setupTime(choice: FlowChoice): Term[] {
    const { setupTime } = this.#routeOf(choice);
    return setupTime > 0
      ? sumOf([...present(choice.continued), ...choice.entries, ...present(choice.repeats)], setupTime)
      : [];
  }

  #changeoverTime(arcs: ArcColumn[]): Term[] {
    return arcs.map((arc) => [arc.column, changeoverOf(this.#machine, arc).time]);
  }

  #limitLots(choices: FlowChoice[]): void {
    const lots = sumOf(choices.flatMap((choice) => [...lotColumns(choice), ...present(choice.repeats)]));
    const tag = { kind: "lotsPerPeriod", ...this.#where };
    this.#builder.between(tag, Number(this.#mustStart()), lots, this.#machine.maxLots);
  }
}

/**
 * Adds a machine's walk through a period, with its quantities and its capacity, but not yet `connectWalk`.
 * `before` is the period before; without it, the graph has one start.
 */
export function addPeriodFlow(
  builder: ModelBuilder,
  plant: Plant,
  graph: PeriodGraph,
  before?: PeriodFlow,
): PeriodFlow {
  return new PeriodWriter(builder, plant, withoutOrder(plant.machines[graph.machine], graph)).write(before);
}
