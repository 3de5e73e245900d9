import { randomBytes } from "node:crypto";
import type { QueueBase } from "bullmq";
import type { Redis } from "ioredis";
import { KEY_MILLISECONDS } from "./timing.ts";

export const PREFIX = "lotsmith";

export const KEYS = {
  roster: `${PREFIX}:roster`,
  /** A list of the replies that a coordinator has yet to read. */
  inbox: (coordinator: string): string => `${PREFIX}:inbox:${coordinator}`,
  /** The run's latest `ClockReading`. Workers drop a run that has none. */
  clock: (run: string): string => `${PREFIX}:run:${run}:clock`,
  problem: (run: string): string => `${PREFIX}:run:${run}:problem`,
};

export const queueOf = (worker: string): string => `worker-${worker}`;

export const newId = (): string => randomBytes(8).toString("hex");

/** All that BullMQ keeps for jobs without delays, priorities, parents or a history. */
const QUEUE_PARTS = ["wait", "active", "marker", "id", "meta", "events"];

export function keysOfQueue(queue: QueueBase, jobs: Iterable<string> = []): string[] {
  return [...QUEUE_PARTS, ...jobs].map((part) => queue.toKey(part));
}

const RENEW = `for _, key in ipairs(KEYS) do redis.call("PEXPIRE", key, ARGV[1]) end`;

/** BullMQ's keys never expire by themselves. With this, a queue is gone soon after the last that used it. */
export function renewKeys(redis: Redis, keys: string[]): void {
  redis.eval(RENEW, keys.length, ...keys, KEY_MILLISECONDS).catch(() => {});
}
