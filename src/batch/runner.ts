// Answers tasks on the current thread, and caches what it has solved.

import { query } from "../api/query.js";
import type { Result } from "../api/result.js";
import type { Relation } from "../backends/relation.js";
import { RowTable } from "../backends/row-table.js";
import type { Endpoints } from "../engine/endpoints.js";
import type { QueryOptions } from "../engine/options.js";
import { warningsFor } from "../engine/warnings.js";
import { groupBy } from "../support/collections.js";
import { isExhaustion } from "../support/errors.js";
import { answerOf, coverOf, covers, endpointsFor } from "./answer.js";
import { canJoin, jointVertices, solveJointly } from "./blocks.js";
import { Cache } from "./cache.js";
import { bytesOf, type FileReader, Loader, type Parsed } from "./loader.js";
import { type Answer, type Executor, type Failure, failureOf, type Group, lengthOf, type Task } from "./task.js";

/** After this long, the rest of a task goes back, for any worker to take. */
const TASK_MS = 250;
const SOLUTION_BYTES = 2 ** 27;

/** A relation for each of the grammar's outputs. */
type Solution = readonly Relation[];

interface Loaded extends Parsed {
  readonly group: Group;
  /** Its index's answer, or its block of a joint solve, if it has either. */
  solution?: Solution;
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
  readonly concurrency = 1;
  readonly #loader: Loader;
  readonly #solutions = new Cache<{ readonly endpoints: Endpoints; readonly solution: Solution }>(SOLUTION_BYTES);
  readonly #closing = new AbortController();

  constructor(files?: FileReader) {
    this.#loader = new Loader(files);
  }

  async run({ settings, groups, room }: Task): Promise<Answer[]> {
    const deadline = Date.now() + TASK_MS;
    const warnings: string[] = [];
    const options = { ...settings, signal: this.#closing.signal, onWarning: (text: string) => warnings.push(text) };
    const answers: Answer[] = [];
    let length = 0;
    let entries: (Loaded | Failure)[] = [];
    for (const [at, { asks: requests }] of groups.entries()) {
      if (entries.length === 0) {
        if (at > 0 && Date.now() > deadline) break;
        entries = await this.#loadRun(groups.slice(at), options);
      }
      const entry = entries.shift() as Loaded | Failure;
      if (at > 0 && isLoaded(entry) && !entry.solution && Date.now() > deadline) break;
      for await (const answer of this.#answers(entry, requests, options)) {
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
      if (entry.solution || !canJoin(entry.problem.graph, { ...options, ...group.meaning })) break;
      small.push(entry);
      vertices += entry.problem.graph.vertexCount;
      if (vertices >= jointVertices(options)) break;
    }
    for (const [grammar, members] of groupBy(small, ({ problem }) => problem.grammar)) {
      if (members.length === 1) continue;
      const graphs = members.map(({ problem }) => problem.graph);
      const results = await solveJointly(graphs, grammar, options).catch(failureOf);
      // If the joint solve fails, each group is solved alone, and only those at fault report it.
      if (Array.isArray(results))
        for (const [at, { held }] of results.entries()) members[at].solution = [held.relation];
    }
    return entries;
  }

  /** The answers are made one by one, so that those beyond the task's room cost nothing. */
  async *#answers(entry: Loaded | Failure, requests: Group["asks"], options: QueryOptions): AsyncGenerator<Answer> {
    if (!isLoaded(entry)) return yield* requests.map(() => entry);
    const { group, problem } = entry;
    for (const warning of [...entry.warnings, ...(entry.solution ? warningsFor(problem) : [])])
      options.onWarning?.(warning);
    const requested = requests.map((request) =>
      attempt(() => endpointsFor(problem.graph, request, group, options.onWarning)),
    );
    const cover = coverOf(requested.filter((endpoints): endpoints is Endpoints => !("error" in endpoints)));
    const solve = (endpoints: Endpoints): Promise<Solution | Failure> =>
      this.#solve(entry, endpoints, options).catch(failureOf);
    let shared: Solution | Failure | undefined = entry.solution;
    for (const [at, endpoints] of requested.entries()) {
      if ("error" in endpoints) {
        yield endpoints;
        continue;
      }
      shared ??= await solve(cover);
      // If the shared solve passed a limit, a job that asks for less may still fit by itself.
      const solution =
        "error" in shared && isExhaustion(shared) && !covers(endpoints, cover) ? await solve(endpoints) : shared;
      yield "error" in solution
        ? solution
        : attempt(() => answerOf(problem.graph, solution, group.meaning?.relations, endpoints, requests[at]));
    }
  }

  async #solve({ group, problem }: Loaded, endpoints: Endpoints, options: QueryOptions): Promise<Solution> {
    const { graph, grammar } = problem;
    const key = JSON.stringify([group.graph.key, group.grammar.key, group.start, group.meaning, group.layout, options]);
    const known = this.#solutions.get(key);
    if (known && covers(known.endpoints, endpoints)) return known.solution;
    const [from, to] = [endpoints.sources, endpoints.targets].map((vertices) => vertices && graph.namesOf(vertices));
    const { avoid, relations, ignoreUnknown } = group.meaning ?? {};
    const result = await query(graph, grammar, { ...options, from, to, avoid, relations, ignoreUnknown });
    const solution = (relations?.map((name) => result.relations?.[name] as Result) ?? [result]).map(
      ({ held }) => held.relation,
    );
    // Any other relation may be a narrow view of a large table.
    const bytes = solution.reduce((sum, each) => sum + (each instanceof RowTable ? each.bytes : SOLUTION_BYTES / 4), 0);
    return this.#solutions.set(key, { endpoints, solution }, bytes + bytesOf(graph)).solution;
  }
}
