// An index as its user sees it: a result that can be updated and saved.
import type { Held } from "../api/held.js";
import { type Report, Result } from "../api/result.js";
import { isBytes } from "../formats/io/bytes.js";
import { type GraphInput, parseGraph } from "../formats/read/input.js";
import type { Graph, Vertex } from "../graph/graph.js";
import { CfpqError, typed } from "../support/errors.js";
import { Monitor } from "../support/monitor.js";
import { wrongValue } from "../support/options.js";
import type { Changes } from "./changes.js";
import { Editor } from "./editor.js";
import { writeIndex } from "./file/write.js";
import type { Edit } from "./graph/edited-graph.js";
import { namesOnly } from "./graph/records.js";
import { type Edits, editsOf, type UpdateOptions, updateOptions } from "./options.js";
import type { Solver } from "./solver.js";
import { problemOf, type Snapshot, type Subject } from "./subject.js";

const heldOf = ({ graph, subject, answer }: Snapshot): Held => ({
  problem: problemOf(graph, subject),
  relation: answer,
});

/** Views of one state of an index, each made when it is first needed. */
interface Views {
  snapshot?: Snapshot;
  /** The snapshot with its whole graph, which paths need. */
  held?: Held;
  /** The editor's own names and pairs, which cost nothing to reach. */
  live?: Result;
  bytes?: Uint8Array;
}

function readEdges(
  edges: GraphInput | undefined,
  { grammar }: Subject,
  options: UpdateOptions,
): Promise<Graph> | undefined {
  if (edges === undefined || (Array.isArray(edges) && edges.length === 0)) return undefined;
  // The grammar helps to find a table's label column. But a list's order is not guessed from the few rows of an edit,
  // where ["a", "new label", "x"] would look as if its label came first.
  const isList = typeof edges === "object" && !isBytes(edges) && Symbol.iterator in Object(edges);
  return parseGraph(edges, isList ? options : { ...options, grammar });
}

function missingEdges(deletions: Graph, { missing }: Edit): string {
  const [first] = missing;
  const [label] = [...deletions.parts.labels].find(([, { end }]) => first < end) as [string, unknown];
  const others = missing.length > 1 ? `, nor ${missing.length - 1} more of the edges to delete` : " to delete";
  return `the graph has no edge ${JSON.stringify(deletions.namedEdge(first, label))}${others}`;
}

/**
 * The answer to a query, kept up to date while its graph is edited. It has the members of a result, and each of them tells
 * of the updates that have finished. Its figures, such as `solveMs`, are those of its last solve from scratch.
 */
export class Index extends Result {
  readonly #subject: Subject;
  readonly #solver: Solver;
  /** An index that was opened has none until its first update. */
  #editor: Editor | undefined;
  /** Undefined once it is released. */
  #views: Views | undefined;
  /** Updates and saves run one at a time, in the order of their calls. */
  #last: Promise<unknown> = Promise.resolve();

  /** @internal */
  constructor(snapshot: Snapshot, report: Report, solver: Solver, editor?: Editor) {
    super(heldOf(snapshot), report);
    // The pairs are held below, so that they can be replaced.
    super.release();
    this.#subject = snapshot.subject;
    this.#solver = solver;
    this.#editor = editor;
    this.#views = { snapshot };
  }

  /**
   * Deletes and then inserts edges, and gives the pairs gained and lost. If it fails, the index is as it was.
   * @throws {CfpqError} as `query` does.
   */
  async update(edits: Edits, options?: UpdateOptions): Promise<Changes> {
    if (edits === undefined) throw wrongValue("the edits", "an object with insert, delete or both", edits);
    const parts = editsOf(edits);
    const settings = updateOptions(options);
    const monitor = new Monitor(settings);
    // Reading starts at once, and not in this update's turn, when the caller may have changed the edges.
    const read = Promise.all([parts.delete, parts.insert].map((edges) => readEdges(edges, this.#subject, settings)));
    // Its failure is reported in this update's turn.
    read.catch(ignore);
    return this.#inTurn(async () => {
      const [deletions, insertions] = await read;
      const check = (): void => {
        settings.signal?.throwIfAborted();
        this.#present();
      };
      check();
      const editor = await this.#editorFor(monitor);
      const edit = editor.graph.plan(deletions, insertions);
      if (deletions && edit.missing.length > 0) monitor.warn(missingEdges(deletions, edit));
      return editor.apply(edit, monitor, { check, done: () => this.#noteUpdate(editor) });
    });
  }

  /** The index as the bytes of a file, which `openIndex` reads. It waits for the updates that were called before it. */
  save(): Promise<Uint8Array> {
    return this.#inTurn(async () => writeIndex(this.#snapshot));
  }

  /**
   * The vertices' numbers, for `hasEach`. They hold until the next update. Before the first, they are the graph's.
   * @throws {CfpqError} `unknown-vertex`
   */
  numbersOf(names: Iterable<Vertex>): Uint32Array {
    return this.#live.held.problem.graph.numbersOf(names);
  }

  /** @internal The file, for the jobs of a batch. It is the same array until the next update. */
  get bytes(): Uint8Array {
    const views = this.#present();
    views.bytes ??= writeIndex(this.#snapshot);
    return views.bytes;
  }

  /** @internal */
  override get held(): Held {
    const views = this.#present();
    views.held ??= heldOf(this.#snapshot);
    return views.held;
  }

  override has(from: Vertex, to: Vertex): boolean {
    return this.#live.has(from, to);
  }

  override hasEach(from: ArrayLike<number>, to: ArrayLike<number>): Uint8Array {
    return this.#live.hasEach(from, to);
  }

  override row(from: Vertex): string[] {
    return this.#live.row(from);
  }

  override column(to: Vertex): string[] {
    return this.#live.column(to);
  }

  /** An index has no option `countBy`. */
  override get counts(): ReadonlyMap<string, number> | undefined {
    return this.#live.counts;
  }

  /** The pairs as they are now, even if the index is updated while they are listed. */
  override [Symbol.iterator](): IterableIterator<[from: string, to: string]> {
    const { problem, relation } = this.#live.held;
    return new Result({ problem, relation: this.#editor?.answer.copy() ?? relation }, this)[Symbol.iterator]();
  }

  /** Lets go of the graph and the pairs. Updates that have not finished reject. */
  override release(): void {
    this.#views = this.#editor = undefined;
  }

  #present(): Views {
    if (!this.#views) throw new CfpqError("released", "this index has been released; build or open it again");
    return this.#views;
  }

  get #snapshot(): Snapshot {
    const views = this.#present();
    views.snapshot ??= (this.#editor as Editor).snapshot();
    return views.snapshot;
  }

  get #live(): Result {
    const views = this.#present();
    const editor = this.#editor;
    const { grammar } = this.#subject;
    views.live ??= new Result(
      editor ? { problem: { graph: namesOnly(editor.graph), grammar }, relation: editor.answer } : this.held,
      this,
    );
    return views.live;
  }

  async #editorFor(monitor: Monitor): Promise<Editor> {
    if (this.#editor && !this.#editor.isWorn) return this.#editor;
    const snapshot = this.#snapshot;
    const editor = await Editor.ready(snapshot, this.#solver, monitor);
    this.#present();
    this.#editor = editor;
    this.#views = { snapshot };
    return editor;
  }

  #noteUpdate({ answer, figures }: Editor): void {
    this.#views = {};
    Object.assign(this, figures, { count: answer.count });
  }

  #inTurn<T>(act: () => Promise<T>): Promise<T> {
    const outcome = this.#last.then(act).catch((error: unknown) => Promise.reject(typed(error)));
    // The outcome is not kept, since it may hold a former answer.
    this.#last = outcome.then(ignore, ignore);
    return outcome;
  }
}

function ignore(): void {}
