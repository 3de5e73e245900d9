// The rows that the nested lists of stages, crews and long runs become.
import type { Opening, Problem, Resource } from "@lotsmith/core";

export function billRecords({ products }: Problem): object[] {
  return products.flatMap(({ id, components = [] }) => components.map((part) => ({ ...part, parent: id })));
}

export function useRecords(resources: Resource[]): object[] {
  return resources.flatMap(({ id, uses }) => uses.map((use) => ({ ...use, id })));
}

/** A changeover that spends nothing ahead of its lot still says so, in a row without a period. */
export function frozenChangeoverRecords({ lots, changeovers = [] }: Opening): object[] {
  const ofLots = lots.map(({ machine, product, period, changeoverIn }) => ({
    machine,
    to: product,
    lotPeriod: period,
    changeoverIn,
  }));
  return [...ofLots, ...changeovers].flatMap(({ changeoverIn, ...changeover }) => {
    const rows = Object.entries(changeoverIn ?? {}).map(([period, time]) => ({
      ...changeover,
      period,
      time,
    }));
    return changeoverIn && rows.length === 0 ? [changeover] : rows;
  });
}
