import { clamp } from "@lotsmith/core";
import { Box } from "ink";
import type { ReactNode } from "react";
import { drawChart } from "../drawing/chart.ts";
import { heading, type Line } from "../drawing/line.ts";
import {
  drawCosts,
  drawLate,
  drawMessage,
  drawOrders,
  drawService,
  drawSources,
  firstLines,
} from "../drawing/lists.ts";
import { drawWorkers } from "../drawing/workers.ts";
import { Lines, Panel } from "./panel.tsx";
import { PLAN_CHROME, PlanPanel } from "./plan-panel.tsx";
import { type Scene, useScene } from "./scene.ts";
import { describeWindow, useScroll } from "./scroll.ts";

const GUTTER = 3;
const LEAST_CHART_HEIGHT = 7;

interface Size {
  width: number;
  height: number;
}

export function ChartPanel({ width, height }: Size): ReactNode {
  const { state, seconds, sign } = useScene();
  const lines = drawChart({ history: state.history, seconds, sign }, width, height - 1);
  return (
    <Panel title={`${sign < 0 ? "Profit" : "Cost"} and bound`} lines={lines} width={width} height={height} />
  );
}

function CostsPanel({ width, height }: Size): ReactNode {
  const { picture } = useScene();
  if (!picture) return <Panel title="Costs" lines={[]} width={width} height={height} />;
  const service = drawService(picture);
  const lines = [...firstLines(drawCosts(picture, width), height - 1 - service.length), ...service];
  const room = height - 2 - lines.length;
  const [title, list] =
    picture.late.length + picture.lost.length > 0
      ? ["Late", drawLate(picture, width)]
      : ["Orders", drawOrders(picture, width)];
  const more =
    room > 3 && width > 40 && list.length > 0
      ? [[], heading(title, width), ...firstLines(list, room - 1)]
      : [];
  return <Panel title="Costs" lines={[...lines, ...more]} width={width} height={height} />;
}

/** The search gets what it needs, within reason, then the plan, and the chart has the rest. */
function shareHeight({ state, picture }: Scene, height: number): Record<"chart" | "plan" | "search", number> {
  const wanted = Math.max(state.hosts?.size ?? state.workers.length, state.sources.size, 2);
  const search = height < 16 ? 0 : 1 + Math.min(wanted, Math.floor(height / 5));
  const chart = height < 12 ? 0 : Math.max(LEAST_CHART_HEIGHT, Math.floor(height / 4));
  const room = height - search - chart;
  const machines = picture ? picture.machines.length + picture.resources.length : 1;
  const bars = PLAN_CHROME + 2 * machines;
  // A tall window also has room for a legend or, with few machines, for their lots in words.
  const roomy = height > 30 ? Math.max(bars + 2, Math.floor(height / 3)) : bars;
  // The chart gives up a line if that shows every machine.
  const tight = PLAN_CHROME + machines;
  const plan = chart === 0 ? room : roomy <= room ? roomy : tight <= room + 1 ? tight : room;
  return { chart: height - search - plan, plan, search };
}

export function Overview({ height }: { height: number }): ReactNode {
  const scene = useScene();
  const { state, seconds, width } = scene;
  const heights = shareHeight(scene, height);
  const right = clamp(Math.floor(0.4 * width), 1, 56);
  const left = width - right - GUTTER;
  const half = Math.floor((width - GUTTER) / 2);
  const rest = width - half - GUTTER;
  return (
    <>
      <Box columnGap={GUTTER}>
        <ChartPanel width={left} height={heights.chart} />
        <CostsPanel width={right} height={heights.chart} />
      </Box>
      <PlanPanel height={heights.plan} isZoomed={false} />
      <Box columnGap={GUTTER}>
        <Panel
          title="Workers"
          lines={drawWorkers(state, seconds, half, heights.search - 1)}
          width={half}
          height={heights.search}
        />
        <Panel
          title="Improvements"
          lines={firstLines(drawSources(state, rest), heights.search - 1)}
          width={rest}
          height={heights.search}
        />
      </Box>
    </>
  );
}

function detailLines({ state, picture, seconds, width }: Scene): Line[] {
  const section = (title: string, lines: Line[] = []): Line[] =>
    lines.length > 0 ? [heading(title, width), ...lines, []] : [];
  return [
    ...section(
      "Messages",
      state.messages.flatMap((message) => drawMessage(message, width)),
    ),
    ...section("Costs", picture && drawCosts(picture, width)),
    ...section("Late", picture && drawLate(picture, width)),
    ...section("Orders", picture && drawOrders(picture, width)),
    ...section("Improvements", drawSources(state, width)),
    ...section("Workers", drawWorkers(state, seconds, Math.min(width, 60), Infinity)),
  ].slice(0, -1);
}

export function Details({ height }: { height: number }): ReactNode {
  const scene = useScene();
  const lines = detailLines(scene);
  const shown = lines.length > height ? height - 1 : height;
  const first = useScroll("down", lines.length - shown, shown);
  const remark = describeWindow("lines", first, shown, lines.length);
  const visible = [...lines.slice(first, first + shown), heading("", scene.width, remark).slice(1)];
  return <Lines lines={visible} width={scene.width} height={height} />;
}
