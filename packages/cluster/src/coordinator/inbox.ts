import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import type { Redis } from "ioredis";
import { decode } from "../protocol/codec.ts";
import { type Reply, reply } from "../protocol/messages.ts";

const BATCH = 64;
const BLOCK_SECONDS = 5;
/** The run's timers, which keep its time limit, get a turn at least this often. */
const MILLISECONDS_AT_A_TIME = 20;
const RETRY_MILLISECONDS = 100;

function replyIn(bytes: Buffer): Reply | undefined {
  try {
    return reply.parse(decode(bytes));
  } catch {
    return undefined;
  }
}

/** Waits for one reply, and takes any others with it. */
async function nextBatch(redis: Redis, key: string): Promise<Buffer[]> {
  const answers = (await redis.pipeline().blpopBuffer(key, BLOCK_SECONDS).lpopBuffer(key, BATCH).exec())!;
  const [[failure, first], [, others]] = answers as [Error | null, Buffer[] | null | undefined][];
  if (failure) throw failure;
  return [...(first?.slice(1) ?? []), ...(others ?? [])];
}

/**
 * Hands on the replies in a list, in order, until `signal` aborts. One that is lost or unreadable needs no care here:
 * its job falls silent, and is given out again.
 */
export async function readInbox(
  redis: Redis,
  key: string,
  onReply: (reply: Reply) => void,
  signal: AbortSignal,
): Promise<void> {
  while (!signal.aborted) {
    const batch = await nextBatch(redis, key).catch(() => sleep(RETRY_MILLISECONDS, []));
    let pauseAt = performance.now() + MILLISECONDS_AT_A_TIME;
    for (const bytes of batch) {
      const read = replyIn(bytes);
      if (read) onReply(read);
      if (performance.now() < pauseAt) continue;
      await setImmediate();
      pauseAt = performance.now() + MILLISECONDS_AT_A_TIME;
    }
  }
}
