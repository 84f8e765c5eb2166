// A census as tables for a terminal.
import type { Summary } from "./census.js";

function aligned(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  return rows.map((row) => `${row.map(pad).join("  ")}\n`).join("");
}

const share = (count: number, total: number): string => `${((100 * count) / total).toFixed(1)}%`;

export function printSummary(summary: Summary): string {
  const { schemas, failed, classes, features } = summary;
  const sets = Object.entries(summary.sets);
  const general = schemas - classes["strictly-linear"];
  const counts = <Key extends string>(title: string, of: Readonly<Record<Key, number>>, total: number): string =>
    aligned([
      [title, "schemas", "share"],
      ...Object.entries<number>(of).map(([name, count]) => [name, `${count}`, share(count, total)]),
    ]);
  const parts = [
    `${schemas} ${schemas === 1 ? "schema" : "schemas"}${failed > 0 ? `, and ${failed} that failed` : ""}; the median grammar has ${summary.medianRules} rules\n`,
    counts("class", classes, schemas),
  ];
  if (general > 0) parts.push(counts("not strictly linear, with", features, general));
  if (sets.length > 1)
    parts.push(
      aligned([
        ["set", "schemas", "median rules", "strictly-linear", "linear"],
        ...sets.map(([set, own]) => [
          set,
          `${own.schemas}`,
          `${own.medianRules}`,
          share(own.classes["strictly-linear"], own.schemas),
          share(own.classes.linear, own.schemas),
        ]),
      ]),
    );
  return parts.join("\n");
}
