// The ways in which an edge gives its index.

const INDEX_SUFFIX = /(?:_i|(?:(?:_i)?_|--)0*(0|[1-9]\d*))$/;
const LABEL_AND_INDEX = /^(.+_i) (\d+)$/s;

/** `05`, `5.0` and `5` are one index. A data frame writes the second in a column that has gaps. */
export const plainIndex = (index: string): string => /^0*(0|[1-9]\d*)(?:\.0+)?$/.exec(index)?.[1] ?? index;

/** `load_i 5` may come as one field. */
export function splitIndex(written: string): { label: string; index?: string } {
  const found = written.includes(" ") ? LABEL_AND_INDEX.exec(written) : null;
  return found ? { label: found[1], index: found[2] } : { label: written };
}

/** For a label that holds its index, as `load_5`, `load_i_5` and `load--5` do, or has index 0, as `load_i` does. */
export function stemAndIndex(label: string): { stem: string; index: string } | undefined {
  const suffix = INDEX_SUFFIX.exec(label.slice(1));
  return suffix ? { stem: label.slice(0, 1 + suffix.index), index: suffix[1] ?? "0" } : undefined;
}
