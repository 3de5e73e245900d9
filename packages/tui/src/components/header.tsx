import { clamp, counted, formatNumber, formatPercent, relativeGap } from "@lotsmith/core";
import type { ReactNode } from "react";
import { formatSeconds } from "../drawing/figures.ts";
import { faint, type Line, lineWidth, span, spread, STYLES } from "../drawing/line.ts";
import { Lines } from "./panel.tsx";
import { type Scene, useScene } from "./scene.ts";

export const HEADER_HEIGHT = 3;

function titleLine({ title, state: { started, hosts }, width }: Scene): Line {
  const threads = counted(hosts?.size ?? started?.threads ?? 0, "thread");
  const where = hosts ? ` on ${counted(new Set(hosts.values()).size, "host")}` : "";
  const run = started ? `${started.method} · ${started.backend} · ${threads}${where}` : "";
  return spread([span("Lotsmith  ", STYLES.accent), span(title, STYLES.strong)], [faint(run)], width);
}

function figuresLine({ state: { plan, bound, improvedAt = 0 }, sign, seconds, width }: Scene): Line {
  const objective = plan?.objective ?? null;
  const shown = (value: number | null): string => (value === null ? "none yet" : formatNumber(sign * value));
  const gap = objective === null || bound === null ? "–" : formatPercent(relativeGap(objective, bound));
  const figures = [
    span(sign < 0 ? "Profit " : "Cost "),
    span(shown(objective), { ...STYLES.cost, bold: true }),
    span("   Bound "),
    span(shown(bound), { ...STYLES.bound, bold: true }),
    span("   Gap "),
    span(gap, STYLES.strong),
  ];
  const age = [faint(`improved ${formatSeconds(Math.max(0, seconds - improvedAt))} ago`)];
  return plan && lineWidth([...figures, ...age]) < width ? spread(figures, age, width) : figures;
}

function clockLine({ state: { timeLimit }, seconds, width }: Scene): Line {
  const used = span(`${formatSeconds(seconds)} used `);
  if (timeLimit === null) return [used, faint(" no time limit")];
  const left = span(` ${formatSeconds(Math.max(0, timeLimit - Math.floor(seconds)))} left`);
  const room = Math.max(0, width - lineWidth([used, left]));
  const filled = Math.round(room * clamp(seconds / timeLimit, 0, 1));
  return [used, span("━".repeat(filled), STYLES.accent), faint("╌".repeat(room - filled)), left];
}

export function Header(): ReactNode {
  const scene = useScene();
  return (
    <Lines
      lines={[titleLine(scene), figuresLine(scene), clockLine(scene)]}
      width={scene.width}
      height={HEADER_HEIGHT}
    />
  );
}
