export * from "./calendar.ts";
export * from "./periods.ts";
export { type Span, without } from "./spans.ts";
export { type Instant, isTimeZone, type TimeZone, zoneOf } from "./time-zone.ts";
export * from "./wall-time.ts";
export { closureSpan } from "./working-time.ts";
