// The pairs of each box of a machine, by how deep their calls nest. Stage 0 makes no call, and the calls of each later
// stage are answered by the one before it. A stage is one solve on a matrix backend, without recursion.

import type { Backend, Matrix } from "../backends/backend.js";
import type { RowTable } from "../backends/row-table.js";
import { compile, type Program } from "../compiler/compile.js";
import { emit } from "../compiler/emit.js";
import { type Expression, Grammar, isIndexed, mapParts, type Rule, reachableRules } from "../grammar/grammar.js";
import type { Monitor } from "../support/monitor.js";
import type { Box, Machine } from "./machine.js";
import { afterOwnHead, type Place, placeOfBody, placeWithin, type Recursion } from "./recursion.js";

/** Each stage keeps a table for each box, so a grammar that calls more of them is left to the parser. */
const MOST_BOXES = 8;

/** No grammar's text can spell this name. */
const answered = (name: string): string => `called ${name}`;

function withCallsAnswered(rule: Rule, recursion: Recursion): Rule {
  function rewrite(part: Expression, place: Place): Expression {
    if (part.kind === "nonterminal")
      return recursion.roleOf(part.name, place) === "call" ? { ...part, name: answered(part.name) } : part;
    return mapParts(part, (item, at) => rewrite(item, placeWithin(part, at, place)));
  }
  const rest = afterOwnHead(rule);
  const body = rewrite(rest ?? rule.body, placeOfBody(rule));
  if (!rest || body.kind !== "sequence") return { ...rule, body };
  return { ...rule, body: { ...body, items: [{ kind: "nonterminal", name: rule.head }, ...body.items] } };
}

export class Stages {
  /** By stage, and then in the order of `boxes`. */
  readonly #tables: RowTable[][] = [];
  /** Whether the last stage holds every pair. */
  isComplete = false;

  private constructor(
    private readonly boxes: readonly Box[],
    private readonly program: Program,
  ) {}

  /** Undefined if there are no calls to answer, or if a box's pairs are not one matrix. */
  static of({ graph, grammar, recursion, root, callees }: Machine): Stages | undefined {
    const boxes = [...new Set([...callees.values(), root])];
    if (!recursion || callees.size === 0 || boxes.length > MOST_BOXES) return undefined;
    if (boxes.some(({ name }) => isIndexed(name))) return undefined;
    const rules = reachableRules(grammar).map((rule) => withCallsAnswered(rule, recursion));
    const outputs = boxes.map(({ name }) => name);
    const program = compile(
      { graph, grammar: new Grammar(rules, root.name) },
      { outputs, inputs: outputs.map(answered) },
    );
    return program.size === graph.vertexCount ? new Stages(boxes, program) : undefined;
  }

  tableOf(box: Box, stage: number): RowTable {
    return this.#tables[stage][this.boxes.indexOf(box)];
  }

  /** The first stage at which a box has the pair, or -1. */
  stageOf(box: Box, from: number, to: number): number {
    return this.#tables.findIndex((_, stage) => this.tableOf(box, stage).has(from, to));
  }

  /** Solves one more stage each time that it is resumed. Two of these may run at once, on different backends. */
  async *solve(backend: Backend, monitor: Monitor): AsyncGenerator<void> {
    const { program } = this;
    let stage = this.#tables.length;
    let matrices: Matrix[] = [];
    for (const table of this.#tables[stage - 1] ?? []) matrices.push(await backend.fromRows(table));
    for (; ; stage++) {
      const tables: RowTable[] = [];
      const known = new Map(matrices.map((matrix, at) => [program.inputs[at], matrix]));
      const { system, outputs } = emit(program, program.outputs, known);
      const { matrices: solved } = await backend.solve(system, outputs, monitor);
      for (const matrix of solved) tables.push(await backend.read(matrix));
      for (const matrix of matrices) backend.free(matrix);
      matrices = solved;
      this.#tables[stage] ??= tables;
      this.isComplete ||= tables.every(({ count }, at) => count === this.#tables[stage - 1]?.[at].count);
      yield;
    }
  }
}
