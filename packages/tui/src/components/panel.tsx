import { Box, Transform } from "ink";
import type { ReactNode } from "react";
import { clip, heading, type Line, paint } from "../drawing/line.ts";
import { useScene } from "./scene.ts";

interface LinesProps {
  lines: Line[];
  width: number;
  height: number;
}

/** Lines cut to a box of a fixed size. */
export function Lines({ lines, width, height }: LinesProps): ReactNode {
  const { hasColor } = useScene();
  if (height < 1) return null;
  const lineAt = (_: string, row: number): string => paint(clip(lines[row] ?? [], width), hasColor);
  // Ink remembers every text that it measures, for ever. What a transform puts in is never measured.
  return (
    <Box width={width} height={height} flexShrink={0}>
      <Transform transform={lineAt}>{Array(height).fill("-").join("\n")}</Transform>
    </Box>
  );
}

/** Lines under a heading, which takes one line of the height. */
export function Panel({
  title,
  remark,
  lines,
  width,
  height,
}: LinesProps & { title: string; remark?: string }): ReactNode {
  return <Lines lines={[heading(title, width, remark), ...lines]} width={width} height={height} />;
}
