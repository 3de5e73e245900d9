import { formatNumber, type Load, range, sum } from "@lotsmith/core";
import { formatLoad, isFull, named, type Review, timeUsed, utilisation } from "../review/review.ts";
import { type Html, key, markup, panel, tip } from "./html.ts";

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
  if (load.overtime > 0) return "over";
  const share = utilisation([load]);
  if (share === undefined) return "closed";
  if (isFull(load)) return "full";
  return share >= 0.8 ? "busy" : share >= 0.4 ? "light" : "slack";
}

function loadCell(title: string, load: Load): Html {
  const parts = {
    Production: load.production,
    Setup: load.setup,
    Changeovers: load.changeover,
    Overtime: load.overtime,
  };
  const hover = tip(
    title,
    `Used ${formatNumber(timeUsed(load))} of ${formatNumber(load.capacity)}`,
    ...Object.entries(parts).map(([name, time]) => time > 0 && `${name} ${formatNumber(time)}`),
  );
  return markup`<td class="${lookOf(load)}" ${hover}>${formatLoad([load]).replace("%", "")}</td>`;
}

export function loadPanel({ problem, periods, load, discrete }: Review): Html {
  // One discrete period is either full or empty, so several make a column.
  const size = Math.max(
    Math.ceil(periods.length / MOST_COLUMNS),
    discrete ? Math.ceil(periods.length / 10) : 1,
  );
  const starts = range(Math.ceil(periods.length / size)).map((k) => k * size);
  const names = starts.map((t) => [...new Set([periods[t], periods.slice(t, t + size).at(-1)])].join("–"));
  const rows = problem.machines.map(({ id }, m) => {
    const cells = starts.map((t, k) =>
      loadCell(`${id}, period ${names[k]}`, totalOf(load[m].slice(t, t + size))),
    );
    const { changeover, overtime } = totalOf(load[m]);
    const totals = [
      formatLoad(load[m]),
      ...[changeover, overtime].map((time) => formatNumber(Number(time.toFixed(1)))),
    ];
    return markup`<tr><th>${named("Machine", id)}</th>${cells}${totals.map((total) => markup`<td class="figure">${total}</td>`)}</tr>`;
  });
  const isCrowded = sum(names.map((name) => name.length + 2)) > 150;
  const heads = ["All", "Changeover time", "Overtime"].map(
    (title) => markup`<th class="figure">${title}</th>`,
  );
  return panel(
    "load",
    "Load by machine",
    [
      markup`<span>Percent of capacity.</span>`,
      key("light", "40 or more"),
      key("busy", "80 or more"),
      key("full", "Full"),
      key("over", "Overtime"),
    ],
    markup`<div class="scroll"><table class="load${isCrowded && " crowded"}">
      <thead><tr><th></th>${names.map((name) => markup`<th style="width:${80 / names.length}%"><span>${name}</span></th>`)}${heads}</tr></thead>
      <tbody>${rows}</tbody></table></div>`,
  );
}
