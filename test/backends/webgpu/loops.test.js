// WGSL does not promise that other invocations make progress, so no loop may wait for one. And an invocation that runs
// long holds up its whole dispatch. So every loop counts from one constant up to another, which bounds a whole kernel.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { AGMY_KERNEL } from "../../../src/backends/webgpu/agmy.js";
import { DENSE_KERNELS } from "../../../src/backends/webgpu/dense/dispatches.js";
import { FOUR_RUSSIANS } from "../../../src/backends/webgpu/dense/product.js";
import { SPARSE_KERNELS } from "../../../src/backends/webgpu/sparse/solver.js";

const kernels = [...SPARSE_KERNELS, ...Object.values(DENSE_KERNELS), FOUR_RUSSIANS, AGMY_KERNEL];
/** Mesa's llvmpipe gives an invocation this many passes through all its loops together, and then silently ends them. */
const MAX_PASSES = 65_535;
const COUNTED_LOOP = /^for \(var (\w+) = 0u; \1 < (?:min\([\w.]+, (\w+)\)|(\w+)); \1\+\+\) \{/;

/** The text from the first brace at or after `from` to its partner. */
function blockAt(code, from) {
  const start = code.indexOf("{", from);
  for (let at = start, depth = 0; ; at++) {
    depth += Number(code[at] === "{") - Number(code[at] === "}");
    if (depth === 0) return code.slice(start, at + 1);
  }
}

/** The most passes through loops that `main` can make. It throws on a loop of any other form. WGSL has no recursion. */
function mostPasses(source) {
  const code = source.replace(/\/\/.*|\/\*.*?\*\//g, "");
  function constant(text) {
    if (/^\d+u$/.test(text)) return Number.parseInt(text, 10);
    const definition = new RegExp(`^const ${text} = ([\\w *]+);`, "m").exec(code);
    if (!definition) throw new Error(`${text} is not a constant`);
    return definition[1].split(" * ").reduce((product, factor) => product * constant(factor), 1);
  }
  function passesIn(block) {
    const next = /\b(?:loop|while)\b|\b(\w+) ?\(/.exec(block);
    if (!next) return 0;
    if (next[1] !== undefined && next[1] !== "for") {
      const called = code.indexOf(`fn ${next[1]}(`);
      return (called < 0 ? 0 : passesIn(blockAt(code, called))) + passesIn(block.slice(next.index + next[0].length));
    }
    const [header, counter, ...limits] = COUNTED_LOOP.exec(block.slice(next.index)) ?? [];
    if (!header) throw new Error(`a loop is not counted: ${block.slice(next.index).split("\n")[0]}`);
    const body = blockAt(block, next.index);
    if (new RegExp(`\\b${counter} ?([-+*/%&|^]?=[^=]|<<=|>>=|--)|&${counter}\\b`).test(body))
      throw new Error(`a loop changes its counter ${counter}`);
    const after = block.slice(next.index + header.length - 1 + body.length);
    return constant(limits[0] ?? limits[1]) * (1 + passesIn(body)) + passesIn(after);
  }
  return passesIn(blockAt(code, code.indexOf("fn main(")));
}

test.each(kernels)("an invocation of $name ends within a fixed number of steps", ({ code }) => {
  expect(mostPasses(code)).toBeLessThanOrEqual(MAX_PASSES);
});

test("every shader is part of one of those kernels", () => {
  const folder = new URL("../../../kernels/", import.meta.url);
  const shaders = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".wgsl"));
  const isUsed = (name) => kernels.some(({ code }) => code.includes(readFileSync(new URL(name, folder), "utf8")));
  expect(shaders.filter((name) => !isUsed(name))).toEqual([]);
});

test("the bound multiplies nested loops, and follows calls", () => {
  const inner = "const N = 2u * 3u;\nfn inner() { for (var j = 0u; j < min(n, N); j++) { x++; } }";
  expect(mostPasses(`${inner} fn main() { for (var i = 0u; i < 10u; i++) { inner(); } inner(); }`)).toBe(76);
});

test.each([
  "loop { if (atomicLoad(&flag) == 1u) { break; } }",
  "while (atomicLoad(&flag) == 0u) { }",
  "for (var i = 0u; atomicLoad(&flag) == 0u; i++) { }",
  "for (var i = 0u; i < length; i++) { }",
  "for (var i = 0u; i < 4u; i++) { i -= 1u; }",
])("the bound refuses %s", (loop) => {
  expect(() => mostPasses(`fn main() { ${loop} }`)).toThrow();
});
