import { createContext, useContext } from "react";
import type { PlanPicture } from "../plan-picture.ts";
import type { RunState } from "../run-state.ts";

/** Everything that one frame shows. */
export interface Scene {
  /** The problem's name. */
  title: string;
  /** -1 where there are orders, so that people see profit. */
  sign: 1 | -1;
  state: RunState;
  picture: PlanPicture | undefined;
  seconds: number;
  isStopping: boolean;
  hasColor: boolean;
  /** False when standard input is not a terminal. */
  hasKeys: boolean;
  width: number;
  height: number;
}

export const SceneContext = createContext<Scene | undefined>(undefined);

export function useScene(): Scene {
  return useContext(SceneContext)!;
}
