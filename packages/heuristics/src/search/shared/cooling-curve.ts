/** Where a cooling begins and ends. */
export interface Heat {
  hot: number;
  cold: number;
}

/** Geometric. Curves that stay hot for longer did no better. */
export function temperatureAt({ hot, cold }: Heat, done: number): number {
  return hot * (cold / hot) ** done;
}

export function heatBetween(heat: Heat, { from, to }: { from: number; to: number }): Heat {
  return { hot: temperatureAt(heat, from), cold: temperatureAt(heat, to) };
}
