// From what the editors hold to a result, and from an error or a warning back to its editor.
import {
  type AlgorithmName,
  type BackendName,
  CfpqError,
  type Grammar,
  type Graph,
  parseGrammar,
  parseGraph,
  parseJsonSchema,
  type QueryOptions,
  query,
  type Refinement,
  type Result,
  refine,
} from "cfpq";
import type { Source } from "../draft.js";
import type { Remark } from "../remote.js";

export interface Input {
  /** Missing for a file that was not kept over a reload. */
  readonly content?: string | File;
  /** The name of the file that it came from. */
  readonly file?: string;
}

export interface Question {
  readonly graph: Input;
  readonly grammar: Input;
  readonly second?: Input;
  readonly start?: string;
  readonly columns?: string;
  readonly algorithm?: AlgorithmName | "auto";
  readonly backend?: BackendName | "auto";
  readonly memoryLimit?: number;
}

interface Parsed {
  readonly graph: Graph;
  readonly grammars: readonly Grammar[];
}

type Warn = (warning: Remark) => void;

const JSON_OBJECT = /^\s*\{\s*["}]/;
const sources = new WeakMap<object, Source>();

/** The library takes these for the grammars' file names, so each of its messages says which editor it is about. */
const PLACE = /^(grammar|second)(?:\.\w+)?(?::(\d+))?: /;

function contentOf({ content, file }: Input): string | File {
  if (content !== undefined) return content;
  throw new CfpqError("bad-file", "a file that is not shown is not kept; open it again", { file });
}

async function grammarOf(input: Input, file: Source, onWarning?: (message: string) => void): Promise<Grammar> {
  const content = contentOf(input);
  const text = typeof content === "string" ? content : await content.text();
  if (text.includes("\ufffd")) throw new CfpqError("bad-file", "this is not UTF-8 text; save it as that");
  if (JSON_OBJECT.test(text)) return parseJsonSchema(text, { file, onWarning });
  // The ending of a real name, such as .rq, can tell the notation.
  return parseGrammar(text, { file: file + (/\.\w+$/.exec(input.file ?? "")?.[0] ?? "") });
}

/** Puts a message in the page's terms. One that names no editor is about `source`. */
export function remarkOf(text: string, source?: Source): Remark {
  const place = source === "graph" ? null : PLACE.exec(text);
  const message = (place ? text.replace(PLACE, place[2] ? "line $2: " : "") : text)
    .replace(/the memory limit of [\d.]+ \w+/, "$&, which holds for a link until you press Run")
    .replace("list its vertices with the sets option", "this page takes no sets, so use cfpq query --set")
    .replaceAll("the columns option", "the Columns field")
    .replaceAll('columns: "', 'Columns as "');
  const line = /^(?:line |[^:]*:)(\d+): /.exec(message)?.[1];
  return { message, source: (place?.[1] as Source) ?? source, line: line ? Number(line) : undefined };
}

export function faultOf(error: unknown): Remark {
  if (!(error instanceof CfpqError)) return { message: error instanceof Error ? error.message : String(error) };
  const remark = remarkOf(error.message, sources.get(error) ?? (error.code === "bad-grammar" ? "grammar" : undefined));
  return { ...remark, line: error.line };
}

export async function parse(question: Question, warn?: Warn): Promise<Parsed> {
  async function read<Value>(source: Source, act: (onWarning: (text: string) => void) => Promise<Value>) {
    try {
      return await act((text) => warn?.(remarkOf(text, source)));
    } catch (error) {
      sources.set(error as object, source);
      throw error;
    }
  }
  const grammars: Grammar[] = [];
  for (const source of ["grammar", "second"] as const) {
    const input = question[source];
    if (input) grammars.push(await read(source, (onWarning) => grammarOf(input, source, onWarning)));
  }
  const options = { file: question.graph.file, grammar: grammars[0], columns: question.columns };
  const graph = await read("graph", (onWarning) => parseGraph(contentOf(question.graph), { ...options, onWarning }));
  return { graph, grammars };
}

/** One grammar makes a query, and two a refinement, which has only one algorithm. */
export function answer(
  { graph, grammars }: Parsed,
  { algorithm, ...options }: QueryOptions,
): Promise<Result | Refinement> {
  return grammars.length > 1 ? refine(graph, grammars, options) : query(graph, grammars[0], { ...options, algorithm });
}
