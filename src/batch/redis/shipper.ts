// Puts the inputs of tasks in Redis, under their digests, unless they are there already.
import { isBytes } from "../../formats/io/bytes.js";
import { readGraphContent } from "../../formats/read/files.js";
import { CfpqError } from "../../support/errors.js";
import { Cache } from "../cache.js";
import { failureOf, type Input, type Task } from "../task.js";
import type { Client } from "./connect.js";
import {
  convertInputs,
  digestsOf,
  guarded,
  inputKey,
  LIFETIME_SECONDS,
  type Shipped,
  type ShippedTask,
} from "./protocol.js";
import { digestOf, upload } from "./upload.js";

/** Redis's limit on one value. */
const MAX_BYTES = 2 ** 29;
const RENEW_MS = (1000 * LIFETIME_SECONDS) / 4;

export class Shipper {
  readonly #shipped = new Cache<Shipped>();
  /** The digests that the task whose turn it is has needed so far. */
  readonly #inHand = new Set<string>();
  #turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly redis: Client) {}

  /** Tasks take turns, so that an input that several need is read and sent once. */
  ship(task: Task): Promise<ShippedTask> {
    const shipped = this.#turn.then(() => this.#shipInputs(task));
    this.#turn = shipped.catch(() => {});
    return shipped;
  }

  /** On a slow link, the first inputs would otherwise expire before the last has arrived. */
  async #shipInputs(task: Task): Promise<ShippedTask> {
    const renewal = setInterval(() => this.#renew([...this.#inHand]).catch(() => {}), RENEW_MS).unref();
    try {
      const shipped = await convertInputs(
        task,
        ({ key }) => key,
        (input) => this.#shipOnce(input),
      );
      return { ...shipped, groups: shipped.groups.map(guarded) };
    } finally {
      clearInterval(renewal);
      this.#inHand.clear();
    }
  }

  /** Starts the inputs' lifetimes again. False if one of them is gone. */
  renew({ groups }: ShippedTask): Promise<boolean> {
    return this.#renew(groups.flatMap(({ graph, grammar }) => [...digestsOf(graph), ...digestsOf(grammar)]));
  }

  async #renew(digests: readonly string[]): Promise<boolean> {
    const renewals = Array.from(new Set(digests), (digest) => this.redis.expire(inputKey(digest), LIFETIME_SECONDS));
    return (await Promise.all(renewals)).every(Boolean);
  }

  async #shipOnce(input: Input): Promise<Shipped> {
    const known = this.#shipped.get(input.key);
    for (const digest of known ? digestsOf(known) : []) this.#inHand.add(digest);
    if (known && (await this.#renew(digestsOf(known)))) return known;
    try {
      return this.#shipped.set(input.key, await this.#shipAfresh(input));
    } catch (error) {
      if (!(error instanceof CfpqError)) throw error;
      return { form: "unreadable", failure: failureOf(error) };
    }
  }

  async #shipAfresh(input: Input): Promise<Shipped> {
    if ("text" in input) return { form: "text", digest: await this.#store(Buffer.from(input.text)) };
    if ("edges" in input) return { form: "edges", digest: await this.#store(Buffer.from(input.edges)) };
    if ("content" in input && isBytes(input.content))
      return { form: "file", name: input.name, digest: await this.#store(input.content) };
    if (!("file" in input))
      throw new CfpqError("bad-option", "a parsed graph cannot go to Redis; give its text, its edges or its file");
    const { file: name } = input;
    const content = await readGraphContent(name);
    if (!("files" in content)) return { form: "file", name, digest: await this.#store(content, name) };
    const digests: [string, string][] = [];
    for (const [file, bytes] of Object.entries(content.files))
      digests.push([file, await this.#store(bytes, `${name}/${file}`)]);
    return { form: "folder", name, digests: Object.fromEntries(digests) };
  }

  async #store(bytes: Uint8Array, file?: string): Promise<string> {
    if (bytes.length > MAX_BYTES)
      throw new CfpqError("limit", "Redis holds at most 512 MiB in one value; compress the input with gzip", { file });
    const digest = digestOf(bytes);
    const value = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    if (!(await this.#renew([digest]))) await upload(this.redis, inputKey(digest), value, digest);
    this.#inHand.add(digest);
    return digest;
  }
}
