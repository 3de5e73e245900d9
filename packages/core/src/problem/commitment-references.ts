import { quoted } from "../validation/near-name.ts";
import type { Path } from "../validation/schema-issues.ts";
import type { Lot } from "./problem.ts";
import type { ReferenceCheck } from "./reference-check.ts";

function checkLot(check: ReferenceCheck, lot: Lot, path: Path): void {
  const m = check.find("machine", lot.machine, [...path, "machine"]);
  if (m !== undefined) check.madeOn(m, lot.product, [...path, "product"]);
}

export function checkPinnedLots(check: ReferenceCheck): void {
  const places = new Set<string>();
  check.problem.pinnedLots?.forEach((lot, k) => {
    checkLot(check, lot, ["pinnedLots", k]);
    check.periodFromStart(lot.period, ["pinnedLots", k, "period"]);
    const place = JSON.stringify([lot.machine, lot.period, lot.product]);
    if (places.has(place)) check.fail(["pinnedLots", k], "this machine, period and product are pinned twice");
    places.add(place);
  });
}

export function checkFrozen(check: ReferenceCheck): void {
  const { frozen } = check.problem;
  if (!frozen) return;
  const last = check.periodFromStart(frozen.through, ["frozen", "through"]) ?? Infinity;
  if (last < Infinity && last >= check.known.period.size - 1)
    check.fail(["frozen", "through"], "leaves no period to plan");
  const within = (period: string, path: Path): void => {
    if ((check.periodFromStart(period, path) ?? 0) <= last) return;
    check.fail(path, `${quoted(period)} is after the frozen periods`);
  };
  const spentWithin = (changeoverIn: Lot["changeoverIn"] = {}, path: Path): void =>
    Object.keys(changeoverIn).forEach((period) => within(period, [...path, "changeoverIn", period]));
  frozen.lostSales?.forEach(({ product, period }, k) => {
    check.find("product", product, ["frozen", "lostSales", k, "product"]);
    within(period, ["frozen", "lostSales", k, "period"]);
  });
  check.unique(frozen.changeovers?.map(({ machine }) => machine) ?? [], (k) => [
    "frozen",
    "changeovers",
    k,
    "machine",
  ]);
  frozen.changeovers?.forEach(({ machine, to, changeoverIn }, k) => {
    const path = ["frozen", "changeovers", k];
    spentWithin(changeoverIn, path);
    const m = check.find("machine", machine, [...path, "machine"]);
    if (m === undefined) return;
    check.madeOn(m, to, [...path, "to"]);
    if (!check.problem.machines[m].spanPeriods)
      check.fail(path, `machine ${quoted(machine)} needs spanPeriods for this`);
  });
  frozen.lots.forEach((lot, k) => {
    spentWithin(lot.changeoverIn, ["frozen", "lots", k]);
    checkLot(check, lot, ["frozen", "lots", k]);
    within(lot.period, ["frozen", "lots", k, "period"]);
  });
  frozen.deliveries?.forEach((delivery, k) => {
    check.find("order", delivery.order, ["frozen", "deliveries", k, "order"]);
    within(delivery.period, ["frozen", "deliveries", k, "period"]);
  });
}
