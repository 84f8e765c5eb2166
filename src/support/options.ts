// Checks options as they come from a caller, who may have had no help from the types. Whatever is accepted once must be
// accepted for good, so an unknown key is an error: it may be a slip, or have a meaning in a later release.
import { CfpqError } from "./errors.js";
import type { Watch } from "./monitor.js";
import { nearest } from "./nearest.js";

/** The values that an option takes, besides `undefined`, which leaves it unset. */
export interface Kind {
  readonly expected: string;
  accepts(value: unknown): boolean;
}

/** A kind for each option, so that the compiler notices one that has none. */
export type Kinds<Options> = { readonly [Key in keyof Options]-?: Kind };

export const kind = (expected: string, accepts: Kind["accepts"]): Kind => ({ expected, accepts });

export const oneOf = (values: readonly unknown[]): Kind =>
  kind(`one of ${values.join(", ")}`, (value) => values.includes(value));

export const wholeNumber = (least: number, most = Infinity): Kind =>
  kind(
    `a whole number from ${least} ${most === Infinity ? "up" : `to ${most}`}`,
    (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most,
  );

export const TEXT = kind("a string", (value) => typeof value === "string");
export const FLAG = kind("true or false", (value) => typeof value === "boolean");
const CALLBACK = kind("a function", (value) => typeof value === "function");
const SIGNAL = kind(
  "an AbortSignal, such as an AbortController's signal",
  (value) => typeof (value as AbortSignal | null)?.throwIfAborted === "function",
);

export const WATCH: Kinds<Watch> = { signal: SIGNAL, onProgress: CALLBACK, onWarning: CALLBACK };

const SHOWN_CHARACTERS = 60;

/** "Object", "Array", "Promise" and so on, for a value from any realm. */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice("[object ".length, -1);

function shown(value: unknown): string {
  if (typeof value === "string")
    return JSON.stringify(value.length > SHOWN_CHARACTERS ? `${value.slice(0, SHOWN_CHARACTERS)}...` : value);
  if (typeof value === "bigint") return `${value}n`;
  if (Object(value) !== value) return String(value);
  const tag = tagOf(value);
  return tag === "Promise" ? "a Promise; await it first" : `${/^[AEIO]/.test(tag) ? "an" : "a"} ${tag}`;
}

export const wrongValue = (name: string, expected: string, value: unknown): CfpqError =>
  new CfpqError("bad-option", `${name} must be ${expected}, not ${shown(value)}`);

/** The function or object that takes the options, as error messages name it. */
export interface Taker {
  readonly name: string;
  /** What it calls a key. By default "option". */
  readonly noun?: string;
  /** The hint for a key that has a meaning elsewhere. */
  hintFor?(key: string): string | undefined;
}

function unknownKey(key: string, known: readonly string[], { name, noun = "option", hintFor }: Taker): CfpqError {
  const meant = nearest(key, known);
  const hint = hintFor?.(key) ?? (meant ? `the nearest is "${meant}"` : `it has ${known.join(", ")}`);
  return new CfpqError("bad-option", `${name} has no ${noun} ${shown(key)}; ${hint}`);
}

/** The options that are set, as a copy that the caller's later changes cannot reach. */
export function checked<Options>(given: Options | undefined, kinds: Kinds<Options>, taker: Taker): Options {
  const options: Record<string, unknown> = {};
  if (given === undefined) return options as Options;
  if (tagOf(given) !== "Object") throw wrongValue(`the options of ${taker.name}`, "an object", given);
  for (const key in given) if (!Object.hasOwn(kinds, key)) throw unknownKey(key, Object.keys(kinds), taker);
  for (const key in kinds) {
    const value = (given as Options)[key];
    if (value === undefined) continue;
    if (!kinds[key].accepts(value)) throw wrongValue(key, kinds[key].expected, value);
    options[key] = value;
  }
  return options as Options;
}

/** Those of the options that `kinds` has, each present even if it is unset. */
export function picked<Options>(given: NoInfer<Options>, kinds: Kinds<Options>): Options {
  const options = {} as Options;
  for (const key in kinds) options[key] = given[key];
  return options;
}
