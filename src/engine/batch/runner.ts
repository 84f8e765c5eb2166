// Answers parcels on the current thread, and remembers what it has solved.
import type { Relation } from "../../backends/relation.js";
import { RowTable } from "../../backends/row-table.js";
import { groupBy } from "../../support/collections.js";
import type { Ends } from "../ends.js";
import { query } from "../engine.js";
import type { QueryOptions } from "../options.js";
import { warningsFor } from "../warnings.js";
import { answerOf, coverOf, covers, endsAsked } from "./answer.js";
import { canJoin, jointVertices, solveJointly } from "./blocks.js";
import { Cache } from "./cache.js";
import { bytesOf, type FileReader, Loader, type Parsed } from "./loader.js";
import { type Answer, type Executor, type Failure, failureOf, type Group, lengthOf, type Parcel } from "./parcel.js";

/** After this long, the rest of a parcel goes back, for any worker to take. */
const PARCEL_MS = 250;
const SOLUTION_BYTES = 2 ** 27;

interface Loaded extends Parsed {
  readonly group: Group;
  /** Its block of a joint solve, if it had one. */
  solution?: Relation;
}

const isLoaded = (entry: Loaded | Failure): entry is Loaded => "group" in entry;

function attempt<T>(make: () => T): T | Failure {
  try {
    return make();
  } catch (error) {
    return failureOf(error);
  }
}

export class Runner implements Executor {
  readonly lanes = 1;
  readonly #loader: Loader;
  readonly #solutions = new Cache<{ readonly ends: Ends; readonly relation: Relation }>(SOLUTION_BYTES);
  readonly #closing = new AbortController();

  constructor(files?: FileReader) {
    this.#loader = new Loader(files);
  }

  async run({ settings, groups, room }: Parcel): Promise<Answer[]> {
    const deadline = Date.now() + PARCEL_MS;
    const warnings: string[] = [];
    const options = { ...settings, signal: this.#closing.signal, onWarning: (text: string) => warnings.push(text) };
    const answers: Answer[] = [];
    let length = 0;
    let entries: (Loaded | Failure)[] = [];
    for (const [at, { asks }] of groups.entries()) {
      if (entries.length === 0) {
        if (at > 0 && Date.now() > deadline) break;
        entries = await this.#loadRun(groups.slice(at), options);
      }
      const entry = entries.shift() as Loaded | Failure;
      if (at > 0 && isLoaded(entry) && !entry.solution && Date.now() > deadline) break;
      for (const answer of isLoaded(entry) ? await this.#answers(entry, options) : asks.map(() => entry)) {
        answers.push(warnings.length > 0 ? { ...answer, warnings: warnings.splice(0) } : answer);
        length += lengthOf(answer);
        if (length > room) return answers;
      }
    }
    return answers;
  }

  async close(): Promise<void> {
    this.#closing.abort();
  }

  /** Loads the first groups, up to one whose graph is not small, and solves the small ones together. */
  async #loadRun(groups: readonly Group[], options: QueryOptions): Promise<(Loaded | Failure)[]> {
    const entries: (Loaded | Failure)[] = [];
    const small: Loaded[] = [];
    let vertices = 0;
    for (const group of groups) {
      const entry = await this.#loader.load(group).then((parsed) => ({ ...parsed, group }), failureOf);
      entries.push(entry);
      if (!isLoaded(entry)) continue;
      if (!canJoin(entry.problem.graph, options)) break;
      small.push(entry);
      vertices += entry.problem.graph.vertexCount;
      if (vertices >= jointVertices(options)) break;
    }
    for (const [grammar, members] of groupBy(small, ({ problem }) => problem.grammar)) {
      if (members.length === 1) continue;
      const graphs = members.map(({ problem }) => problem.graph);
      const results = await solveJointly(graphs, grammar, options).catch(failureOf);
      // If the joint solve fails, each group is solved alone, and only those at fault report it.
      if (Array.isArray(results)) for (const [at, { held }] of results.entries()) members[at].solution = held.relation;
    }
    return entries;
  }

  /** The answers are made one by one, so that those beyond the parcel's room cost nothing. */
  async #answers(entry: Loaded, options: QueryOptions): Promise<Iterable<Answer>> {
    const { group, problem } = entry;
    for (const warning of [...entry.warnings, ...(entry.solution ? warningsFor(problem) : [])])
      options.onWarning?.(warning);
    const asked = group.asks.map((ask) => attempt(() => endsAsked(problem.graph, ask, group.part)));
    const sound = asked.filter((ends): ends is Ends => !("error" in ends));
    if (sound.length === 0) return asked as Failure[];
    const solution = entry.solution ?? (await this.#solve(entry, coverOf(sound), options).catch(failureOf));
    const answer = (ends: Ends, at: number): Answer =>
      "error" in solution ? solution : answerOf(problem.graph, solution, ends, group.asks[at]);
    return (function* () {
      for (const [at, ends] of asked.entries()) yield "error" in ends ? ends : attempt(() => answer(ends, at));
    })();
  }

  async #solve({ group, problem }: Loaded, ends: Ends, options: QueryOptions): Promise<Relation> {
    const { graph, grammar } = problem;
    const key = JSON.stringify([group.graph.key, group.grammar.key, group.start, group.layout, options]);
    const known = this.#solutions.get(key);
    if (known && covers(known.ends, ends)) return known.relation;
    const [from, to] = [ends.sources, ends.targets].map((vertices) => vertices && graph.namesOf(vertices));
    const { relation } = (await query(graph, grammar, { ...options, from, to })).held;
    const bytes = relation instanceof RowTable ? relation.words.byteLength : 4 * relation.count;
    return this.#solutions.set(key, { ends, relation }, bytes + bytesOf(graph)).relation;
  }
}
