// AssemblyScript: the plainest loop that ORs rows of bits into one, as fast as WebAssembly's 128-bit vectors go.

/** ORs each of `rows` rows into the row that lies after them, `passes` times over. Rows are multiples of 64 bytes. */
export function orRows(rows: u32, rowBytes: u32, passes: u32): void {
  const sum = rows * rowBytes;
  for (let pass: u32 = 0; pass < passes; pass++)
    for (let source: u32 = 0; source < sum; )
      for (let target = sum; target < sum + rowBytes; target += 64, source += 64) {
        v128.store(target, v128.or(v128.load(target), v128.load(source)));
        v128.store(target, v128.or(v128.load(target, 16), v128.load(source, 16)), 16);
        v128.store(target, v128.or(v128.load(target, 32), v128.load(source, 32)), 32);
        v128.store(target, v128.or(v128.load(target, 48), v128.load(source, 48)), 48);
      }
}
