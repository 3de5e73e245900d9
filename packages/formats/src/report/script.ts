/** Detail on hover, following a product on click, and printing run lists. The page is complete without it. It writes only text. */
export const SCRIPT = `
const tip = document.getElementById("tip");
const follow = document.head.appendChild(document.createElement("style"));
const periods = JSON.parse(document.querySelector("[data-periods]")?.dataset.periods ?? "[]");

function stockText(chart, x) {
  const { left, width } = chart.getBoundingClientRect();
  const t = Math.max(0, Math.min(periods.length - 1, Math.floor(((x - left) / width) * periods.length)));
  const net = Number(chart.dataset.stock.split(",")[t]);
  const amount = (net < 0 ? "Backlog " : "Stock ") + Math.abs(net).toLocaleString("en");
  const detail = JSON.parse(chart.dataset.detail ?? "[]")
    .filter(([, amounts]) => amounts[t])
    .map(([label, amounts]) => label + " " + amounts[t].toLocaleString("en"));
  return [chart.getAttribute("aria-label"), "Period " + periods[t], amount, ...detail].join("\\n");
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
addEventListener("afterprint", () => {
  for (const list of document.querySelectorAll(".chosen")) list.classList.remove("chosen");
});
addEventListener("click", ({ target }) => {
  if (target.matches?.("#runs button")) {
    const own = target.closest(".run-list");
    for (const list of own ? [own] : document.querySelectorAll(".run-list")) {
      list.open = true;
      list.classList.add("chosen");
    }
    return print();
  }
  const source = target.closest?.(".lot") ?? target.closest?.(".legend .key")?.firstChild;
  const product = [...(source?.classList ?? [])].find((name) => /^p\\d+$/.test(name));
  const rule = product ? ".lot:not(." + product + "), .gantt .changeover { opacity: 0.16 }" : "";
  follow.textContent = rule === follow.textContent ? "" : rule;
});
`;
