// The loader: a module of its own that reads edge lists. JavaScript would spend longer warming up than this takes to
// read most files. src/formats/read/table/loader.ts drives it.
import { clearEdges } from "./edges";
import { allocate, clearMemory } from "./memory";
import { Names, numberIn } from "./names";

export { addEdge, countSpellings, edgeCount, sortColumn } from "./edges";
export { scanLines, scannedLines, setColumns, setDialect, setTable } from "./scan";

/** Forgets all that was loaded. */
export function clear(): void {
  clearMemory();
  clearEdges();
}

export function reserve(bytes: f64): usize {
  return allocate(u64(bytes));
}

/** Holds at most `most` names. A random seed keeps crafted names from colliding. Ids do not depend on it. */
export function createNames(seed: u32, most: u32): Names {
  return Names.create(seed, most);
}

export function addName(names: Names, start: usize, length: usize): u32 {
  return names.add(numberIn(start, start + length), start, start + length);
}

export function hasName(names: Names, start: usize, length: usize): bool {
  return names.has(start, start + length);
}

export function nameCount(names: Names): u32 {
  return names.count;
}

export function writeKeys(names: Names, keys: usize): void {
  names.writeKeys(keys);
}

export function textStart(names: Names): usize {
  return names.text;
}

export function textLength(names: Names): u32 {
  return names.textLength;
}
