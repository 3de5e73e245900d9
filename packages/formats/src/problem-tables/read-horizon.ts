import { type Calendar, periodIds, type Problem } from "@lotsmith/core";
import type { TableRow } from "../tables/table-row.ts";
import type { ProblemSheets } from "./find-tables.ts";
import { inferLength, inferPeriods, type PeriodListing, refuseTooManyPeriods } from "./infer-periods.ts";
import { CALENDAR, PERIOD, PERIOD_TABLES, type PeriodTableName, SETTING } from "./layout.ts";
import type { ListTables } from "./list-tables.ts";
import { followsHorizon, PeriodTable } from "./period-table.ts";
import { Periods } from "./periods.ts";
import type { PlantDraft } from "./plant-draft.ts";
import { readCalendar } from "./read-calendar.ts";
import { orderWindows } from "./read-orders.ts";

function statedPeriods(
  draft: PlantDraft,
  lists: ListTables,
  calendar?: Calendar,
  calendarRow?: TableRow,
): Problem["periods"] | undefined {
  const rows = lists.rows("Periods").filter((row) => row.requiredName(PERIOD.id) !== undefined);
  const dates = calendar && new Periods(draft.reading, [calendar.start], calendar);
  const ids = draft.origins.note(
    rows.map((row) => dates?.nameIn(row, PERIOD.id) ?? row.name(PERIOD.id)!),
    (t) => rows[Number(t)]?.place(PERIOD.id) ?? "",
  );
  const [countRow, column] =
    calendarRow?.cell(CALENDAR.periods) === undefined
      ? [lists.settings.periods, SETTING.value]
      : [calendarRow, CALENDAR.periods];
  const [count, place = ""] = [countRow?.amount(column), countRow?.place(column)];
  refuseTooManyPeriods(draft.reading, count ?? ids.length, place);
  if (count === undefined) return ids.length > 0 ? ids : undefined;
  if (!Number.isInteger(count) || count < 1) draft.reading.stop(place, "must be a whole number of periods");
  if (ids.length > 0 && ids.length !== count)
    draft.reading.stop(place, `the Periods table lists ${ids.length}`);
  const counted = periodIds({ periods: count, calendar });
  return ids.every((id, t) => id === counted[t]) ? count : ids;
}

/** Revenues count only where they head columns, and no other table does. */
async function listingsOf(
  tables: PeriodTable[],
  lists: ListTables,
  calendar: Calendar | undefined,
): Promise<PeriodListing[]> {
  const listings: PeriodListing[] = [];
  for (const table of tables) {
    // Only the first header that lists periods counts, so the others need not pass for one.
    if (!calendar && listings.some(({ isHeader, sequences }) => isHeader && sequences[0].length > 0)) break;
    const listing = await table.listing();
    if (
      table.name !== "Revenue" ||
      listings.every(({ sequences }) => sequences.every((names) => names.length === 0))
    )
      listings.push({ ...listing, isHeader: listing.isHeader && table.name !== "Revenue" });
  }
  const { Orders } = lists.tables;
  return Orders ? [...listings, orderWindows(Orders.sheet, lists.rows("Orders"))] : listings;
}

/**
 * The periods as the problem is to state them, and as other tables refer to them. The tables of values by period are
 * opened into `tables` on the way, as they may be what names the periods.
 */
export async function readHorizon(
  draft: PlantDraft,
  lists: ListTables,
  sheets: ProblemSheets,
  tables: PeriodTable[],
): Promise<[Problem["periods"], Periods]> {
  const { reading } = draft;
  const [calendar, calendarRow] = lists.tables.Calendar ? readCalendar(draft, lists.tables.Calendar) : [];
  reading.isDated = calendar !== undefined;
  const withNames = (periods: Problem["periods"]): [Problem["periods"], Periods] => [
    periods,
    new Periods(reading, periodIds({ periods, calendar }), calendar),
  ];
  const horizon = statedPeriods(draft, lists, calendar, calendarRow);
  const stated = horizon ? withNames(horizon) : undefined;
  for (const name of (Object.keys(PERIOD_TABLES) as PeriodTableName[]).filter(
    (each) => !followsHorizon(each),
  ))
    for (const sheet of [sheets[name] ?? []].flat())
      tables.push(await PeriodTable.open(draft, sheet, name, stated?.[1]));
  if (stated) return stated;
  const listings = await listingsOf(tables, lists, calendar);
  return withNames(
    calendar
      ? inferLength(reading, calendar, listings, calendarRow!.place())
      : inferPeriods(reading, listings),
  );
}
