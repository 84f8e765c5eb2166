// From what the editors hold to a parsed graph and grammar, and from an error back to its editor.
import {
  type AlgorithmName,
  type BackendName,
  CfpqError,
  type Grammar,
  type Graph,
  parseGrammar,
  parseGraph,
  parseJsonSchema,
} from "cfpq";
import type { Fault, Source } from "../remote.js";

export interface Input {
  readonly content: string | File;
  /** The name of the file that it came from. */
  readonly file?: string;
}

export interface Question {
  readonly graph: Input;
  readonly grammar: Input;
  readonly start?: string;
  readonly columns?: string;
  readonly algorithm: AlgorithmName | "auto";
  readonly backend: BackendName | "auto";
}

interface Parsed {
  readonly graph: Graph;
  readonly grammar: Grammar;
}

const JSON_OBJECT = /^\s*\{\s*["}]/;
const sources = new WeakMap<object, Source>();

const blame = (source: Source) => (error: object) => {
  sources.set(error, source);
  throw error;
};

async function grammarOf({ content, file }: Input, onWarning?: (message: string) => void): Promise<Grammar> {
  const text = typeof content === "string" ? content : await content.text();
  if (text.includes("\ufffd")) throw new CfpqError("bad-file", "this is not UTF-8 text; save it as that", { file });
  return JSON_OBJECT.test(text) ? parseJsonSchema(text, { file, onWarning }) : parseGrammar(text, { file });
}

export async function parse(question: Question, onWarning?: (message: string) => void): Promise<Parsed> {
  const grammar = await grammarOf(question.grammar, onWarning).catch(blame("grammar"));
  const { content, file } = question.graph;
  const options = { file, grammar, columns: question.columns, onWarning };
  return { grammar, graph: await parseGraph(content, options).catch(blame("graph")) };
}

export function faultOf(error: unknown): Fault {
  if (!(error instanceof CfpqError)) return { message: String(error) };
  const source = sources.get(error) ?? (error.code === "bad-grammar" ? "grammar" : undefined);
  const message = error.message
    .replaceAll("the columns option", "the Columns field")
    .replaceAll('columns: "', 'Columns as "');
  return { message, source, line: error.line };
}
