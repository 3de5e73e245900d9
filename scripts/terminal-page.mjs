// A terminal emulator's screen as a web page, for pictures.mjs.
const [BACKGROUND, FOREGROUND] = ["#1b1d24", "#dfe2e8"];
const ANSI = ["#1b1d24", "#ef6b73", "#8fd177", "#e8c170", "#61afef", "#c792ea", "#56c8d8", "#dfe2e8"];
const BRIGHT_BLACK = "#8b909c";
const CUBE = [0, 95, 135, 175, 215, 255];

const STYLE = `
  body { margin: 0; background: ${BACKGROUND} }
  main { width: max-content; padding: 16px; font: 15px/18px "DejaVu Sans Mono", Menlo, monospace }
  div { display: flex }
  span { width: 9px; height: 18px; white-space: pre; text-align: center }`;

/** The 256 colours of xterm: 16 named ones, a cube, and greys. */
function paletteColour(index) {
  if (index < 16) return index === 8 ? BRIGHT_BLACK : ANSI[index % 8];
  const levels = [36, 6, 1].map((step) =>
    index < 232 ? CUBE[Math.floor((index - 16) / step) % 6] : 8 + 10 * (index - 232),
  );
  return `rgb(${levels.join(" ")})`;
}

function cellHtml(cell) {
  const ink = cell.isFgPalette() ? paletteColour(cell.getFgColor()) : FOREGROUND;
  const paper = cell.isBgPalette() ? paletteColour(cell.getBgColor()) : BACKGROUND;
  const [colour, background] = cell.isInverse() ? [paper, ink] : [ink, paper];
  const style = [
    `color: ${cell.isDim() ? `color-mix(in srgb, ${colour} 60%, ${background})` : colour}`,
    `background: ${background}`,
    `font-weight: ${cell.isBold() ? "bold" : "normal"}`,
  ];
  return `<span style="${style.join("; ")}">&#${cell.getCode() || 32};</span>`;
}

/** Each cell is a box of its own, so that a glyph from another font cannot shift its row. */
export function terminalPage({ buffer, rows, cols }) {
  const lines = Array.from({ length: rows }, (_, y) => {
    const line = buffer.active.getLine(y);
    return `<div>${Array.from({ length: cols }, (_, x) => cellHtml(line.getCell(x))).join("")}</div>`;
  });
  return `<!doctype html><style>${STYLE}</style><main>${lines.join("")}</main>`;
}
