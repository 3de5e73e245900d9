/** Detail on hover, and following a product on click. The page is complete without it. It writes only text. */
export const SCRIPT = `
const tip = document.getElementById("tip");
const follow = document.head.appendChild(document.createElement("style"));
const periods = JSON.parse(document.querySelector("[data-periods]")?.dataset.periods ?? "[]");

function stockText(chart, x) {
  const { left, width } = chart.getBoundingClientRect();
  const t = Math.max(0, Math.min(periods.length - 1, Math.floor(((x - left) / width) * periods.length)));
  const net = Number(chart.dataset.stock.split(",")[t]);
  const amount = (net < 0 ? "Backlog " : "Stock ") + Math.abs(net).toLocaleString("en");
  return [chart.getAttribute("aria-label"), "Period " + periods[t], amount].join("\\n");
}

function showTip({ target, clientX, clientY }) {
  const source = target.closest?.("[data-tip], [data-stock]");
  tip.hidden = !source;
  if (!source) return;
  tip.textContent = source.dataset.tip ?? stockText(source, clientX);
  const fitsBelow = clientY + tip.offsetHeight + 24 < innerHeight;
  tip.style.left = Math.max(4, Math.min(clientX + 14, innerWidth - tip.offsetWidth - 20)) + "px";
  tip.style.top = (fitsBelow ? clientY + 16 : clientY - tip.offsetHeight - 10) + "px";
}

addEventListener("pointermove", showTip);
addEventListener("pointerdown", showTip);
addEventListener("scroll", () => (tip.hidden = true), true);
addEventListener("click", ({ target }) => {
  const source = target.closest?.(".lot") ?? target.closest?.(".legend .key")?.firstChild;
  const product = [...(source?.classList ?? [])].find((name) => /^p\\d+$/.test(name));
  const rule = product ? ".lot:not(." + product + "), .gantt .changeover { opacity: 0.16 }" : "";
  follow.textContent = rule === follow.textContent ? "" : rule;
});
`;
