// Keeps a graph and its answer in step. An update works on the kept equations, or solves from scratch, and only then
// touches the graph and the answer, in one step that cannot fail. So an update that fails has changed neither.
//
// The equations treat an absent vertex (graph/edited-graph.ts) as an isolated one. Its only possible pair is the one with
// itself, which the answer leaves out.
import type { Problem } from "../algorithms/algorithm.js";
import { allParts, type Grammar, reachableRules } from "../grammar/grammar.js";
import type { Monitor } from "../support/monitor.js";
import { type Changes, changesBetween, changesOf } from "./changes.js";
import { type Edit, EditedGraph } from "./graph/edited-graph.js";
import { signatureOf } from "./graph/matcher.js";
import { KeptSystem } from "./incremental/kept-system.js";
import { addTo, type Delta } from "./incremental/relation.js";
import { difference, singleton } from "./rows/bits.js";
import { PatchedTable } from "./rows/patched-table.js";
import type { Figures, Solution, Solver } from "./solver.js";
import { problemOf, type Snapshot, type Subject } from "./subject.js";

/**
 * An update gives up after this share of a plain solve's work. A unit takes it several times as long as it takes the kernels,
 * and the solve that follows costs up to two plain ones. No solve is quicker than the minimum. bench/studies/index.mjs
 * times the worst update.
 */
const UPDATE_SHARE = 1 / 20;
const MIN_UPDATE_WORK = 2 ** 15;
/** Until V8 has optimised it, a long update is ten times slower. So the share starts here, and doubles at each giving up. */
const FIRST_SHARE = UPDATE_SHARE / 8;
/** The graph is compacted when its footprint has doubled, and grown by at least this. */
const MIN_GROWTH = 2 ** 12;

/** Called on either side of an update's last step, with no pause between them. */
export interface Commit {
  /** The last chance to stop the update, by throwing. */
  check(): void;
  done(): void;
}

export class Editor {
  readonly graph: EditedGraph;
  answer: PatchedTable;
  /** Of the last solve from scratch, if this editor has made one. */
  figures: Figures | undefined;
  readonly #subject: Subject;
  readonly #mostFootprint: number;
  #kept: KeptSystem | undefined;
  /** Of the graph that was last solved. No incremental update changes what the grammar's names mean. */
  #signature: string;
  #hasFailed = false;
  #share = FIRST_SHARE;

  constructor(
    { subject, graph, answer }: Snapshot,
    private readonly solver: Solver,
  ) {
    this.#subject = subject;
    this.graph = new EditedGraph(graph, subject.keptVertices);
    this.answer = new PatchedTable(answer);
    this.#signature = signatureOf(graph, subject.grammar);
    this.#mostFootprint = 2 * this.graph.footprint + MIN_GROWTH;
  }

  /** An editor whose first update can be incremental, if the solver has made a plain solve of such a graph. */
  static async ready(snapshot: Snapshot, solver: Solver, monitor: Monitor): Promise<Editor> {
    const problem = problemOf(snapshot.graph, snapshot.subject);
    const solution = await solver.keeping(problem, monitor);
    const editor = new Editor({ ...snapshot, answer: solution?.answer ?? snapshot.answer }, solver);
    editor.#kept = solution && editor.#keep(solution, problem);
    return editor;
  }

  /**
   * Whether a new editor should take over from a snapshot: many names and edges have come, and perhaps gone, or an update
   * has failed, and left its new names behind.
   */
  get isWorn(): boolean {
    return this.#hasFailed || this.graph.footprint > this.#mostFootprint;
  }

  snapshot(): Snapshot {
    const { graph, kept } = this.graph.compacted(this.answer.size);
    return { subject: this.#subject, graph, answer: this.answer.flattened(kept) };
  }

  /** The edit must be the graph's last plan. */
  async apply(edit: Edit, monitor: Monitor, commit: Commit): Promise<Changes> {
    if (edit.deleted.size + edit.inserted.length === 0) return changesOf(new Map(), new Map(), this.graph.vertices);
    try {
      return (
        (await this.#applyIncrementally(edit, monitor, commit)) ?? (await this.#applyFromScratch(edit, monitor, commit))
      );
    } catch (error) {
      this.#hasFailed = true;
      throw error;
    }
  }

  #keep({ tables }: Solution, { graph }: Problem): KeptSystem | undefined {
    return tables && new KeptSystem(tables, graph, this.graph, this.#subject);
  }

  /** Undefined if it gives up. The kept equations are then gone, and their memory is free for the solve. */
  async #applyIncrementally(edit: Edit, monitor: Monitor, commit: Commit): Promise<Changes | undefined> {
    const { graph, answer, solver } = this;
    const kept = this.#kept;
    this.#kept = undefined;
    if (!kept) return undefined;
    if (!(await kept.update(edit, this.#share * solver.work + MIN_UPDATE_WORK, monitor))) {
      this.#share = Math.min(2 * this.#share, UPDATE_SHARE);
      return undefined;
    }
    const { output } = kept;
    const [gained, lost] = [new Map(output.gained), new Map(output.lost)];
    commit.check();

    graph.commit(edit);
    const settleLoop = (vertex: number): void => {
      const isWanted = graph.isPresent(vertex) && output.pairs.has(vertex, vertex);
      dropLoop(gained, vertex);
      dropLoop(lost, vertex);
      if (isWanted !== answer.has(vertex, vertex)) addTo(isWanted ? gained : lost, vertex, singleton(vertex));
    };
    for (const { from, to } of [...edit.deleted.values(), ...edit.inserted]) [from, to].forEach(settleLoop);
    while (answer.size < graph.vertices.count) settleLoop(answer.size++);
    for (const [from, columns] of lost) answer.remove(from, columns);
    for (const [from, columns] of gained) answer.add(from, columns);
    this.#kept = kept;
    commit.done();
    return changesOf(gained, lost, graph.vertices);
  }

  async #applyFromScratch(edit: Edit, monitor: Monitor, commit: Commit): Promise<Changes> {
    const { graph, solver, answer: before } = this;
    const problem = problemOf(graph.after(edit), this.#subject);
    const solution = (await solver.keeping(problem, monitor)) ?? (await solver.plain(problem, monitor));
    const signature = signatureOf(problem.graph, problem.grammar);
    // Insertions alone only add pairs, unless the grammar subtracts or a name has changed its meaning. Likewise deletions.
    const isOneWay =
      (edit.deleted.size === 0 || edit.inserted.length === 0) &&
      signature === this.#signature &&
      !subtracts(problem.grammar);
    const gained = isOneWay ? undefined : await solver.difference(problem, monitor, solution.answer, before.table);
    const kept = this.#keep(solution, problem);
    commit.check();

    graph.commit(edit);
    const after = new PatchedTable(solution.answer);
    for (let vertex = 0; vertex < after.size; vertex++)
      if (!graph.isPresent(vertex) && after.has(vertex, vertex)) after.remove(vertex, singleton(vertex));
    this.answer = after.copy();
    this.#signature = signature;
    this.figures = solution.figures;
    this.#kept = kept;
    commit.done();
    return changesBetween(before, after, graph.vertices, gained);
  }
}

const subtracts = (grammar: Grammar): boolean =>
  reachableRules(grammar).some(({ body }) => allParts(body).some(({ kind }) => kind === "difference"));

function dropLoop(delta: Delta, vertex: number): void {
  const columns = delta.get(vertex);
  if (columns) delta.set(vertex, difference(columns, singleton(vertex)));
}
