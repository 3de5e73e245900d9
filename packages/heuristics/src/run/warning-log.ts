const MOST_OF_A_KIND = 3;
const MOST_KINDS = 30;

/** Passes warnings on, but not the same one twice, nor many that differ only in their numbers. */
export class WarningLog {
  readonly #kinds = new Map<string, { shown: string[]; count: number }>();
  readonly #show: (message: string) => void;

  constructor(show: (message: string) => void) {
    this.#show = show;
  }

  add(message: string): void {
    const key = message.replace(/-?\d[\d,.e+-]*/g, "#");
    if (!this.#kinds.has(key) && this.#kinds.size >= MOST_KINDS) return;
    const kind = this.#kinds.get(key) ?? { shown: [], count: 0 };
    this.#kinds.set(key, kind);
    kind.count++;
    if (kind.shown.length >= MOST_OF_A_KIND || kind.shown.includes(message)) return;
    kind.shown.push(message);
    this.#show(message);
  }

  /** Says how often each warning that was held back came. */
  showRepeats(): void {
    for (const { shown, count } of this.#kinds.values())
      if (count > shown.length) this.#show(`${count} warnings in all like this one: ${shown[0]}`);
  }
}
