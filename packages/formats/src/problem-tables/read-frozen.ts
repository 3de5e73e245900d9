import type { ChangeoverUnderWay, LostSale, Lot, Order, Problem } from "@lotsmith/core";
import type { TableRow } from "../tables/table-row.ts";
import { SETTING } from "./layout.ts";
import type { ListTables } from "./list-tables.ts";
import type { Names } from "./names.ts";
import type { Periods, Spot } from "./periods.ts";
import type { PlantDraft } from "./plant-draft.ts";
import { readDeliveries, readLots } from "./read-orders.ts";
import { FROZEN_CHANGEOVER, LOST_SALE } from "./whole-plant-layout.ts";

function readLostSales(draft: PlantDraft, rows: TableRow[], periods: Periods): LostSale[] {
  return rows.flatMap((row) => {
    const product = draft.productNames.in(row, LOST_SALE.product)?.id;
    const [period, quantity] = [
      periods.nameIn(row, LOST_SALE.period),
      row.requiredAmount(LOST_SALE.quantity),
    ];
    return product && period ? [draft.origins.noteRow({ product, period, quantity }, row, LOST_SALE)] : [];
  });
}

/** Gives frozen lots the time that their changeovers spend ahead of them, and returns those for later lots. */
function readChangeovers(
  draft: PlantDraft,
  rows: TableRow[],
  periods: Periods,
  lots: Lot[],
): ChangeoverUnderWay[] {
  const columns = FROZEN_CHANGEOVER;
  const underWay: ChangeoverUnderWay[] = [];
  const ownerOf = (row: TableRow, machine: string, to: string): Lot | ChangeoverUnderWay | undefined => {
    if (row.cell(columns.lotPeriod) === undefined) {
      const earlier = underWay.find((begun) => begun.machine === machine && begun.to === to);
      return (
        earlier ??
        underWay[underWay.push(draft.origins.noteRow({ machine, to, changeoverIn: {} }, row, columns)) - 1]
      );
    }
    const spot = periods.locate(row, columns.lotPeriod);
    const isIts = (lot: Lot): boolean =>
      lot.machine === machine &&
      lot.product === to &&
      (periods.find(lot.period, row.sheet) as Spot).t === spot!.t;
    return (
      spot && (lots.find(isIts) ?? row.fail(columns.lotPeriod, "Frozen lots has no such lot in this period"))
    );
  };
  for (const row of rows) {
    const [machine, to] = [
      draft.machineNames.in(row, columns.machine),
      draft.productNames.in(row, columns.to),
    ];
    const owner = machine && to && ownerOf(row, machine.id, to.id);
    if (!owner) continue;
    const isBare = row.cell(columns.period) === undefined && row.cell(columns.time) === undefined;
    const period = isBare ? undefined : periods.nameIn(row, columns.period);
    const earlier = owner.changeoverIn ?? {};
    if (period !== undefined && Object.hasOwn(earlier, period))
      row.fail(columns.period, "is listed twice for this changeover");
    const spent = { ...earlier, ...(period !== undefined && { [period]: row.requiredAmount(columns.time) }) };
    owner.changeoverIn = draft.origins.note(spent, () => row.place(columns.period));
  }
  return underWay;
}

export function readFrozen(
  draft: PlantDraft,
  lists: ListTables,
  periods: Periods,
  orders: Names<Order>,
): Problem["frozen"] {
  const row = lists.settings.through;
  const lots = readLots(draft, lists.rows("Frozen lots"), periods);
  const deliveries = readDeliveries(draft, lists.rows("Frozen deliveries"), periods, orders);
  const lostSales = readLostSales(draft, lists.rows("Frozen lost sales"), periods);
  const changeovers = readChangeovers(draft, lists.rows("Frozen changeovers"), periods, lots);
  if (!row && [lots, deliveries, lostSales, changeovers].some(({ length }) => length > 0))
    draft.reading.fail(
      "",
      "frozen lots and deliveries need the setting Frozen through, the last frozen period",
    );
  const through = row && periods.nameIn(row, SETTING.value);
  if (!through) return undefined;
  const frozen = {
    through,
    lots,
    ...(lists.tables["Frozen deliveries"] && { deliveries }),
    ...(lists.tables["Frozen lost sales"] && { lostSales }),
    ...(changeovers.length > 0 && { changeovers }),
  };
  return draft.origins.noteRow(frozen, row, { through: SETTING.value });
}
