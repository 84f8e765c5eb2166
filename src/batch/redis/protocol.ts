// What is kept in Redis; docs/batches.md describes it. Any change that an earlier release could misread needs a new
// VERSION, so that releases that share a Redis never see each other's keys.
import type { Failure, Group, Task } from "../task.js";

const VERSION = "v1";

/** BullMQ's scripts touch several keys at once. On a cluster they must share a slot, which the braces bring about. */
export const queueName = (isCluster: boolean): string => (isCluster ? `{${VERSION}}` : VERSION);
export const PREFIX = "cfpq";
export const inputKey = (digest: string): string => `${PREFIX}:${VERSION}:input:${digest}`;
export const answersKey = (jobId: string): string => `${PREFIX}:${VERSION}:answers:${jobId}`;
/** A value on its way to `key`. The braces put it in that key's slot, so that it can be renamed on a cluster. */
export const draftKey = (key: string, digest: string): string => `${PREFIX}:${VERSION}:draft:{${key}}:${digest}`;

/** Inputs and uncollected answers last this long. A submitter renews the inputs of the tasks that it waits for. */
export const LIFETIME_SECONDS = 600;

/** Enough to hide the round trips of small inputs, and few enough for large ones to fit in memory. */
const INPUTS_AT_ONCE = 16;

/**
 * An input, with the SHA-256 of its bytes in place of them. Names tell the format and appear in messages, and are never
 * opened.
 */
export type Shipped =
  | { readonly form: "text" | "edges"; readonly digest: string }
  | { readonly form: "file"; readonly name: string; readonly digest: string }
  | { readonly form: "folder"; readonly name: string; readonly digests: Readonly<Record<string, string>> }
  | { readonly form: "unreadable"; readonly failure: Failure }
  /** For a job with `fields` that a worker may be too old to know. See `guarded`. */
  | { readonly form: "guarded"; readonly fields: readonly string[]; readonly input: Shipped };

/** The data of a BullMQ job. */
export type ShippedTask = Task<Shipped>;

/** The fields of a job that every worker knows. */
const FIRST_FIELDS = ["format", "columns", "delimiter", "header", "charset", "count", "from", "to"];

/**
 * The first release's workers pass over fields that they do not know, and would answer another question. But they refuse
 * an input of an unknown form. So the graph of a group with later fields is wrapped in one, which lists those fields for
 * later workers to check.
 */
export function guarded(group: Group<Shipped>): Group<Shipped> {
  const given = [group.meaning ?? {}, group.layout, ...group.asks].flatMap(Object.entries);
  const fields = new Set(
    given.flatMap(([field, value]) => (value === undefined || FIRST_FIELDS.includes(field) ? [] : field)),
  );
  return fields.size === 0 ? group : { ...group, graph: { form: "guarded", fields: [...fields], input: group.graph } };
}

export function digestsOf(input: Shipped): string[] {
  if (input.form === "guarded") return digestsOf(input.input);
  if (input.form === "unreadable") return [];
  return input.form === "folder" ? Object.values(input.digests) : [input.digest];
}

/** The task with each input converted. Inputs with one key are converted once. */
export async function convertInputs<From, To>(
  { groups, ...rest }: Task<From>,
  keyOf: (input: From) => string,
  convert: (input: From) => Promise<To>,
): Promise<Task<To>> {
  const inputs = [...new Map(groups.flatMap(({ graph, grammar }) => [graph, grammar]).map((it) => [keyOf(it), it]))];
  const converted = new Map<string, To>();
  for (let at = 0; at < inputs.length; at += INPUTS_AT_ONCE)
    await Promise.all(
      inputs.slice(at, at + INPUTS_AT_ONCE).map(async ([key, input]) => converted.set(key, await convert(input))),
    );
  const find = (input: From): To => converted.get(keyOf(input)) as To;
  return {
    ...rest,
    groups: groups.map((group) => ({ ...group, graph: find(group.graph), grammar: find(group.grammar) })),
  };
}
