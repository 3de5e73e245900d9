import { Box, useInput } from "ink";
import { type ReactNode, useState } from "react";
import { Footer, FOOTER_HEIGHT, SECONDS_ADDED, VIEWS } from "./footer.tsx";
import { Header, HEADER_HEIGHT } from "./header.tsx";
import { PlanPanel } from "./plan-panel.tsx";
import { type Scene, SceneContext } from "./scene.ts";
import { ChartPanel, Details, Overview } from "./views.tsx";

const CTRL_C = "\x03";

/** What the keys do to the run. */
export interface Controls {
  stop(): void;
  /** Ctrl-C, which a terminal in raw mode does not turn into a signal. */
  interrupt(): void;
  addTime(seconds: number): void;
}

export function Dashboard({ scene, controls }: { scene: Scene; controls: Controls }): ReactNode {
  const [viewIndex, setViewIndex] = useState(0);
  const turn = (by: number): void => setViewIndex((index) => (index + by + VIEWS.length) % VIEWS.length);
  const press = (character: string): void => {
    if (character === CTRL_C) controls.interrupt();
    else if ("qQ".includes(character)) controls.stop();
    else if ("+=".includes(character)) controls.addTime(SECONDS_ADDED);
    else if ("\tv".includes(character)) turn(1);
    else if (VIEWS[Number(character) - 1]) setViewIndex(Number(character) - 1);
  };
  useInput(
    (input, key) => {
      if (key.tab) turn(key.shift ? -1 : 1);
      else if (key.ctrl && input === "c") press(CTRL_C);
      // Over a slow link, several keys arrive as one input.
      else if (!key.ctrl && !key.meta) for (const character of input) press(character);
    },
    { isActive: scene.hasKeys },
  );

  const view = VIEWS[viewIndex];
  const height = Math.max(0, scene.height - HEADER_HEIGHT - FOOTER_HEIGHT);
  return (
    <SceneContext value={scene}>
      <Box flexDirection="column" width={scene.width}>
        <Header />
        {view === "overview" && <Overview height={height} />}
        {view === "plan" && <PlanPanel height={height} isZoomed />}
        {view === "chart" && <ChartPanel width={scene.width} height={height} />}
        {view === "details" && <Details height={height} />}
        <Footer view={view} />
      </Box>
    </SceneContext>
  );
}
