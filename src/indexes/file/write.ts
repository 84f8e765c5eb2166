// Writes an index in version 1 of its format, which docs/index-format.md defines.
import { printGrammar } from "../../grammar/print.js";
import { getOrInsert } from "../../support/collections.js";
import { FROM, hasSeparateIndex, INDEX, RECORD, recordsOf, SPELLING, TO } from "../graph/records.js";
import { bitsOfHandle, ownBitsOf } from "../rows/tables.js";
import type { Snapshot } from "../subject.js";
import { listsOf, writeDescription } from "./description.js";
import { writeNames } from "./names.js";
import { PageWriter } from "./pages.js";
import { writeSet } from "./sets.js";

export function writeIndex({ subject, graph, answer }: Snapshot): Uint8Array {
  const pages = new PageWriter();
  const description = {
    count: answer.count,
    grammar: printGrammar(subject.grammar),
    sets: listsOf(subject.sets),
    prefixes: listsOf(graph.parts.prefixes),
    keptVertices: subject.keptVertices,
  };
  pages.addPart("description", 1, (_, out) => writeDescription(description, out));

  const { records, labels } = recordsOf(graph);
  writeNames(pages, "vertices", graph.parts.vertices);
  writeNames(pages, "labels", labels);
  writeNames(pages, "indices", graph.parts.indices);
  pages.addPart("edges", graph.edgeCount, (edge, out) => {
    const at = RECORD * edge;
    out.varint(records[at + SPELLING]);
    out.varint(records[at + FROM]);
    out.varint(records[at + TO]);
    if (hasSeparateIndex(records[at + SPELLING])) out.varint(records[at + INDEX]);
  });

  // The table's bases become the shared sets, numbered from 1 in the order that rows first use them.
  const numbers = new Map<number, number>();
  const sharedSets = answer.handles.map((handle) => {
    const base = answer.baseOf(handle);
    return base === 0 ? 0 : getOrInsert(numbers, base, () => numbers.size + 1);
  });
  const bases = [...numbers.keys()];
  pages.addPart("sets", bases.length, (at, out) => writeSet(bitsOfHandle(answer, bases[at]), out));
  pages.addPart("rows", answer.size, (vertex, out) => {
    out.varint(sharedSets[vertex]);
    writeSet(ownBitsOf(answer, answer.handles[vertex]), out);
  });
  return pages.finish();
}
