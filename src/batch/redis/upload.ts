// Stores a value of any size over a link of any speed. A connection counts as dead after a minute without a reply, and
// its commands are then sent again, so one long SET would be repeated for ever. A large value therefore goes in pieces,
// each with its own reply, to a draft that takes the key's name once it is whole. Readers never see a part.
import { createHash } from "node:crypto";
import type { Client } from "./connect.js";
import { draftKey, LIFETIME_SECONDS } from "./protocol.js";

/** A link must carry this much in a minute. */
const PIECE_BYTES = 2 ** 17;
/** Enough to hide the round trips, and few enough that other commands, such as a lock's renewal, do not wait long. */
const PIECES_AT_ONCE = 8;
/** How often an upload starts again because Redis has lost its draft, to a restart or to eviction. */
const MAX_RESTARTS = 3;

export const KEEPS_LOSING = "it keeps losing jobs; give it more memory, and set its maxmemory-policy to noeviction";

/**
 * Appends a piece if the draft ends where the piece starts, and gives the length that is stored. So a piece that is sent
 * twice does no harm, and senders of the same bytes carry on from each other.
 */
const APPEND_PIECE = `
local draft, key, offset, total, lifetime = KEYS[1], KEYS[2], tonumber(ARGV[1]), tonumber(ARGV[2]), ARGV[3]
if redis.call("EXPIRE", key, lifetime) == 1 then return total end
local stored = redis.call("STRLEN", draft)
if stored == offset then stored = redis.call("APPEND", draft, ARGV[4]) end
redis.call("EXPIRE", draft, lifetime)
if stored == total then redis.call("RENAME", draft, key) end
return stored`;

export const digestOf = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex");

/** The key lasts for LIFETIME_SECONDS. If it is there already, it may keep its value. */
export async function upload(redis: Client, key: string, value: Buffer, digest?: string): Promise<void> {
  if (value.length <= PIECE_BYTES) return void (await redis.set(key, value, "EX", LIFETIME_SECONDS));
  const draft = draftKey(key, digest ?? digestOf(value));
  const send = (offset: number): Promise<unknown> => {
    const piece = value.subarray(offset, offset + PIECE_BYTES);
    return redis.eval(APPEND_PIECE, 2, draft, key, offset, value.length, LIFETIME_SECONDS, piece);
  };
  for (let stored = 0, restarts = 0; stored < value.length; ) {
    const count = Math.min(PIECES_AT_ONCE, Math.ceil((value.length - stored) / PIECE_BYTES));
    const replies = await Promise.all(Array.from({ length: count }, (_, at) => send(stored + at * PIECE_BYTES)));
    const length = replies.at(-1) as number;
    if (length <= stored && ++restarts > MAX_RESTARTS) throw new Error(KEEPS_LOSING);
    stored = length;
  }
}
