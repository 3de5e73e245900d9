import { clamp, formatNumber, type ProgressPoint, range } from "@lotsmith/core";
import { formatSeconds } from "./figures.ts";
import { faint, type Line, type Span, span, spread, type Style, STYLES } from "./line.ts";

/** The scale leaves out this first share of a series' time, when it falls too fast for the rest to be seen. */
const EARLY_SHARE = 0.2;
/** A braille character is 2 dots wide and 4 high. Its bits, by column and then from the top. */
const DOTS = [
  [0x01, 0x02, 0x04, 0x40],
  [0x08, 0x10, 0x20, 0x80],
];
const BRAILLE = 0x2800;
/** A chart this tall can spare a row to show that its axis is broken. */
const ROWS_FOR_A_BREAK = 7;

interface Series {
  /** One for each column of dots; undefined before the first. */
  values: (number | undefined)[];
  /** The range of its late values. */
  low: number;
  high: number;
  latest: number;
  style: Style;
}

/** Rows of the chart that share a scale. */
interface Band {
  series: Series[];
  rows: number;
}

export interface ChartInput {
  history: readonly ProgressPoint[];
  seconds: number;
  /** -1 shows the objective as profit. */
  sign: 1 | -1;
}

function seriesOf(
  { history, seconds, sign }: ChartInput,
  key: "objective" | "bound",
  columns: number,
): Series[] {
  const points = history.filter((point) => point[key] !== null);
  if (points.length === 0) return [];
  const valueAt = (time: number): number | undefined => {
    const point = points.findLast((candidate) => candidate.seconds <= time);
    return point && sign * point[key]!;
  };
  const [began, last] = [points[0].seconds, points.at(-1)!];
  // Measured to the last change and not to the present, or a run that has stalled would show one flat line.
  const ends = [valueAt(began + EARLY_SHARE * (last.seconds - began))!, sign * last[key]!];
  const now = Math.max(seconds, last.seconds);
  const values = range(columns).map((x) => valueAt(now * ((x + 1) / columns)));
  const style = key === "objective" ? STYLES.cost : STYLES.bound;
  return [{ values, low: Math.min(...ends), high: Math.max(...ends), latest: ends[1], style }];
}

/** On a shared scale the bound may take no more room than the cost or the gap: early bounds can be absurd. */
function besideCost(bound: Series, cost: Series): Series {
  const reach = Math.max(cost.high - cost.low, Math.abs(cost.latest - bound.latest));
  return {
    ...bound,
    low: Math.max(bound.low, bound.latest - reach),
    high: Math.min(bound.high, bound.latest + reach),
  };
}

/** Where a wide gap would flatten both lines, each gets a scale of its own. */
function bandsOf(series: Series[], rows: number): Band[] {
  const [cost, bound] = series;
  if (!bound) return [{ series, rows }];
  const [upper, lower] = series.toSorted((a, b) => b.high - a.high);
  if (rows < 4 || upper.low - lower.high <= 2 * (cost.high - cost.low))
    return [{ series: [cost, besideCost(bound, cost)], rows }];
  const boundRows = Math.max(1, Math.floor(rows / 4));
  const costRows = rows - boundRows - (rows >= ROWS_FOR_A_BREAK ? 1 : 0);
  return [upper, lower].map((one) => ({ series: [one], rows: one === cost ? costRows : boundRows }));
}

function scaleOf({ series }: Band): [low: number, high: number] {
  return [Math.min(...series.map(({ low }) => low)), Math.max(...series.map(({ high }) => high))];
}

function plot(band: Band, width: number): Span[][] {
  const [low, high] = scaleOf(band);
  const bottom = 4 * band.rows - 1;
  const cells = range(band.rows).map(() => range(width).map(() => ({ dots: 0, style: {} as Style })));
  const heightOf = (value: number): number =>
    clamp(
      value === low ? bottom - 1 : 1 + Math.round(((bottom - 2) * (high - value)) / (high - low)),
      -1,
      bottom + 1,
    );
  for (const { values, style } of band.series.toReversed()) {
    values.slice(0, 2 * width).forEach((value, x) => {
      if (value === undefined) return;
      const [from, to] = [heightOf(values[x - 1] ?? value), heightOf(value)];
      for (let y = Math.max(0, Math.min(from, to)); y <= Math.min(bottom, Math.max(from, to)); y++) {
        const cell = cells[y >> 2][x >> 1];
        cell.dots |= DOTS[x & 1][y & 3];
        cell.style = style;
      }
    });
  }
  return cells.map((row) =>
    row.map(({ dots, style }) => ({ text: dots ? String.fromCharCode(BRAILLE + dots) : " ", ...style })),
  );
}

function axisLabels(band: Band): Span[] {
  const [low, high] = scaleOf(band);
  const style = band.series.length === 1 ? band.series[0].style : STYLES.faint;
  const last = band.rows - 1;
  if (last === 0) return [span(formatNumber(band.series[0].latest), style)];
  return range(band.rows).map((row) => {
    const isTick = row === last || (high > low && row % 4 === 0 && (row === 0 || row < last - 1));
    return span(isTick ? formatNumber(row === last ? low : high - ((high - low) * row) / last) : "", style);
  });
}

/** The best objective and the bound from the start of the run until now, with a time axis as the last line. */
export function drawChart(input: ChartInput, width: number, height: number): Line[] {
  const bandsFor = (columns: number): Band[] =>
    bandsOf([...seriesOf(input, "objective", columns), ...seriesOf(input, "bound", columns)], height - 1);
  if (input.history.length === 0 || height < 2) return [[faint("Nothing to draw yet.")]];
  const margin = Math.max(
    ...bandsFor(0)
      .flatMap(axisLabels)
      .map(({ text }) => text.length),
  );
  const plotWidth = Math.max(1, width - margin - 2);
  const [upper, lower = []] = bandsFor(2 * plotWidth).map((band) => {
    const labels = axisLabels(band);
    return plot(band, plotWidth).map((cells, row) => [
      { ...labels[row], text: labels[row].text.padStart(margin) },
      faint(labels[row].text ? " ┤" : " │"),
      ...cells,
    ]);
  });
  const axis = spread(
    [faint(`${" ".repeat(margin)} └ 0:00 `)],
    [faint(` ${formatSeconds(input.seconds)}`)],
    width,
    faint("─"),
  );
  const gap = range(height - 1 - upper.length - lower.length).map(() => [faint(`${" ".repeat(margin)} ≈`)]);
  return [...upper, ...gap, ...lower, axis];
}
