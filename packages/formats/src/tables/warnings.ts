import { counted } from "@lotsmith/core";

const MOST_KINDS = 100;
const MOST_PLACES = 10;

/** Warnings in the order in which they arose. Those past a readable number are counted, never dropped unsaid. */
export class Warnings {
  readonly #byText = new Map<string, { places: Set<string>; last: string; more: number }>();
  #others = 0;

  /** `place` may be empty. */
  add(place: string, text: string): void {
    if (!this.#byText.has(text) && this.#byText.size === MOST_KINDS) return void this.#others++;
    const entry = this.#byText.get(text) ?? { places: new Set<string>(), last: "", more: 0 };
    this.#byText.set(text, entry);
    if (entry.places.size < MOST_PLACES) entry.places.add(place);
    else if (!entry.places.has(place) && place !== entry.last)
      [entry.last, entry.more] = [place, entry.more + 1];
  }

  lines(): string[] {
    const lines = [...this.#byText].flatMap(([text, { places, more }]) => [
      ...Array.from(places, (place) => (place ? `${place}: ${text}` : text)),
      ...(more > 0 ? [`in ${counted(more, "more place")}: ${text}`] : []),
    ]);
    return this.#others > 0 ? [...lines, `… and ${counted(this.#others, "more warning")}`] : lines;
  }
}
