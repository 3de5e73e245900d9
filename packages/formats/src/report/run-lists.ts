import { counted, formatNumber } from "@lotsmith/core";
import { activitiesOf, type Activity, describeChangeover } from "../review/activities.ts";
import { describeHorizon, localText, spanOf } from "../review/dates.ts";
import { named, type Review } from "../review/review.ts";
import { type Content, dataTable, type Html, leftOut, markup, panel } from "./html.ts";

/** Shared among the machines. The floor needs the first weeks, and the workbook has the rest. */
const MOST_ROWS = 10_000;
const LEAST_ROWS_EACH = 50;
/** Up to this many lots, the lists are open from the start. */
const MOST_LOTS_OPEN = 60;

function rowOf(review: Review, m: number, activity: Activity): Content[] {
  const { timeline, periods } = review;
  const times = timeline
    ? spanOf(review, m, activity).map((instant) => localText(timeline, instant))
    : [activity.start, activity.end].map(formatNumber);
  const work =
    activity.kind === "Lot"
      ? [markup`<b>${activity.product}</b>`, formatNumber(activity.quantity)]
      : [`Change over: ${describeChangeover(review, activity)}`, ""];
  return [periods[activity.period], ...times, ...work, ""];
}

function runList(review: Review, m: number): Html {
  const { problem, grid, lots } = review;
  const activities = activitiesOf(review, m);
  const rows = activities
    .slice(0, Math.max(LEAST_ROWS_EACH, MOST_ROWS / grid.length))
    .map((activity) => rowOf(review, m, activity));
  const facts = [counted(grid[m].flat().length, "lot"), problem.name, describeHorizon(review)].filter(
    Boolean,
  );
  return markup`<details class="run-list"${lots.length <= MOST_LOTS_OPEN && " open"}>
    <summary><b>${named("Machine", problem.machines[m].id)}</b> <span>${facts.join(" · ")}</span>
      <button class="on-screen" type="button">Print</button></summary>
    ${dataTable(["Period", "Starts", "Ends", "Work", "#Quantity", "Done"], rows)}
    ${leftOut(activities.length, rows.length, "lines")}</details>`;
}

/** What each machine does, in order, to hand to the floor. */
export function runListPanel(review: Review): Html {
  return panel(
    "runs",
    "Run lists",
    markup`<button class="on-screen" type="button">Print all, each on its own page</button>`,
    review.grid.map((_, m) => runList(review, m)),
  );
}
