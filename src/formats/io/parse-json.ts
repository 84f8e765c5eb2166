import { CfpqError, type ErrorCode, type Place } from "../../support/errors.js";
import { countLineEnds } from "./lines.js";

/** `line` is that of text which is one line of its file. */
export function parseJson(text: string, code: ErrorCode, { file, line }: Place): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const { message } = cause as SyntaxError;
    const position = /position (\d+)/.exec(message)?.[1];
    const reason = message.replace(/(?: in JSON)? at position.*| is not valid JSON$/s, "").replace(/\s+/g, " ");
    line ??= position ? 1 + countLineEnds(text.slice(0, Number(position))) : undefined;
    throw new CfpqError(code, `not valid JSON: ${reason}`, { file, line, cause });
  }
}
