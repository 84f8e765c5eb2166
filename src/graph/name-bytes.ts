// A name's UTF-8 bytes, and its key in `Names`: its value if it is a number, and otherwise its hash.
import { CfpqError } from "../support/errors.js";

export const MAX_DIGITS = 9;
const ZERO = 48;
/** A random seed, so that no file can be crafted to make its names collide. Ids do not depend on it. */
export const SEED = (Math.random() * 2 ** 30) | 0;
const LONE_SURROGATE = /\p{Surrogate}/u;

const encoder = new TextEncoder();
/** Holds the name last encoded. */
export let scratch = new Uint8Array(256);

/** Half of a surrogate pair has no UTF-8, so two such names could not be told apart. */
export function checkWellFormed(name: string): void {
  if (LONE_SURROGATE.test(name))
    throw new CfpqError("bad-graph", `the name ${JSON.stringify(name.slice(0, 60))} holds half of a character`);
}

/** Puts a name's UTF-8 in `scratch` and gives its length, or -1 if it has no UTF-8. */
export function encode(name: string): number {
  if (scratch.length < 3 * name.length) scratch = new Uint8Array(3 * name.length);
  for (let at = 0; at < name.length; at++) {
    const unit = name.charCodeAt(at);
    if (unit > 127) return LONE_SURROGATE.test(name) ? -1 : encoder.encodeInto(name, scratch).written;
    scratch[at] = unit;
  }
  return name.length;
}

/** The number that a name is, or -1 if it is text. */
export function numberIn(bytes: Uint8Array, length: number): number {
  if (length === 0 || length > MAX_DIGITS || (bytes[0] === ZERO && length > 1)) return -1;
  let value = 0;
  for (let at = 0; at < length; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return value;
}

export function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = SEED;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return (hash ^ (hash >>> 15)) | (1 << 31);
}
