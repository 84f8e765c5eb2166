// `cfpq ask`: prints what `cfpq query` would, from as little of an index as the question needs.
import { query } from "../../api/query.js";
import { heldOf, Result } from "../../api/result.js";
import { onlyCounted } from "../../backends/relation.js";
import { endpointsOf, restrict } from "../../engine/endpoints.js";
import type { QueryOptions } from "../../engine/options.js";
import { type IndexFile, UNSOLVED } from "../../indexes/file/read.js";
import { problemOf } from "../../indexes/subject.js";
import { type AnswerFlags, answerOf, formatOf } from "../answer.js";
import { type EndpointFlags, endpointFiles, endpointOptions } from "../endpoints.js";
import { checkOutput, print } from "../output.js";
import { clearProgress, terminalWatch } from "../terminal.js";
import { withIndexFile } from "./open.js";

interface Flags extends EndpointFlags, AnswerFlags {
  readonly start?: string;
}

type Question = QueryOptions & { readonly countOnly?: boolean };

function stored(file: IndexFile, question: Question): Result {
  const graph = file.vertices();
  const endpoints = endpointsOf(graph, question);
  const isCount = question.countOnly && !endpoints.sources && !endpoints.targets;
  const relation = isCount
    ? onlyCounted(graph.vertexCount, file.count)
    : restrict(file.answer(endpoints.sources), endpoints);
  if (!isCount && !endpoints.sources) file.checkAll();
  // Printing never reads the grammar, and parsing it would take as long as finding a row.
  const problem = {
    graph,
    get grammar() {
      return file.grammar();
    },
  };
  return new Result(heldOf(problem, relation, question.countBy), UNSOLVED);
}

/** The index holds neither other nonterminals nor the paths of its pairs, so such questions are solved on its graph. */
function solved(file: IndexFile, question: Question): Promise<Result> {
  const { graph, grammar } = problemOf(file.graph(), file.subject());
  return query(graph, grammar, question);
}

export async function ask(path: string, flags: Flags): Promise<void> {
  const format = formatOf(flags);
  checkOutput(flags.output, [path, ...endpointFiles(flags)]);
  const { start, relations, countBy, count: countOnly } = flags;
  const question = { ...(await endpointOptions(flags)), ...terminalWatch(), start, relations, countBy, countOnly };
  const answer = question.avoid || relations || start !== undefined ? solved : stored;
  const began = performance.now();
  const result = await withIndexFile(path, (file) => answer(file, question));
  clearProgress();
  await print(answerOf(result, performance.now() - began - result.solveMs, format, flags), flags.output);
}
