// The terminals of a schema's grammar. A name ends in ":" and a string in "'", so that neither can be taken for a type,
// nor for an indexed or a reversed label.
import { compound, type Expression, type Terminal } from "../grammar/grammar.js";
import { isObject } from "./document.js";

export const token = (name: string): Terminal => ({ kind: "terminal", name, reversed: false });

export const nameToken = (name: string): Terminal => token(`${name}:`);
/** Any name that a schema does not list. */
export const OTHER_NAME = token("key");
export const COMMA = token(",");

export const sequence = (items: readonly Expression[]): Expression => compound("sequence", items);

export const choice = (items: readonly Expression[]): Expression | undefined =>
  items.length <= 1 ? items[0] : { kind: "choice", items };

/** `number` is a number that is not an integer. */
export const TYPES = ["object", "array", "string", "integer", "number", "boolean", "null"] as const;
export type JsonType = (typeof TYPES)[number];

export function typeOf(value: unknown): JsonType {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  return Number.isInteger(value) ? "integer" : (typeof value as JsonType);
}

/** The tokens that spell one value. */
export function spell(value: unknown): Terminal[] {
  const tokens: Terminal[] = [];
  const stack: (Terminal | { value: unknown })[] = [{ value }];
  for (let top = stack.pop(); top; top = stack.pop()) {
    if ("kind" in top) tokens.push(top);
    else if (typeof top.value === "string") tokens.push(token(`'${top.value}'`));
    else if (typeof top.value !== "object" || top.value === null) tokens.push(token(String(top.value)));
    else {
      const named = isObject(top.value);
      tokens.push(token(named ? "{" : "["));
      stack.push(token(named ? "}" : "]"));
      const entries = Object.entries(top.value);
      for (let at = entries.length - 1; at >= 0; at--) {
        stack.push({ value: entries[at][1] });
        if (named) stack.push(nameToken(entries[at][0]));
        if (at > 0) stack.push(COMMA);
      }
    }
  }
  return tokens;
}
