// Huffman's code, by two queues: the leaves in order of weight, and the inner nodes, which are made in that order.

/** For each weight, binary digits. No code is empty or starts another, and their weighted length is the least possible. */
export function huffmanCodes(weights: readonly number[]): number[][] {
  const { length } = weights;
  if (length === 1) return [[0]];
  const nodes = [...weights];
  const leaves = [...weights.keys()].sort((a, b) => weights[a] - weights[b]);
  let [leaf, inner] = [0, length];
  const takeLightest = (): number =>
    inner === nodes.length || (leaf < length && nodes[leaves[leaf]] <= nodes[inner]) ? leaves[leaf++] : inner++;
  const children: number[][] = [];
  while (nodes.length < 2 * length - 1) {
    const pair = [takeLightest(), takeLightest()];
    children.push(pair);
    nodes.push(nodes[pair[0]] + nodes[pair[1]]);
  }

  const codes: number[][] = nodes.map(() => []);
  for (let node = nodes.length - 1; node >= length; node--)
    for (const [digit, child] of children[node - length].entries()) codes[child] = [...codes[node], digit];
  return codes.slice(0, length);
}
