// An answer in brief, so that processes can compare theirs: its number of pairs, and a hash of them that ignores order.

function mix(value) {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/** `columnsOf` lists a row. `idOf` turns the number of a row or column into one that all contenders agree on. */
export function answerOf(rows, columnsOf, idOf = (at) => at) {
  const hashes = Int32Array.from({ length: rows }, (_, at) => mix(idOf(at) + 1));
  let count = 0;
  let hash = 0;
  for (let row = 0; row < rows; row++) {
    const columns = columnsOf(row);
    let sum = 0;
    for (let at = 0; at < columns.length; at++) sum = (sum + hashes[columns[at]]) | 0;
    count += columns.length;
    if (columns.length > 0) hash = (hash + mix(sum + mix(hashes[row]))) >>> 0;
  }
  return { count, hash };
}

/** How an answer departs from the expected one, if it does. The baseline's has only a count. */
export function faultIn(answer, expected) {
  if (answer.count !== expected.count) return `${answer.count} pairs, not ${expected.count}`;
  const areHashed = answer.hash !== undefined && expected.hash !== undefined;
  return areHashed && answer.hash !== expected.hash ? "the right number of pairs, but other pairs" : undefined;
}
