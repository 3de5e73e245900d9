import { formatNumber, type Load, range, sum } from "@lotsmith/core";
import { formatLoad, isFull, named, type Review, timeUsed, utilisation } from "../review/review.ts";
import { resourceLoads } from "../review/service.ts";
import { type Content, type Html, key, markup, panel, tip } from "./html.ts";

const MOST_COLUMNS = 32;

function totalOf(loads: Load[]): Load {
  const total = (field: keyof Load): number => sum(loads.map((load) => load[field]));
  return {
    capacity: total("capacity"),
    production: total("production"),
    setup: total("setup"),
    changeover: total("changeover"),
    overtime: total("overtime"),
  };
}

function lookOf(load: Load): string {
  if (load.overtime > 0 || timeUsed(load) > (1 + 1e-5) * load.capacity + 1e-5) return "over";
  const share = utilisation([load]);
  if (share === undefined) return "closed";
  if (isFull(load)) return "full";
  return share >= 0.8 ? "busy" : share >= 0.4 ? "light" : "slack";
}

function loadCell(title: string, load: Load, isMachine: boolean): Html {
  const parts = {
    Production: load.production,
    Setup: load.setup,
    Changeovers: load.changeover,
    Overtime: load.overtime,
  };
  const hover = tip(
    title,
    `Used ${formatNumber(timeUsed(load))} of ${formatNumber(load.capacity)}`,
    ...Object.entries(parts).map(([name, time]) => isMachine && time > 0 && `${name} ${formatNumber(time)}`),
  );
  return markup`<td class="${lookOf(load)}" ${hover}>${formatLoad([load]).replace("%", "")}</td>`;
}

/** A row for each machine or resource, which ends with the `totals` of its time. */
function loadGrid(
  { periods, discrete }: Review,
  kind: "Machine" | "Resource",
  owners: { id: string; load: Load[] }[],
  totals: Record<string, keyof Load>,
): Html {
  // One discrete period is either full or empty, so several make a column.
  const size = Math.max(
    Math.ceil(periods.length / MOST_COLUMNS),
    discrete ? Math.ceil(periods.length / 10) : 1,
  );
  const starts = range(Math.ceil(periods.length / size)).map((k) => k * size);
  const names = starts.map((t) => [...new Set([periods[t], periods.slice(t, t + size).at(-1)])].join("–"));
  const rows = owners.map(({ id, load }) => {
    const cells = starts.map((t, k) =>
      loadCell(`${id}, period ${names[k]}`, totalOf(load.slice(t, t + size)), kind === "Machine"),
    );
    const whole = totalOf(load);
    const figures = [
      formatLoad(load),
      ...Object.values(totals).map((field) => formatNumber(Number(whole[field].toFixed(1)))),
    ];
    return markup`<tr><th>${named(kind, id)}</th>${cells}${figures.map((figure) => markup`<td class="figure">${figure}</td>`)}</tr>`;
  });
  const isCrowded = sum(names.map((name) => name.length + 2)) > 150;
  const heads = ["All", ...Object.keys(totals)].map((title) => markup`<th class="figure">${title}</th>`);
  return markup`<div class="scroll"><table class="load${isCrowded && " crowded"}">
      <thead><tr><th></th>${names.map((name) => markup`<th style="width:${80 / names.length}%"><span>${name}</span></th>`)}${heads}</tr></thead>
      <tbody>${rows}</tbody></table></div>`;
}

const KEYS = [
  markup`<span>Percent of capacity.</span>`,
  key("light", "40 or more"),
  key("busy", "80 or more"),
  key("full", "Full"),
];

export function loadPanel(review: Review): Html {
  const machines = review.problem.machines.map(({ id }, m) => ({ id, load: review.load[m] }));
  const grid = loadGrid(review, "Machine", machines, {
    "Changeover time": "changeover",
    Overtime: "overtime",
  });
  return panel("load", "Load by machine", [KEYS, key("over", "Overtime")], grid);
}

export function resourcePanel(review: Review): Content {
  const resources = resourceLoads(review);
  if (resources.length === 0) return false;
  const grid = loadGrid(review, "Resource", resources, { "Time used": "production", Capacity: "capacity" });
  const hint = markup`<span>A changeover counts whole in the period of its lot.</span>`;
  return panel("resources", "Load by resource", [hint, KEYS], grid);
}
