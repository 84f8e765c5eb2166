// Connections to Redis. BullMQ and ioredis are optional, and load only here.
import type { Redis } from "ioredis";
import { CfpqError } from "../../support/errors.js";
import { importOptional } from "../../support/optional-package.js";

const CONNECT_MS = 5000;
const RETRY_MS = 500;
/** With RETRY_MS, long enough for Redis to restart. */
const RETRIES = 10;
/** A connection that owes a reply and stays silent this long is dead. BullMQ's blocking reads last 10 s at most. */
const SILENCE_MS = 60_000;

export interface Link {
  readonly bullmq: typeof import("bullmq");
  readonly redis: Redis;
  /** For messages: the host and port, and never the password. */
  readonly place: string;
}

export function placeOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  const isSound = parsed && /^rediss?:$/.test(parsed.protocol) && parsed.hostname && /^\/?\d*$/.test(parsed.pathname);
  // An unescaped "?" or "#" in a password would make its first part pass for the port.
  if (isSound && !`${parsed.search}${parsed.hash}`.includes("@") && !/%(?![\da-f]{2})/i.test(url)) return parsed.host;
  throw new CfpqError(
    "bad-option",
    "a Redis URL is redis://[USER:PASSWORD@]HOST[:PORT][/DB], or rediss:// for TLS, with its password percent-encoded",
  );
}

async function loadPeers() {
  try {
    return await Promise.all([
      importOptional<typeof import("bullmq")>("bullmq"),
      importOptional<typeof import("ioredis")>("ioredis"),
    ]);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw cause;
    throw new CfpqError("unavailable", "Redis needs two optional packages; run: npm install bullmq ioredis", { cause });
  }
}

/** The first attempt must succeed. A connection that breaks later is tried for a while, or without end if `persists`. */
export async function connect(url: string, { persists }: { persists: boolean }): Promise<Link> {
  const place = placeOf(url);
  const [bullmq, { Redis }] = await loadPeers();
  let hasConnected = false;
  const redis = new Redis(url, {
    lazyConnect: true,
    connectTimeout: CONNECT_MS,
    socketTimeout: SILENCE_MS,
    // ioredis would keep the process alive this long for a socket that has already closed.
    disconnectTimeout: 0,
    maxRetriesPerRequest: null,
    retryStrategy: (attempt) => (hasConnected && (persists || attempt <= RETRIES) ? RETRY_MS : null),
  });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${CONNECT_MS / 1000} s`)), CONNECT_MS);
      redis.on("error", reject);
      redis.connect().then(resolve, reject);
    });
  } catch (error) {
    redis.disconnect();
    // The error is not kept as the cause, because it may hold the password.
    const { message, code } = error as NodeJS.ErrnoException;
    throw new CfpqError("unavailable", `cannot connect to Redis at ${place}: ${message || code}`);
  } finally {
    clearTimeout(timer);
  }
  hasConnected = true;
  return { bullmq, redis, place };
}
