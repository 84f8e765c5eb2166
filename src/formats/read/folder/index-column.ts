// Soufflé's facts have no header. Three fields are read as `from to index`, but a program may as well declare
// `Load(base, field, to)`. The first rows of all files together show when that is likelier.
import type { EdgeSink } from "../../../graph/assemble.js";
import { warnAt } from "../../options.js";
import { labelOfFile, type Reading } from "../reading.js";
import { isNumeric } from "../table/columns.js";

/** The first lines of a file of facts, and how it was read. */
export interface FactsSample {
  readonly lines: readonly string[];
  readonly reading: Reading;
}

interface Facts {
  readonly reading: Reading;
  /** The distinct values of each column. */
  readonly columns: readonly ReadonlySet<string>[];
}

function factsOf({ lines, reading }: FactsSample): Facts {
  const columns: Set<string>[] = [];
  for (const line of lines)
    for (const [at, value] of line.split("\t").entries()) columns[at] = (columns[at] ?? new Set()).add(value);
  return { reading, columns };
}

const meet = (values: ReadonlySet<string>, others?: ReadonlySet<string>): boolean =>
  [...values].some((value) => others?.has(value));

function hasIndexElsewhere(facts: Facts, all: readonly Facts[], sink: EdgeSink): boolean {
  const [, seconds, thirds] = facts.columns;
  // A number is as likely to be an index as a vertex, but a field is seldom named as a variable is.
  const vertices = [...thirds].filter((value) => !isNumeric(value) && sink.hasVertex(value));
  if (2 * vertices.length > thirds.size) return true;
  const others = all.filter((other) => other !== facts && other.columns.length > 2);
  const matchesIndices = (column: number): boolean =>
    others.some(({ columns, reading }) => meet(facts.columns[column], columns[reading.asked.order?.index ?? column]));
  const areVertices = all.some(({ columns, reading }) => meet(seconds, columns[reading.asked.order?.from ?? 0]));
  return matchesIndices(1) && !matchesIndices(2) && ([...seconds].some(isNumeric) || !areVertices);
}

export function warnOfIndexColumns(samples: readonly FactsSample[], sink: EdgeSink): void {
  const all = samples.map(factsOf);
  for (const facts of all) {
    const { asked, file = "", isTerminal } = facts.reading;
    const label = labelOfFile(file);
    if (asked.order || facts.columns.length !== 3 || !isTerminal(label) || !hasIndexElsewhere(facts, all, sink))
      continue;
    const hint = `give fileColumns: "${label}:from,index,to" or their true order (the columns option sets it for all files)`;
    warnAt(facts.reading, `the fields are read as "from to index", but the last seems to be a vertex; ${hint}`);
  }
}
