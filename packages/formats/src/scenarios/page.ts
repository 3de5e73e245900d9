import { counted, type ScenarioResult } from "@lotsmith/core";
import { type Content, type Html, key, leftOut, markup, panel } from "../report/html.ts";
import { STYLE } from "../report/style.ts";
import {
  ABOUT_PROOFS,
  changeOf,
  costMeasures,
  machineMeasures,
  type Measure,
  proofOf,
  remarksOn,
  serviceMeasures,
  shareOf,
  shown,
  signed,
  signedShare,
  totalOf,
} from "./measures.ts";

type Results = readonly ScenarioResult[];

const MOST_MACHINES = 60;

const OWN_STYLE = `
.sweep :is(th, td) { padding: 6px 10px; border-bottom: 1px solid var(--line); vertical-align: top }
.sweep tbody th { min-width: 150px; max-width: 340px; overflow-wrap: anywhere }
.sweep tbody tr:first-child { background: #f3f5f8 }
.sweep small { display: block; color: var(--quiet); font-size: 11px; font-weight: 400 }
.sweep .worse { color: var(--red) }
.sweep .better { color: var(--green) }
.sweep .proof { white-space: nowrap }
.sweep .plot { width: 34%; min-width: 180px }
.plot div { position: relative; height: 20px }
.plot i { position: absolute }
.plot .zero { top: -6px; bottom: -6px; border-left: 1px solid #8792a2 }
.plot .bar { top: 3px; bottom: 3px; border-radius: 2px }
.plot .range { top: 9px; height: 2px; min-width: 2px }
.up { background: #e9a79e }
.down { background: #94cdb2 }
.range { background: var(--ink) }
.key i.range { width: 16px; height: 2px; border-radius: 0 }
`;

/** The class that colours a change as good or bad news. */
const toneOf = ({ sense }: Measure, change = 0): string =>
  sense * change > 0 ? "better" : sense * change < 0 ? "worse" : "";

function table(header: Content, rows: Content[]): Html {
  return markup`<div class="scroll"><table class="sweep"><thead><tr><th>Scenario</th>${header}</tr></thead>
    <tbody>${rows.map((row) => markup`<tr>${row}</tr>`)}</tbody></table></div>`;
}

/** For each scenario a bar from the base, and a line over the range that the bounds leave open. */
function plotter(results: Results, sign: number): (result: ScenarioResult) => Content {
  const amounts = results.map(({ difference }) => sign * (difference?.amount ?? 0));
  const [least, most] = [Math.min(0, ...amounts), Math.max(0, ...amounts)];
  // The bars set the scale: a weak bound runs off the edge, and does not shrink them to nothing.
  const margin = 0.12 * (most - least) || 1;
  const at = (amount: number): number =>
    Math.max(0, Math.min(100, (100 * (amount - least + margin)) / (most - least + 2 * margin)));
  const stretch = (look: string, a: number, b: number): Html =>
    markup`<i class="${look}" style="left:${at(Math.min(a, b))}%;width:${Math.abs(at(a) - at(b))}%"></i>`;
  return ({ difference }) => [
    typeof difference?.amount === "number" && [
      stretch(difference.amount > 0 ? "bar up" : "bar down", 0, sign * difference.amount),
      stretch("range", sign * (difference.least ?? -Infinity), sign * (difference.most ?? Infinity)),
    ],
    markup`<i class="zero" style="left:${at(0)}%"></i>`,
  ];
}

function totalsPanel(results: Results): Html {
  const [[base], total] = [results, totalOf(results)];
  const plot = plotter(results, total.sign);
  const rows = results.map((result) => {
    const [change, proved] = [changeOf(total, result, base), result.difference?.proved];
    return markup`<th>${result.name}${result.changes.map((text) => markup`<small>${text}</small>`)}</th>
      <td class="figure">${shown(total, total.of(result))}</td>
      <td class="figure ${toneOf(total, change)}">${change !== undefined && (signed(total, change) || "0")}<small>${signedShare(shareOf(result, base, total.sign))}</small></td>
      <td class="plot"><div>${plot(result)}</div></td>
      <td class="proof ${result.plan.status === "infeasible" ? "worse" : (proved ?? "")}">${proofOf(result)}</td>`;
  });
  const header = markup`<th class="figure">${total.title}</th><th class="figure">Difference</th><th></th><th>The bounds prove</th>`;
  const legend = [
    key("down", "Better than the base"),
    key("up", "Worse"),
    key("range", "Where the true difference lies"),
  ];
  return panel("totals", `${total.title} against the base`, legend, [
    table(header, rows),
    markup`<p class="quiet">${ABOUT_PROOFS}</p>`,
  ]);
}

function measuresPanel(
  id: string,
  title: string,
  results: Results,
  measures: Measure[],
  after?: Content,
): Content {
  const cell = (each: Measure, result: ScenarioResult): Html => {
    const change = changeOf(each, result, results[0]);
    return markup`<td class="figure">${shown(each, each.of(result))}<small class="${toneOf(each, change)}">${signed(each, change)}</small></td>`;
  };
  const header = measures.map((each) => markup`<th class="figure">${each.title}</th>`);
  const rows = results.map(
    (result) => markup`<th>${result.name}</th>${measures.map((each) => cell(each, result))}`,
  );
  return (
    measures.length > 0 &&
    panel(id, title, "Under each figure, its difference from the base.", [table(header, rows), after])
  );
}

function tiles(results: Results): Html {
  const [[base, ...scenarios], total] = [results, totalOf(results)];
  const tile = (label: string, figure: string, detail: string): Html =>
    markup`<div><dt>${label}</dt><dd><strong>${figure}</strong>${detail}</dd></div>`;
  const ranked = scenarios
    .filter(({ figures }) => figures)
    .toSorted((a, b) => a.plan.objective! - b.plan.objective!);
  const extreme = (label: string, result: ScenarioResult): Html =>
    tile(
      label,
      base.figures ? signed(total, changeOf(total, result, base)) || "0" : shown(total, total.of(result)),
      result.name,
    );
  const proved = scenarios.filter(({ difference }) => difference?.proved).length;
  return markup`<dl class="tiles">${[
    tile(`${total.title} of the base`, shown(total, total.of(base)), proofOf(base)),
    ranked.length > 1 && [
      extreme("Best scenario", ranked[0]),
      extreme("Worst scenario with a plan", ranked.at(-1)!),
    ],
    tile(
      "Proved by the bounds",
      `${proved} of ${scenarios.length}`,
      proved < scenarios.length ? "More time may prove more" : "",
    ),
  ]}</dl>`;
}

function notesPanel(results: Results): Content {
  const items = results.flatMap((result) =>
    remarksOn(result).map((remark) => markup`<li><b>${result.name}</b>: ${remark}</li>`),
  );
  return items.length > 0 && panel("notes", "Notes", "", markup`<ul>${items}</ul>`);
}

/** The comparison as one page that needs nothing else, and runs nothing. The first result is the base. */
export function comparisonPage(results: Results): string {
  const title = `${results[0].problem.name || "Production plan"}: what if`;
  const machines = machineMeasures(results);
  const unfinished = results.filter(({ isFinished }) => !isFinished).length;
  const body = markup`<main><header class="title"><div><h1>${title}</h1><p>${counted(results.length - 1, "scenario")} against the base</p></div>
    ${unfinished > 0 && markup`<span class="verdict bad">${unfinished} not finished</span>`}</header>
    ${tiles(results)}${totalsPanel(results)}
    ${measuresPanel("kinds", "Costs by kind", results, costMeasures(results))}
    ${measuresPanel("service", "Lateness, load and changeovers", results, serviceMeasures(results))}
    ${measuresPanel("machines", "Load by machine", results, machines.slice(0, MOST_MACHINES), leftOut(machines.length, MOST_MACHINES, "machines"))}
    ${notesPanel(results)}<footer>Made with Lotsmith.</footer></main>`;
  const head = markup`<meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
    <meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,"><title>${title}</title>`;
  return `<!doctype html>\n<html lang="en">\n<head>${head.source}<style>${STYLE}${OWN_STYLE}</style></head>\n<body>${body.source}</body>\n</html>\n`;
}
