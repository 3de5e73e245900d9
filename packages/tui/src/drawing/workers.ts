import type { Activity, RunState } from "../run-state.ts";
import { formatSeconds } from "./figures.ts";
import { faint, fit, type Line, span, spread, widthOf } from "./line.ts";
import { firstLines } from "./lists.ts";

type Activities = (Activity | undefined)[];

function drawActivity(label: string, activity: Activity | undefined, seconds: number, width: number): Line {
  if (!activity) return [faint(`${label} `), faint("idle")];
  const age = faint(formatSeconds(Math.max(0, seconds - activity.since)));
  return spread([faint(`${label} `), span(activity.task)], [age], width);
}

/** The commonest task first. */
function countTasks(activities: Activities): Line[] {
  const counts = new Map<string, number>();
  for (const { task } of activities.map((activity) => activity ?? { task: "idle" }))
    counts.set(task, (counts.get(task) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([task, count]) => [faint(`${count} × `), span(task)]);
}

function drawByHost({ workers, hosts }: RunState, seconds: number, width: number, height: number): Line[] {
  const byHost = new Map<string, Activities>();
  for (const [worker, host] of hosts!) byHost.set(host, [...(byHost.get(host) ?? []), workers[worker]]);
  if (byHost.size === 0) return [[faint("none: waiting for a worker")]];
  const nameWidth = Math.min(Math.floor(width / 3), Math.max(...Array.from(byHost.keys(), widthOf)));
  const lines = [...byHost]
    .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
    .flatMap(([host, activities]): Line[] => {
      const name = fit(host, nameWidth);
      if (hosts!.size <= height)
        return activities.map((activity) => drawActivity(name, activity, seconds, width));
      const busy = `${activities.filter(Boolean).length}/${activities.length} busy`;
      return [spread([faint(`${name} `), ...countTasks(activities)[0]], [faint(busy)], width)];
    });
  return firstLines(lines, height);
}

/** A line for each worker or, if they are too many, for each host or each task. */
export function drawWorkers(state: RunState, seconds: number, width: number, height: number): Line[] {
  const { workers, hosts } = state;
  if (hosts) return drawByHost(state, seconds, width, height);
  if (workers.length > height) return firstLines(countTasks(workers), height);
  const digits = String(workers.length).length;
  return workers.map((activity, worker) =>
    drawActivity(String(worker + 1).padStart(digits), activity, seconds, width),
  );
}
