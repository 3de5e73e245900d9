import { clamp } from "@lotsmith/core";
import { useInput } from "ink";
import { useState } from "react";
import { useScene } from "./scene.ts";

/** How far a view is scrolled along one axis, by the arrow keys or vi's. It stays within 0 and `most`. */
export function useScroll(axis: "down" | "across", most: number, page: number): number {
  const { hasKeys } = useScene();
  const [wanted, setWanted] = useState(0);
  const within = (position: number): number => clamp(position, 0, Math.max(0, most));
  useInput(
    (input, key) => {
      const moves: [boolean, number][] =
        axis === "down"
          ? [
              [key.upArrow || input === "k", -1],
              [key.downArrow || input === "j", 1],
              [key.pageUp, -page],
              [key.pageDown, page],
            ]
          : [
              [key.leftArrow || input === "h", -page],
              [key.rightArrow || input === "l", page],
            ];
      const step = key.home ? -Infinity : key.end ? Infinity : moves.find(([isPressed]) => isPressed)?.[1];
      if (step !== undefined) setWanted((position) => within(within(position) + step));
    },
    { isActive: hasKeys },
  );
  return within(wanted);
}

/** Such as "machines 3–9 of 20"; empty when all are shown. */
export function describeWindow(what: string, first: number, shown: number, total: number): string {
  return shown >= total ? "" : `${what} ${first + 1}–${first + shown} of ${total}`;
}
