export const STYLE = `
:root { --ink: #17212f; --quiet: #5b6675; --line: #dde2e9; --blue: #3b74b8; --red: #c9402f; --amber: #d98a10; --green: #257a55 }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact }
body { margin: 0; background: #f3f5f8; color: var(--ink); font: 14px/1.4 -apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, Arial, sans-serif }
main { max-width: 1400px; margin: auto; padding: 28px; overflow-wrap: break-word }
h1, h2, p, dl, dd, figure, ul { margin: 0 }
h1 { font-size: 27px; letter-spacing: -0.02em; overflow-wrap: anywhere }
h2 { font-size: 16px }
b { font-weight: 600 }
ul { padding-left: 20px }
.title { display: flex; flex-wrap: wrap; gap: 8px 24px; align-items: center; justify-content: space-between; margin-bottom: 18px }
.title p, .quiet, footer, dt, dd { color: var(--quiet) }
.quiet, footer { font-size: 12px; margin-top: 8px }
.verdict { padding: 5px 14px; border-radius: 20px; background: #dcf1e6; color: #17583b; font-weight: 600 }
.verdict.bad { background: #fbe3df; color: #94271a }

section, .tiles > div { min-width: 0; margin-bottom: 14px; padding: 16px 18px; border: 1px solid var(--line); border-radius: 10px; background: #fff }
section > header { display: flex; flex-wrap: wrap; gap: 2px 20px; align-items: baseline; justify-content: space-between; break-after: avoid }
section > header:not(:last-child) { margin-bottom: 12px }
section > header p, .legend { display: flex; flex-wrap: wrap; gap: 2px 14px; color: var(--quiet); font-size: 12px }
#faults { border-color: var(--red) }
.tiles, .cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 180px), 1fr)); column-gap: 14px }
.cards { grid-template-columns: repeat(auto-fit, minmax(min(100%, 300px), 1fr)) }
.tiles { font-size: 12px }
.tiles dt { font-size: 13px }
.tiles strong { display: block; color: var(--ink); font-size: 26px; letter-spacing: -0.02em }
.tiles > div:first-child { border-color: #1f3a5f; background: #1f3a5f; --ink: #fff; --quiet: #c9d8ec }
.scroll { overflow-x: auto }

.key { display: inline-flex; align-items: center; gap: 5px }
.key i, figcaption i { flex: none; width: 11px; height: 11px; border-radius: 3px }
.key i:is(.limit, .ceiling, .best, .bound, .overtime) { width: 16px; height: 3px; border-radius: 0 }
.legend:not(:empty) { margin-top: 12px }
.legend .key, .lot { cursor: pointer }
.stock, .best { background: var(--blue); fill: var(--blue) }
.backlog, .overtime { background: var(--red); fill: var(--red) }
.transit { background: #b5cfec; fill: #b5cfec }
.lost { background: #8a4fa8; fill: #8a4fa8 }
.ceiling { background: var(--ink) }
.gain, .bound { background: var(--green) }
.limit { background: var(--amber) }
.changeover { background: #556173 }
.closed { background: repeating-linear-gradient(135deg, #fff 0 3px, #dfe4eb 3px 5px) }
.stopped { background: repeating-linear-gradient(135deg, #f9e9e5 0 4px, #efcfc8 4px 6px) }
.frozen { background: #d6e6f8 }
.pinned { outline: 2px solid var(--ink); outline-offset: -2px }

.gantt { min-width: 860px; --height: 52px }
.gantt.dense { --height: 25px }
.strip { break-inside: avoid }
.long .strip { content-visibility: auto; contain-intrinsic-height: auto calc(var(--rows) * var(--height)) }
.strip + .strip { margin-top: 16px }
.row { display: flex; height: var(--height); break-inside: avoid }
.row > b { flex: none; width: var(--names); padding-right: 6px; overflow: hidden; font-size: 13px; line-height: var(--height); text-overflow: ellipsis; white-space: nowrap }
.axis { --height: 22px }
.track { position: relative; flex: 1; margin-right: 2px }
.track > div { position: absolute; top: 0; bottom: 0; overflow: hidden; white-space: nowrap }
.period { color: var(--quiet); font-size: 11px; font-weight: 600; line-height: 22px; text-align: center; text-overflow: ellipsis }
.day { border-left: 1px solid var(--line); color: var(--quiet); font-size: 10px; line-height: 22px; text-align: center }
.weekend { background: #e9ecf1 }
.track > .stopped { align-content: center; color: #94271a; font-size: 10px; text-align: center; text-overflow: ellipsis }
.cell, .period { border-left: 1px solid #b9c2ce }
.cell { border-top: 1px solid var(--line) }
.track > :is(.lot, .changeover, .closed, .stopped) { top: 4px; bottom: 3px; min-width: 1.5px }
.track > .changeover { top: 36%; bottom: 33%; z-index: 1 }
.track > .overtime { top: auto; height: 3px; z-index: 1 }
.lot { container-type: size; display: flex; flex-direction: column; justify-content: center; border-radius: 3px; box-shadow: inset -1px 0 #fff; font-size: 11px; line-height: 1.2; text-align: center }
.lot:hover { filter: brightness(0.9) }
.lot > * { overflow: hidden; padding: 0 2px; text-overflow: ellipsis }
.lot span { display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 2; font-weight: 600; white-space: normal; overflow-wrap: normal }
.lot small { font-size: 10px }
.dense .lot { font-size: 10px }
.dense .lot > * { padding: 0 }
.dense .lot span { display: block; white-space: nowrap }
.dense .lot small { display: none }
@container (max-width: 35px) { .lot small { display: none } }
@container (max-width: 15px) { .gantt .lot span { display: none } }

table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th { font-weight: 600; text-align: left }
thead th { color: var(--quiet); font-size: 11px; vertical-align: bottom }
tr { break-inside: avoid }
.figure { text-align: right; white-space: nowrap }
.data { font-size: 13px }
.data :is(th, td) { padding: 4px 18px 4px 0; border-bottom: 1px solid var(--line) }
.data td { vertical-align: top }
.data :is(th, td):last-child { width: 50%; padding-right: 0 }
#delivered :is(th, td):last-child, #declined :is(th, td):last-child { width: 68% }
#materials :is(th, td):last-child { width: 22% }
#materials small { display: block; color: var(--quiet) }
#materials em { color: var(--red); font-style: normal; font-weight: 600 }
.run-list + .run-list { margin-top: 10px }
.run-list summary { cursor: pointer }
.run-list summary span { margin: 0 8px; color: var(--quiet); font-size: 12px }
.run-list .data :is(th, td):last-child { width: 15% }
button { padding: 2px 10px; border: 1px solid var(--line); border-radius: 6px; background: #f3f5f8; color: var(--ink); font: inherit; font-size: 12px; cursor: pointer }
.costs :is(th, td) { padding: 5px 0 }
.costs tbody th { font-weight: 400; white-space: nowrap }
.costs tbody td:nth-child(2) { width: 100%; padding: 0 12px }
.costs i { display: block; min-width: 2px; height: 13px; border-radius: 3px }
.costs tfoot { border-top: 1px solid var(--ink); font-weight: 600 }

.load { font-size: 11px }
.load td, .load thead th { padding: 3px 2px; border: 2px solid #fff; text-align: center }
.load tbody th { width: 1%; max-width: 180px; padding-right: 10px; overflow: hidden; font-size: 13px; text-overflow: ellipsis; white-space: nowrap }
.load :is(td, thead th).figure { width: 1%; padding-left: 10px; text-align: right; white-space: normal }
.crowded thead span { writing-mode: vertical-rl; rotate: 180deg }
.slack { background: #f3f5f8; color: var(--quiet) }
.light { background: #dce9f7 }
.busy { background: #a4c4e8 }
.full { background: #2f62a0; color: #fff }
.over { background: var(--red); color: #fff }

.chart { display: block; width: 100%; max-height: 240px }
.chart text { fill: var(--quiet); font-size: 10px }
path:is(.rule, .zero, .limit, .ceiling, .best, .bound) { fill: none; vector-effect: non-scaling-stroke }
path.rule { stroke: var(--line) }
path.zero { stroke: #aab4c1 }
path.limit { stroke: var(--amber); stroke-width: 1.5; stroke-dasharray: 5 3 }
path.ceiling { stroke: var(--ink); stroke-dasharray: 2 2 }
path.best { stroke: var(--blue); stroke-width: 2 }
path.bound { stroke: var(--green); stroke-width: 2 }
.dot { fill: transparent }
.dot:hover { fill: var(--ink) }
.multiples { display: grid; grid-template-columns: repeat(auto-fill, minmax(230px, 1fr)); gap: 16px 26px }
.multiples.dense { grid-template-columns: repeat(auto-fill, minmax(140px, 1fr)); gap: 10px 18px }
figure { min-width: 0; break-inside: avoid }
figure svg { display: block; width: 100%; height: 58px }
.dense figure svg { height: 34px }
figcaption { display: flex; align-items: center; gap: 6px; margin-bottom: 3px; color: var(--quiet); font-size: 11px; white-space: nowrap }
figcaption b { flex: 1; overflow: hidden; color: var(--ink); font-size: 12px; text-overflow: ellipsis }
figcaption em { color: var(--red); font-style: normal }

#tip { position: fixed; z-index: 2; max-width: 340px; padding: 8px 11px; border-radius: 7px; background: var(--ink); color: #fff; font-size: 12px; white-space: pre-line; overflow-wrap: anywhere; pointer-events: none }
#tip::first-line { font-size: 13px; font-weight: 600 }

@page { size: landscape; margin: 10mm }
@media print {
  body { background: #fff }
  main { max-width: none; padding: 0; zoom: 0.8 }
  section { padding: 10px 0 0; border-width: 1px 0 0; border-radius: 0 }
  .cards { column-gap: 32px }
  #costs, #warehouse, #progress, #load, #resources { break-inside: avoid }
  .scroll { overflow: visible }
  .closed { background: #e9ecf1 }
  .gantt.dense { --height: 31px }
  @container (min-width: 22px) { .dense .lot small { display: block; font-size: 9px } }
  .long .strip { content-visibility: visible }
  #runs > header, #runs:not(:has([open])), .run-list:not([open]) { display: none }
  #runs { border: 0 }
  main:not(:has(.chosen)) .run-list, .chosen + .chosen { break-before: page }
  main:has(.chosen) > :not(#runs), main:has(.chosen) .run-list:not(.chosen) { display: none }
  .run-list summary { display: block; margin-bottom: 8px; font-size: 22px }
  .run-list .data { font-size: 16px }
  .on-screen, #tip { display: none }
}
`;
