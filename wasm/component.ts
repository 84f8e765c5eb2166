// Settles one strongly connected component of a closure X = L·X ∪ Y, after every one that it reaches. All of its rows
// are equal. Nodes below the matrix's size are vertices, and the rest are shared bases.
import { Words } from "./arrays";
import { Equation } from "./equation";
import { gather, settle } from "./gather";
import { accumulateNew, multiplyAccumulated, multiplyNew } from "./product";
import { sharedBaseAt } from "./shared-bases";
import { Union } from "./union";

export function settleComponent(equation: Equation, nodes: Words, count: u32): void {
  const target = equation.target;
  const size = target.size;
  if (count == 1) {
    const node = nodes.get(0);
    if (node < size) settle(equation, node);
    else {
      const shared = sharedBaseAt(node - size);
      shared.settle(multiplyNew(shared.base, shared.before, target));
    }
    return;
  }
  for (let at: u32 = 0; at < count; at++)
    if (nodes.get(at) >= size)
      accumulateNew(sharedBaseAt(nodes.get(at) - size).base, sharedBaseAt(nodes.get(at) - size).before, target);
  Union.push(multiplyAccumulated(target));
  for (let at: u32 = 0; at < count; at++) {
    if (nodes.get(at) >= size) continue;
    Union.push(target.row(nodes.get(at)));
    gather(equation, nodes.get(at));
  }
  const row = Union.take();
  for (let at: u32 = 0; at < count; at++) {
    const node = nodes.get(at);
    if (node < size) target.growRow(node, row);
    else sharedBaseAt(node - size).settle(row);
  }
}
