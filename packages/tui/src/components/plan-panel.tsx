import { clamp } from "@lotsmith/core";
import type { ReactNode } from "react";
import {
  drawGantt,
  drawLegend,
  drawResources,
  drawSequences,
  GANTT_KEY,
  legiblePeriods,
} from "../drawing/gantt.ts";
import { faint, fitsHeading, heading } from "../drawing/line.ts";
import { firstLines } from "../drawing/lists.ts";
import { Panel } from "./panel.tsx";
import { useScene } from "./scene.ts";
import { describeWindow, useScroll } from "./scroll.ts";

/** The heading and the line of periods. */
export const PLAN_CHROME = 2;

/** The Gantt chart: the whole horizon or, zoomed, as many periods as leave room for labels. */
export function PlanPanel({ height, isZoomed }: { height: number; isZoomed: boolean }): ReactNode {
  const { picture, width, hasColor } = useScene();
  const [allMachines, allPeriods] = [picture?.machines.length ?? 0, picture?.periods.length ?? 0];
  const rows = height - PLAN_CHROME;
  const machines = clamp(rows, 1, allMachines);
  const periods = picture && isZoomed ? legiblePeriods(picture, width) : allPeriods;
  const firstMachine = useScroll("down", allMachines - machines, machines);
  const firstPeriod = useScroll("across", allPeriods - periods, Math.ceil(periods / 4));
  if (!picture) return <Panel title="Plan" lines={[[faint("No plan yet.")]]} width={width} height={height} />;

  const isRoomy = rows >= 2 * allMachines + picture.resources.length;
  const window = { firstPeriod, periods, firstMachine, machines, isRoomy };
  const bars = drawGantt(picture, window, width, hasColor);
  const gantt = [...bars, ...firstLines(drawResources(picture, window, width), height - 1 - bars.length)];
  const room = height - 1 - gantt.length;
  const below =
    room > (isZoomed ? machines : machines + 3)
      ? [heading("Lots in running order", width), ...drawSequences(picture, window, width)]
      : drawLegend(picture, window, width).filter(() => hasColor);
  const remarks = [
    describeWindow("machines", firstMachine, machines, allMachines),
    describeWindow("periods", firstPeriod, periods, allPeriods),
    GANTT_KEY,
  ].filter(Boolean);
  while (remarks.length > 0 && !fitsHeading("Plan", width, remarks.join("  "))) remarks.pop();
  return (
    <Panel
      title="Plan"
      remark={remarks.join("  ")}
      lines={[...gantt, ...firstLines(below, room)]}
      width={width}
      height={height}
    />
  );
}
