import type { Grammar } from "../../grammar/grammar.js";
import { type GrammarOptions, grammarOf, isJsonObject, parseGrammar } from "../../grammar/parse.js";
import { MAX_GRAMMAR_LENGTH } from "../../grammar/split-rules.js";
import { type Content, chunksOf, resumed, takeHead } from "../io/bytes.js";
import { utf8Of } from "../io/decoder.js";
import { decodeText } from "../io/text.js";
import type { TextOptions } from "../options.js";

const JSON_FILE = /\.json(\.gz)?$/i;

/**
 * A grammar or a JSON Schema from a file's bytes.
 * `charset` is for the graph's sake too, so a grammar in valid UTF-8 is read as that.
 */
export async function decodeGrammar(content: Content, options: GrammarOptions & TextOptions = {}): Promise<Grammar> {
  const chunks = chunksOf(content);
  const head = await takeHead(chunks, MAX_GRAMMAR_LENGTH);
  const charset = utf8Of(head) === undefined || head.includes(0) ? options.charset : undefined;
  const text = await decodeText(resumed(head, chunks), { ...options, charset }, MAX_GRAMMAR_LENGTH);
  const isSchema = options.grammarFormat === undefined && (isJsonObject(text) || JSON_FILE.test(options.file ?? ""));
  if (!isSchema) return parseGrammar(text, options);
  const { parseJsonSchema } = await import("../../json-schema/parse.js");
  return grammarOf(parseJsonSchema(text, options), options);
}
