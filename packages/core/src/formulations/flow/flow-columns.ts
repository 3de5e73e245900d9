import type { Term } from "../../model/model-builder.ts";
import type { Arc, GraphNode, PeriodGraph } from "./period-graph.ts";
import type { Place, Quantity } from "./quantity.ts";

export interface ArcColumn extends Arc {
  /** How often the changeover is made. */
  column: number;
}

/** The columns of one product on one machine in one period. */
export interface ChoiceColumns {
  place: Place;
  quantity: Quantity;
  /** 1 if the machine is set up for the product at any point in the period. */
  setup: number;
  /** 1 if it is set up for it as the period starts. Absent where it cannot be. */
  carried?: number;
  /** 1 if a lot continues the carried setup. Absent where such a lot is free, or impossible. */
  continued?: number;
  /** Their sum is the number of new lots. */
  entries: number[];
  /** How many lots follow one of their own product. Absent unless there is a largest lot and those cost something. */
  repeats?: number;
}

export type FlowChoice = ChoiceColumns & GraphNode;

/** The columns of one machine's walk through one period. `start` and `end` are by route, or `CLEAN`. */
export interface PeriodFlow {
  graph: PeriodGraph;
  start: Map<number, number>;
  end: Map<number, number>;
  arcs: ArcColumn[];
  choices: FlowChoice[];
  /** The twins that the choices stand for. They have only a quantity of their own. */
  followers: ChoiceColumns[];
  /** The time of changeovers and setups, each whole, and the time of production. */
  changing: Term[];
  making: Term[];
  /** Where runs and changeovers cross periods. */
  span?: SpanColumns;
}

/** What one period hands to the next. */
export interface SpanColumns {
  /** Their sum is the time spent so far on the next lot's changeover. */
  begun: number[];
  /** By route: what the run under way lacks of its minimum, as the period starts and as it ends. */
  owedBefore: Map<number, number>;
  owedAfter: Map<number, number>;
}

/** Each route's columns. */
export function choicesOf({ choices, followers }: PeriodFlow): ChoiceColumns[] {
  return [...choices, ...followers];
}

export const present = (column: number | undefined): number[] => (column === undefined ? [] : [column]);

/** The columns whose sum is at least 1 when the choice has a lot. */
export function lotColumns({ continued, carried, entries }: ChoiceColumns): number[] {
  return [...present(continued ?? carried), ...entries];
}
