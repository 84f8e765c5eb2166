import { CfpqError } from "../../support/errors.js";
import type { Grammar, Rule } from "../grammar.js";
import { printRule } from "../print.js";

/** Why a grammar is not recognised as one of a class. */
export interface Refusal {
  readonly rule: Rule;
  /** Completes a sentence that starts with the rule. */
  readonly reason: string;
}

/** Keeps a message on a line or two, however long the rule. */
const SHOWN_LENGTH = 120;

export function describeRefusal({ rule, reason }: Refusal, grammar: Grammar): string {
  const text = printRule(rule, grammar);
  return `the rule "${text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}...` : text}" ${reason}`;
}

/** The error of an algorithm, or another `taker` of grammars, that was asked for by name. */
export const unsuited = (
  taker: string,
  refusal: Refusal,
  grammar: Grammar,
  hint = "closure takes any grammar",
): CfpqError =>
  new CfpqError(
    "unsuited-algorithm",
    `${taker} cannot take this grammar: ${describeRefusal(refusal, grammar)}; ${hint}`,
    { file: grammar.file, line: refusal.rule.line },
  );
