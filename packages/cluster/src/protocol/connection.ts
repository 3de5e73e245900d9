import { BackendError } from "@lotsmith/core";
import { Redis, type RedisOptions } from "ioredis";
import type { RedisAddress } from "./address.ts";

const CONNECT_MILLISECONDS = 3000;
const OLDEST_REDIS = "6.2";

const OPTIONS = {
  lazyConnect: true,
  protocol: 2,
  connectTimeout: CONNECT_MILLISECONDS,
  // Longer than any blocking read. A link that was cut without a word is otherwise never given up.
  socketTimeout: 15_000,
  disconnectTimeout: 100,
  retryStrategy: (attempts: number) => Math.min(100 * attempts, 500),
} satisfies RedisOptions;

export function cannotUse(address: RedisAddress, error: unknown): BackendError {
  return new BackendError(`cannot use Redis at ${address}: ${address.explain(error)}`);
}

async function refuseUnfit(redis: Redis): Promise<void> {
  const info = await redis.info("server");
  const version = /redis_version:([\d.]+)/.exec(info)?.[1] ?? OLDEST_REDIS;
  if (version.localeCompare(OLDEST_REDIS, "en", { numeric: true }) < 0)
    throw new Error(`it has version ${version}, and ${OLDEST_REDIS} or later is needed`);
  if (/redis_mode:(cluster|sentinel)/.test(info)) throw new Error("it must be a single server");
}

/** Fails quickly, with a `BackendError`. Once made, the connection mends itself for as long as it is wanted. */
export async function connect(
  address: RedisAddress,
  options: Pick<RedisOptions, "maxRetriesPerRequest">,
  patience: number = CONNECT_MILLISECONDS,
): Promise<Redis> {
  const redis = new Redis({ ...address.options, ...OPTIONS, ...options, replyMapping: "legacy" });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(reject, Math.min(patience, CONNECT_MILLISECONDS), new Error("timeout"));
      // This listener stays, since ioredis prints the errors that nobody hears.
      redis.on("error", reject);
      redis
        .connect()
        .then(() => refuseUnfit(redis))
        .then(resolve, reject);
    });
    return redis;
  } catch (error) {
    redis.disconnect();
    throw cannotUse(address, error);
  } finally {
    clearTimeout(timer);
  }
}
