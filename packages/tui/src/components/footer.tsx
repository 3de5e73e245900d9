import { counted } from "@lotsmith/core";
import type { ReactNode } from "react";
import { faint, type Line, lineWidth, span, spread, STYLES } from "../drawing/line.ts";
import { Lines } from "./panel.tsx";
import { type Scene, useScene } from "./scene.ts";

export const FOOTER_HEIGHT = 2;
export const VIEWS = ["overview", "plan", "chart", "details"] as const;
export type View = (typeof VIEWS)[number];
export const SECONDS_ADDED = 30;

function statusLine({ state: { stage, messages }, isStopping, width }: Scene): Line {
  if (isStopping) return [span("Stopping, and keeping the best plan…", STYLES.warning)];
  const warnings = messages.filter(({ type }) => type === "warning");
  const latest = warnings.at(-1);
  if (!stage) return latest ? [span("warning: ", STYLES.warning), span(latest.message)] : [];
  const count = latest ? [span(`${counted(warnings.length, "warning")}: see details`, STYLES.warning)] : [];
  return spread([faint("Stage "), span(stage)], count, width);
}

function keysLine({ state, width, hasKeys }: Scene, view: View): Line {
  const key = (name: string, action: string): Line => [span(name, STYLES.strong), faint(` ${action}  `)];
  if (!hasKeys) return key("Ctrl-C", "stop and keep the plan");
  const keys = [
    ...key("q", "stop and keep plan"),
    ...(state.timeLimit === null ? [] : key("+", `add ${SECONDS_ADDED} s`)),
    ...key("tab", "view"),
    ...key("↑↓←→", "scroll"),
  ];
  const tab = (name: View): Line => {
    const label = `${VIEWS.indexOf(name) + 1} ${name}`;
    return [name === view ? span(`[${label}]`, STYLES.accent) : faint(` ${label} `)];
  };
  const tabs = VIEWS.flatMap(tab);
  return spread(keys, lineWidth([...keys, ...tabs]) < width ? tabs : tab(view), width);
}

export function Footer({ view }: { view: View }): ReactNode {
  const scene = useScene();
  return (
    <Lines lines={[statusLine(scene), keysLine(scene, view)]} width={scene.width} height={FOOTER_HEIGHT} />
  );
}
