// What the user has entered, in the form that is kept over a reload and carried by a link. Both are stored formats:
// a field may be added, but one that exists keeps its meaning.

/** The editors. With a `second` grammar, the query is a refinement. */
export const SOURCES = ["graph", "grammar", "second"] as const;
export const OPTIONS = ["start", "columns", "algorithm", "backend"] as const;
export type Source = (typeof SOURCES)[number];

/** An editor's content. A file that the editor does not show has a name but no text. */
export interface Sheet {
  readonly text?: string;
  readonly file?: string;
}

export type Draft = { readonly graph: Sheet; readonly grammar: Sheet; readonly second?: Sheet } & {
  readonly [Name in (typeof OPTIONS)[number]]?: string;
};

function fieldsOf(value: unknown): Record<string, unknown> {
  if (typeof value !== "object" || value === null) throw new Error("it holds no query");
  return value as Record<string, unknown>;
}

/** Only the named fields, so that nothing else reaches the library as an option. */
function stringsOf(value: unknown, names: readonly string[]): Record<string, string> {
  const entries = names.map((name) => [name, fieldsOf(value)[name]]).filter(([, text]) => text !== undefined);
  for (const [name, text] of entries)
    if (typeof text !== "string") throw new Error(`its field "${name}" is not a string`);
  return Object.fromEntries(entries);
}

/** Checks JSON that anyone may have written. */
export function draftFrom(json: unknown): Draft {
  const { graph, grammar, second } = fieldsOf(json);
  const sheetOf = (value: unknown): Sheet => stringsOf(value, ["text", "file"]);
  const sheets = { graph: sheetOf(graph), grammar: sheetOf(grammar) };
  return { ...sheets, second: second === undefined ? undefined : sheetOf(second), ...stringsOf(json, OPTIONS) };
}
