import type { Redis } from "ioredis";
import { KEYS } from "./keys.ts";
import { type Card, card, parseJson } from "./messages.ts";
import { BEAT_MILLISECONDS, BEATS_OF_SILENCE } from "./timing.ts";

/** The roster is a sorted set of cards, scored by when they were last shown. */
const SHOW = `
local time = redis.call("TIME")
local now = time[1] * 1000 + math.floor(time[2] / 1000)
for k = 2, #ARGV do redis.call("ZADD", KEYS[1], now, ARGV[k]) end
redis.call("ZREMRANGEBYSCORE", KEYS[1], "-inf", now - ARGV[1])
redis.call("PEXPIRE", KEYS[1], ARGV[1])`;

export interface Entry {
  card: Card;
  /** Changes with each of its beats. */
  shownAt: string;
}

const texts = (cards: readonly Card[]): string[] => cards.map((each) => JSON.stringify(each));

/** Keeps `cards` in the roster for a few more beats, and clears it of those that have gone silent. */
export async function showCards(redis: Redis, cards: readonly Card[]): Promise<void> {
  await redis.eval(SHOW, 1, KEYS.roster, BEATS_OF_SILENCE * BEAT_MILLISECONDS, ...texts(cards));
}

export async function withdrawCard(redis: Redis, own: Card): Promise<void> {
  await redis.zrem(KEYS.roster, ...texts([own]));
}

/** In the order of their ids, which is the same for every reader. */
export async function readRoster(redis: Redis): Promise<Entry[]> {
  const flat = await redis.zrange(KEYS.roster, "0", "-1", "WITHSCORES");
  return flat
    .flatMap((text, k) => {
      const read = k % 2 === 0 && parseJson(card, text);
      return read ? { card: read, shownAt: flat[k + 1] } : [];
    })
    .sort((a, b) => (a.card.id < b.card.id ? -1 : 1));
}
