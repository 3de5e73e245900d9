// The plot in docs/benchmarks.md: each plant's cost against time, as percent of its published value.
const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [760, 380, 56, 90, 30, 40];
const SECONDS = [0.5, 60];
const PERCENT = [-20, 10];
const COLOURS = ["#1f77b4", "#ff7f0e", "#2ca02c", "#d62728", "#9467bd", "#8c564b", "#e377c2", "#17a2b0"];
const LABEL_HEIGHT = 13;

const clamp = (value, [least, most]) => Math.min(most, Math.max(least, value));
const x = (seconds) =>
  (
    LEFT +
    ((WIDTH - LEFT - RIGHT) * Math.log(clamp(seconds, SECONDS) / SECONDS[0])) /
      Math.log(SECONDS[1] / SECONDS[0])
  ).toFixed(1);
const y = (percent) =>
  Math.round(
    TOP + ((HEIGHT - TOP - BOTTOM) * (PERCENT[1] - clamp(percent, PERCENT))) / (PERCENT[1] - PERCENT[0]),
  );
const text = (left, top, words, more = "") => `<text x="${left}" y="${top}" ${more}>${words}</text>`;

function axes() {
  const across = [-20, -15, -10, -5, 0, 5, 10].flatMap((percent) => [
    `<path d="M${LEFT} ${y(percent)}H${WIDTH - RIGHT}" stroke="${percent === 0 ? "#222" : "#ddd"}"/>`,
    text(LEFT - 8, y(percent) + 4, `${percent > 0 ? "+" : ""}${percent}%`, 'text-anchor="end"'),
  ]);
  const along = [0.5, 1, 2, 5, 10, 20, 60].map((seconds) =>
    text(x(seconds), HEIGHT - 18, `${seconds} s`, 'text-anchor="middle"'),
  );
  return [
    ...across,
    ...along,
    text(LEFT, 16, "Cost of the best plan, against the best published value (0%)"),
  ];
}

/** `series` is a list of `{ name, points }`, each point `[seconds, percent]`. */
export function costPlot(series) {
  let lowestLabel = 0;
  const lines = series
    .toSorted((a, b) => b.points.at(-1)[1] - a.points.at(-1)[1])
    .flatMap(({ name, points }, k) => {
      const shown = points.filter(([, percent]) => percent < PERCENT[1]);
      const steps = shown.map(([seconds, percent]) => `H${x(seconds)}V${y(percent)}`).join("");
      const last = points.at(-1)[1];
      const colour = COLOURS[k % COLOURS.length];
      lowestLabel = Math.max(lowestLabel + LABEL_HEIGHT, y(last) + 4);
      return [
        `<path d="M${x(shown[0]?.[0] ?? Infinity)} ${TOP}${steps}H${WIDTH - RIGHT}" fill="none" stroke="${colour}" stroke-width="2"/>`,
        text(WIDTH - RIGHT + 6, lowestLabel, `${name} ${last.toFixed(1)}%`, `fill="${colour}"`),
      ];
    });
  const frame = `xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="12"`;
  return [
    `<svg ${frame}>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...axes(),
    ...lines,
    "</svg>\n",
  ].join("\n");
}
