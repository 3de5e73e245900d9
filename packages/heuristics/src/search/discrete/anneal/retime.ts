import { CLEAN, type LotRules } from "@lotsmith/core";
import type { LotSequence } from "./lot-sequence.ts";
import type { StockLedger } from "./stock-ledger.ts";

/**
 * The number of empty periods nearest to `wanted` in which a changeover fits. With `idle: reset` some numbers are
 * too many for a direct changeover and too few to go through idle: `closeUp` picks the side.
 */
function fittingGap(rules: LotRules, from: number, to: number, wanted: number, closeUp: boolean): number {
  const { carryover, changeoverTime: time, changeoverCost: cost, routes } = rules.machine;
  if (from === CLEAN || !carryover) return Math.max(0, wanted);
  const direct = time[from][to];
  if (!rules.resets) return Math.max(direct, wanted);
  const idle = routes.length;
  const throughIdle = time[from][idle] + time[idle][to] + 1;
  if (cost[from][to] === Infinity) return Math.max(throughIdle, wanted);
  if (wanted <= direct || cost[from][idle] + cost[idle][to] === Infinity) return direct;
  return closeUp && wanted < throughIdle ? direct : Math.max(throughIdle, wanted);
}

/**
 * Makes room in an edited draft by pushing lots earlier. Given a ledger, it also lets each lot that it meets slip
 * as late as stock allows. False if a lot falls off the start.
 */
export function retimeBackwards(sequence: LotSequence, closeUp: boolean, ledger?: StockLedger): boolean {
  const { rules, draft, firstChanged } = sequence;
  for (let k = sequence.endOfChanges - 1; k >= 0; k--) {
    const route = draft.route[k];
    const isLast = k === draft.count - 1;
    const limit = isLast ? rules.periods - 1 : draft.period[k + 1] - 1;
    let period = draft.period[k];
    if (ledger && period >= 0 && period < limit) {
      const { product, perPeriod } = rules.machine.routes[route];
      const latest = isLast ? limit : limit - fittingGap(rules, route, draft.route[k + 1], 0, true);
      period = ledger.delay(product, perPeriod[period], period, latest);
    }
    period = isLast
      ? Math.min(period, limit)
      : limit - fittingGap(rules, route, draft.route[k + 1], limit - period, closeUp);
    if (period !== draft.period[k]) while (period >= 0 && !sequence.isProductive(route, period)) period--;
    if (period < 0) return false;
    if (period !== draft.period[k]) sequence.set(k, route, period);
    else if (k < firstChanged) break;
  }
  return true;
}

/** Makes room in an edited draft by pushing lots later, and drops those that fall off the end. */
export function retimeForwards(sequence: LotSequence, closeUp: boolean): void {
  const { rules, draft, endOfChanges } = sequence;
  for (let k = sequence.firstChanged; k < draft.count; k++) {
    const route = draft.route[k];
    const from = k > 0 ? draft.route[k - 1] : rules.machine.initialRoute;
    const earliest = 1 + (k > 0 ? draft.period[k - 1] : rules.lastBusy);
    let period = Math.max(0, earliest + fittingGap(rules, from, route, draft.period[k] - earliest, closeUp));
    if (period !== draft.period[k])
      while (period < rules.periods && !sequence.isProductive(route, period)) period++;
    if (period >= rules.periods) return sequence.splice(k, draft.count - k, 0);
    if (period !== draft.period[k]) sequence.set(k, route, period);
    else if (k >= endOfChanges) return;
  }
}
