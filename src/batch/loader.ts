// Parses the inputs of jobs, and keeps the recent ones.
import type { Problem } from "../algorithms/algorithm.js";
import type { Relation } from "../backends/relation.js";
import { withRelations } from "../engine/relations.js";
import { withSets } from "../engine/sets.js";
import { isBytes } from "../formats/io/bytes.js";
import type { GraphOptions, TextOptions } from "../formats/options.js";
import { decodeGrammar } from "../formats/read/grammar-text.js";
import { parseGraph } from "../formats/read/input.js";
import type { Grammar } from "../grammar/grammar.js";
import { type GrammarOptions, parseGrammar } from "../grammar/parse.js";
import type { Graph } from "../graph/graph.js";
import { CfpqError, type ErrorCode } from "../support/errors.js";
import { Cache } from "./cache.js";
import type { Input, Inputs, Meaning, Source } from "./task.js";

const GRAPH_BYTES = 2 ** 27;
const GRAMMAR_RULES = 2 ** 17;

/** Roughly what a parsed graph takes. */
export const bytesOf = ({ vertexCount, edgeCount }: Graph): number => 32 * vertexCount + 12 * edgeCount;

/** A file system, where there is one. */
export interface FileReader {
  readGraph(file: string, options: GraphOptions): Promise<Graph>;
  readGrammar(file: string, options: GrammarOptions & TextOptions): Promise<Grammar>;
  readGraphContent(file: string): Promise<Uint8Array | object>;
}

export interface Parsed {
  readonly problem: Problem;
  /** Of the inputs that were parsed afresh. */
  readonly warnings: readonly string[];
  /** The answer, if an index holds it. */
  readonly solution?: readonly Relation[];
}

interface Solved {
  readonly problem: Problem;
  readonly answer: Relation;
}

function noFiles(file: string): never {
  throw new CfpqError("bad-option", 'to read files, import batch from "cfpq/node"', { file });
}

function unreadable(source: Source): never {
  if ("unreadable" in source) throw new CfpqError(source.unreadable.code as ErrorCode, source.unreadable.error);
  throw new CfpqError("bad-grammar", "a grammar must be text or a file");
}

export class Loader {
  readonly #graphs = new Cache<Graph>(GRAPH_BYTES);
  readonly #grammars = new Cache<Grammar>(GRAMMAR_RULES);
  readonly #indexes = new Cache<Solved>(GRAPH_BYTES);

  constructor(
    private readonly files: FileReader = { readGraph: noFiles, readGrammar: noFiles, readGraphContent: noFiles },
  ) {}

  async load({ start, meaning = {}, layout, ...inputs }: Inputs): Promise<Parsed> {
    if (meaning.index) return this.#loadIndex(inputs.graph, start, meaning);
    const warnings: string[] = [];
    const onWarning = (warning: string): unknown => warnings.push(warning);
    const { charset } = layout;
    const { grammarFormat, headEdges, relations } = meaning;
    const grammarKey = JSON.stringify([inputs.grammar.key, start, relations, grammarFormat, headEdges, charset]);
    let grammar = this.#grammars.get(grammarKey);
    if (!grammar) {
      grammar = await this.#parseGrammar(inputs.grammar, { start, grammarFormat, headEdges, charset, onWarning });
      grammar = withRelations(grammar, meaning);
      this.#grammars.set(grammarKey, grammar, grammar.rules.length);
    }
    const graphKey = JSON.stringify([inputs.graph.key, layout]);
    let graph = this.#graphs.get(graphKey) ?? this.#graphs.get(graphKey + grammarKey);
    if (!graph) {
      graph = await this.#parseGraph(inputs.graph, { ...layout, grammar, onWarning });
      this.#graphs.set(graph.parts.guessedFromGrammar ? graphKey + grammarKey : graphKey, graph, bytesOf(graph));
    }
    return { problem: { graph: withSets(graph, grammar, { ...meaning, onWarning }), grammar }, warnings };
  }

  async #loadIndex(input: Input, start: string | undefined, meaning: Meaning): Promise<Parsed> {
    let solved = this.#indexes.get(input.key);
    if (!solved) {
      const [{ IndexFile }, { problemOf }] = await Promise.all([
        import("../indexes/file/read.js"),
        import("../indexes/subject.js"),
      ]);
      const { graph, subject, answer } = IndexFile.of(...(await this.#readIndex(input))).snapshot();
      solved = this.#indexes.set(
        input.key,
        { problem: problemOf(graph, subject), answer },
        bytesOf(graph) + answer.bytes,
      );
    }
    const { problem, answer } = solved;
    const grammar = withRelations(problem.grammar.startingAt(start), meaning);
    // Any other question is solved on the index's graph.
    const isHeld = !meaning.avoid && grammar.outputs.length === 1 && grammar.start === problem.grammar.start;
    return { problem: { ...problem, grammar }, warnings: [], solution: isHeld ? [answer] : undefined };
  }

  async #readIndex(source: Source): Promise<[bytes: Uint8Array, file: string]> {
    if (!("file" in source || "content" in source)) return unreadable(source);
    const [content, file] =
      "file" in source ? [await this.files.readGraphContent(source.file), source.file] : [source.content, source.name];
    if (!isBytes(content)) throw new CfpqError("bad-file", "this is a folder", { file });
    return [content, file];
  }

  #parseGrammar(source: Source, options: GrammarOptions & TextOptions): Grammar | Promise<Grammar> {
    if ("text" in source) return parseGrammar(source.text, options);
    if ("file" in source) return this.files.readGrammar(source.file, options);
    if (!("content" in source)) return unreadable(source);
    if ("files" in source.content) throw new CfpqError("bad-file", "this is a folder", { file: source.name });
    return decodeGrammar(source.content, { ...options, file: source.name });
  }

  #parseGraph(source: Source, options: GraphOptions): Graph | Promise<Graph> {
    if ("parsed" in source) return source.parsed;
    if ("text" in source) return parseGraph(source.text, options);
    if ("edges" in source) return parseGraph(JSON.parse(source.edges), options);
    if ("file" in source) return this.files.readGraph(source.file, options);
    if ("content" in source) return parseGraph(source.content, { ...options, file: source.name });
    return unreadable(source);
  }
}
