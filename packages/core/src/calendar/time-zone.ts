/*! The bundle holds part of temporal-polyfill.
 *
 * MIT License
 *
 * Copyright (c) 2026 Adam Shaw
 *
 * Permission is hereby granted, free of charge, to any person obtaining a copy
 * of this software and associated documentation files (the "Software"), to deal
 * in the Software without restriction, including without limitation the rights
 * to use, copy, modify, merge, publish, distribute, sublicense, and/or sell
 * copies of the Software, and to permit persons to whom the Software is
 * furnished to do so, subject to the following conditions:
 *
 * The above copyright notice and this permission notice shall be included in all
 * copies or substantial portions of the Software.
 *
 * THE SOFTWARE IS PROVIDED "AS IS", WITHOUT WARRANTY OF ANY KIND, EXPRESS OR
 * IMPLIED, INCLUDING BUT NOT LIMITED TO THE WARRANTIES OF MERCHANTABILITY,
 * FITNESS FOR A PARTICULAR PURPOSE AND NONINFRINGEMENT. IN NO EVENT SHALL THE
 * AUTHORS OR COPYRIGHT HOLDERS BE LIABLE FOR ANY CLAIM, DAMAGES OR OTHER
 * LIABILITY, WHETHER IN AN ACTION OF CONTRACT, TORT OR OTHERWISE, ARISING FROM,
 * OUT OF OR IN CONNECTION WITH THE SOFTWARE OR THE USE OR OTHER DEALINGS IN THE
 * SOFTWARE.
 */
// The few functions used are bundled, because loading the whole library would slow every start.
import * as PlainDateTime from "temporal-polyfill/fns/PlainDateTime";
import * as ZonedDateTime from "temporal-polyfill/fns/ZonedDateTime";
import { type Calendar, DAY, MINUTE, SECOND } from "./calendar.ts";
import { dayText, midnightOf, type WallTime, type WrittenDate } from "./wall-time.ts";

/** Milliseconds since 1970-01-01 00:00 UTC. */
export type Instant = number;

const twoDigits = (count: number): string => String(count).padStart(2, "0");
const clockText = (minutes: number): string =>
  `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;

/** Converts between real time and a plant's wall clock. */
export class TimeZone {
  readonly #id: string;
  readonly #instants = new Map<WallTime, Instant>();
  readonly #offsets = new Map<Instant, number>();
  readonly #dayTexts = new Map<WallTime, string>();

  constructor(id: string) {
    this.#id = id;
  }

  /** A time that the clocks skip moves on by the skip. One that they show twice is the first. */
  instantOf(wall: WallTime): Instant {
    let instant = this.#instants.get(wall);
    if (instant === undefined) {
      const date = new Date(wall);
      const plain = PlainDateTime.create(
        date.getUTCFullYear(),
        date.getUTCMonth() + 1,
        date.getUTCDate(),
        date.getUTCHours(),
        date.getUTCMinutes(),
        date.getUTCSeconds(),
      );
      instant = PlainDateTime.toZonedDateTime(plain, this.#id).epochMilliseconds;
      this.#instants.set(wall, instant);
    }
    return instant;
  }

  instantOfWritten({ wall, offset }: WrittenDate): Instant {
    return offset === undefined ? this.instantOf(wall) : wall - offset;
  }

  wallOfWritten({ wall, offset }: WrittenDate): WallTime {
    return offset === undefined ? wall : this.wallOf(wall - offset);
  }

  wallOf(instant: Instant): WallTime {
    // A large plan has thousands of times a day, and on most days the clocks do not change.
    const day = midnightOf(instant);
    const offset = this.#offsetAt(day);
    return instant + (offset === this.#offsetAt(day + DAY) ? offset : this.#offsetAt(instant));
  }

  /** Such as 2026-03-02T06:00:00+01:00. */
  isoText(instant: Instant): string {
    const wall = this.wallOf(instant);
    const [day, offset] = [midnightOf(wall), Math.round(Math.abs(wall - instant) / MINUTE)];
    if (!this.#dayTexts.has(day)) this.#dayTexts.set(day, dayText(day));
    const seconds = Math.floor((wall - day) / SECOND);
    const time = `${clockText(Math.floor(seconds / 60))}:${twoDigits(seconds % 60)}`;
    return `${this.#dayTexts.get(day)}T${time}${wall < instant ? "-" : "+"}${clockText(offset)}`;
  }

  #offsetAt(instant: Instant): number {
    let offset = this.#offsets.get(instant);
    if (offset === undefined) {
      const zoned = ZonedDateTime.create(BigInt(Math.round(instant)) * 1_000_000n, this.#id);
      offset = ZonedDateTime.offsetNanoseconds(zoned) / 1e6;
      this.#offsets.set(instant, offset);
    }
    return offset;
  }
}

export function isTimeZone(id: string): boolean {
  try {
    new TimeZone(id).wallOf(0);
    return true;
  } catch {
    return false;
  }
}

const zones = new WeakMap<Calendar, { id: string; zone: TimeZone }>();

export function zoneOf(calendar: Calendar): TimeZone {
  const { timeZone: id = "UTC" } = calendar;
  if (zones.get(calendar)?.id !== id) zones.set(calendar, { id, zone: new TimeZone(id) });
  return zones.get(calendar)!.zone;
}
