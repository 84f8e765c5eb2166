// Settles one strongly connected component of a closure X = L·X ∪ Y, after every one that it reaches. All of its rows
// are equal. Nodes below the matrix's size are vertices, and the rest are shared bases.
import { Words } from "./arrays";
import { Equation } from "./equation";
import { gather, settle } from "./gather";
import { multiplyNew } from "./product";
import { sharedBaseAt } from "./shared-bases";
import { Union } from "./union";

export function settleComponent(equation: Equation, nodes: Words, count: u32): void {
  const target = equation.target;
  const size = target.size;
  if (count == 1 && nodes.get(0) < size) {
    settle(equation, nodes.get(0));
    return;
  }
  for (let at: u32 = 0; at < count; at++) {
    const node = nodes.get(at);
    if (node < size) {
      Union.push(target.row(node));
      gather(equation, node);
    } else Union.push(multiplyNew(sharedBaseAt(node - size).base, sharedBaseAt(node - size).before, target));
  }
  const row = Union.take();
  for (let at: u32 = 0; at < count; at++) {
    const node = nodes.get(at);
    if (node < size) target.growRow(node, row);
    else sharedBaseAt(node - size).value = row;
  }
}
