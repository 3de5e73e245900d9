import { Writable } from "node:stream";
import type { WriteStream } from "node:tty";

/** The alternate screen, with no cursor and no wrapping of a line that a terminal measures as too long. */
const ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const LEAVE = "\x1b[?7h\x1b[?25h\x1b[?1049l";
const [BEGIN_UPDATE, END_UPDATE] = ["\x1b[?2026h", "\x1b[?2026l"];

/**
 * Takes whole frames from Ink and rewrites only the rows that changed, each in its place. Ink's own painter
 * moves relative to the cursor, so it flickers on a full window and clears the scrollback on a shrunken one.
 */
export class Screen extends Writable {
  readonly #terminal: WriteStream;
  #shown: string[] = [];
  #isOpen = true;

  constructor(terminal: WriteStream) {
    super({ decodeStrings: false });
    this.#terminal = terminal;
    terminal.write(ENTER);
  }

  get columns(): number {
    return this.#terminal.columns || 80;
  }

  get rows(): number {
    return this.#terminal.rows || 24;
  }

  /** Makes the next frame rewrite every row, as it must after a resize. */
  invalidate(): void {
    this.#shown = [];
  }

  close(): void {
    if (this.#isOpen) this.#terminal.write(LEAVE);
    this.#isOpen = false;
  }

  override _write(frame: string, _encoding: string, done: () => void): void {
    if (this.#isOpen && frame !== "") this.#paint(frame.split("\n").slice(0, this.rows));
    done();
  }

  #paint(rows: string[]): void {
    const changes = rows
      .map((row, y) => (row === this.#shown[y] ? "" : `\x1b[${y + 1};1H\x1b[2K${row}`))
      .join("");
    this.#shown = rows;
    if (changes) this.#terminal.write(BEGIN_UPDATE + changes + END_UPDATE);
  }
}
