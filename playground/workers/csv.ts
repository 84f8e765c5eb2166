// The pairs as a file, written as `cfpq query --format csv` writes them: a name cannot become a spreadsheet's formula.
import type { Result } from "cfpq";
import { headingOf, tableCell } from "../../src/formats/write/pairs.js";

/** The whole file is held in memory. */
const MAX_PAIRS = 10_000_000;
const CHUNK_LENGTH = 2 ** 20;

export function csvOf(result: Result): Blob {
  if (result.count > MAX_PAIRS) throw new Error("A download holds at most 10 million pairs; use cfpq query for more");
  const chunks: Blob[] = [];
  let text = headingOf(["from", "to"], "csv");
  for (const [from, to] of result) {
    text += `${tableCell(from, "csv")},${tableCell(to, "csv")}\n`;
    if (text.length < CHUNK_LENGTH) continue;
    chunks.push(new Blob([text]));
    text = "";
  }
  return new Blob([...chunks, text], { type: "text/csv" });
}
