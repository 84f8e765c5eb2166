// Rows of bits, for the inputs and the expected answers. Nothing here comes from the engine.

export const wordsFor = (columns, wordBits = 32) => Math.ceil(columns / wordBits);

/** Rows of columns as rows of words, end to end. */
export function packed(rows, stride, wordBits = 32) {
  const words = new Uint32Array(rows.length * stride);
  for (const [row, columns] of rows.entries())
    for (const column of columns) words[row * stride + Math.floor(column / wordBits)] |= 1 << (column % wordBits);
  return words;
}

export const rowIn = (words, row, stride) => words.subarray(row * stride, (row + 1) * stride);

export function columnsIn(words, wordBits = 32) {
  const columns = [];
  for (let at = 0; at < words.length; at++)
    for (let bits = words[at]; bits !== 0; bits &= bits - 1)
      columns.push(at * wordBits + 31 - Math.clz32(bits & -bits));
  return columns;
}
