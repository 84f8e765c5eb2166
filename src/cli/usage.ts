// Catches a flag given without its value, which commander accepts.
import type { Command } from "commander";
import { CfpqError } from "../support/errors.js";

/** Commander takes whatever follows a flag for its value, so `-o --count` would write a file called "--count". */
export function checkValues(command: Command, words: readonly string[]): void {
  const optionAt = (at: number) => command.options.find(({ short, long }) => words[at] === short || words[at] === long);
  for (let at = 0; at + 1 < words.length && words[at] !== "--"; at++) {
    const option = optionAt(at);
    if (!option?.required) continue;
    const value = words[++at];
    if (optionAt(at))
      throw new CfpqError(
        "bad-option",
        `${option.long} needs a value; if that is ${value}, write ${option.long}=${value}`,
      );
  }
}
