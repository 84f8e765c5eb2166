// Connections to Redis, alone or as a cluster. BullMQ and ioredis are optional, and load only here.
import { isIP } from "node:net";
import type { Cluster, Redis, RedisOptions } from "ioredis";
import { CfpqError } from "../../support/errors.js";
import { importOptional } from "../../support/optional-package.js";
import { queueName } from "./protocol.js";

const CONNECT_MS = 5000;
const RETRY_MS = 500;
/** With RETRY_MS, long enough for Redis to restart. */
const RETRIES = 10;
/** With RETRY_MS, twice the 15 s after which a cluster replaces a silent primary by default. */
const FAILOVER_RETRIES = 60;
/** A connection that owes a reply and stays silent this long is dead. BullMQ's blocking reads last 10 s at most. */
const SILENCE_MS = 60_000;

export type Client = Redis | Cluster;

export interface Link {
  readonly bullmq: typeof import("bullmq");
  readonly redis: Client;
  /** The name of the BullMQ queue. */
  readonly queue: string;
  readonly database: number;
  /** For messages: the host and port, and never the password. */
  readonly place: string;
  /** An error's message, fit to show. The error itself is never kept as a cause, since it holds its command's arguments. */
  describe(error: unknown): string;
}

export function placeOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  const isSound = parsed && /^rediss?:$/.test(parsed.protocol) && parsed.hostname && /^\/?\d*$/.test(parsed.pathname);
  // An unescaped "?" or "#" in a password would make its first part pass for the port.
  if (isSound && !`${parsed.search}${parsed.hash}`.includes("@") && isDecodable(url)) return parsed.host;
  throw new CfpqError(
    "bad-option",
    "a Redis URL is redis://[USER:PASSWORD@]HOST[:PORT][/DB], or rediss:// for TLS, with its password percent-encoded",
  );
}

function isDecodable(text: string): boolean {
  try {
    return typeof decodeURIComponent(text) === "string";
  } catch {
    return false;
  }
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

/** A server quotes the arguments of a command that it lacks, such as AUTH. It may cut them short, so all of them go. */
function withoutPassword(error: unknown, password: string | undefined): string {
  const { name, message, code } = error as NodeJS.ErrnoException;
  const text = (message || `${code}`).replace(/,? with args beginning with.*/s, "");
  return password && name === "ReplyError" ? text.replaceAll(password, "***") : text;
}

/** ioredis names no server, which a proxy in front of several needs (SNI). An IP address may not be named. */
function tlsOptions({ tls, host = "" }: RedisOptions): RedisOptions["tls"] {
  return { ...(typeof tls === "object" && tls), ...(isIP(host) === 0 && { servername: host }) };
}

/** Connects, and gives the server's INFO on clustering. */
async function greet(redis: Client): Promise<string> {
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error(`no answer in ${CONNECT_MS / 1000} s`)), CONNECT_MS);
      redis.on("error", reject);
      redis
        .connect()
        .then(() => redis.info("cluster"))
        .then(resolve, reject);
    });
  } finally {
    clearTimeout(timer);
  }
}

/** A cluster of one node announces no address, so only a plain client can reach it. */
async function nodeCount(server: Redis): Promise<number> {
  const info = await server.cluster("INFO");
  if (!/^cluster_state:ok/m.test(info)) throw new Error("its cluster is down; see redis-cli --cluster check");
  return Number(/^cluster_known_nodes:(\d+)/m.exec(info)?.[1]);
}

/** The first attempt must succeed. A connection that breaks later is tried for a while, or without end if `persists`. */
export async function connect(url: string, { persists }: { persists: boolean }): Promise<Link> {
  const place = placeOf(url);
  // ioredis takes TLS only from a scheme in lower case with nothing before it, so it gets the URL as it was checked.
  const { href, protocol } = new URL(url);
  const [bullmq, { Cluster, Redis }] = await loadPeers();
  let hasConnected = false;
  const retryStrategy = (attempt: number) => (hasConnected && (persists || attempt <= RETRIES) ? RETRY_MS : null);
  const server = new Redis(href, {
    lazyConnect: true,
    connectTimeout: CONNECT_MS,
    socketTimeout: SILENCE_MS,
    // ioredis would keep the process alive this long for a socket that has already closed.
    disconnectTimeout: 0,
    maxRetriesPerRequest: null,
    retryStrategy,
  });
  const { options } = server;
  if (protocol === "rediss:" || options.tls) options.tls = tlsOptions(options);
  const describe = (error: unknown): string => withoutPassword(error, options.password);
  let redis: Client = server;
  let isCluster: boolean;
  try {
    isCluster = /^cluster_enabled:1/m.test(await greet(server));
    if (isCluster && (await nodeCount(server)) > 1) {
      server.disconnect();
      const { host, port, ...redisOptions } = options;
      redis = new Cluster([{ host, port }], {
        redisOptions,
        lazyConnect: true,
        clusterRetryStrategy: retryStrategy,
        slotsRefreshTimeout: CONNECT_MS,
        maxRedirections: FAILOVER_RETRIES,
        retryDelayOnFailover: RETRY_MS,
        retryDelayOnClusterDown: RETRY_MS,
      });
      await greet(redis);
    }
  } catch (error) {
    redis.disconnect();
    const hint = redis === server ? "" : "; the addresses that its cluster's nodes announce must be reachable too";
    throw new CfpqError("unavailable", `cannot connect to Redis at ${place}: ${describe(error)}${hint}`);
  }
  hasConnected = true;
  return { bullmq, redis, queue: queueName(isCluster), database: options.db ?? 0, place, describe };
}
