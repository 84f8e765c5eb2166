// Random grammars in the extended syntax. To the forms of arbitrary.js they add the symbols ".", "[T]", "[!T]" and
// "x_i=1", heads such as "B_i=1", and ["!", ...labels], ["{}", body, least, most], ["&", ...bodies] and ["-", body, body].
import fc from "fast-check";

const LABELS = ["a", "b", "a", "^a", "c", ".", "^.", "[T]", "[!T]", "x_i=1", "^y_i=0"];
const INDEXED = ["x_i", "y_i", "^x_i"];

/** The heads that what follows a "-" may use, which use no others. */
export const EARLIER = ["L"];

const negatedSets = fc
  .array(fc.constantFrom("a", "b", "unused", "^a", "^unused", "x_i", "y_i=1"), { maxLength: 3 })
  .map((members) => ["!", ...members]);

const bounds = fc
  .tuple(fc.constantFrom(0, 0, 1, 2, 3, 9, 16), fc.constantFrom(0, 0, 1, 2, 10, 13, Infinity))
  .map(([least, more]) => [least, least + more]);

/** `removable` has the symbols that may follow a "-". Without it, there is no "&" and no "-". */
function bodies(symbols, removable, depth) {
  const leaf = fc.oneof({ arbitrary: fc.constantFrom(...symbols), weight: 8 }, negatedSets, fc.constant(["seq"]));
  if (depth === 0) return leaf;
  const partOf = (own) => fc.oneof(bodies(own, removable, 0), bodies(own, removable, depth - 1));
  const part = partOf(symbols);
  const list = (operator) => fc.array(part, { minLength: 2, maxLength: 3 }).map((parts) => [operator, ...parts]);
  return fc.oneof(
    { arbitrary: list("seq"), weight: 4 },
    list("|"),
    fc.tuple(fc.constantFrom("*", "+", "?"), part),
    fc.tuple(part, bounds).map(([body, [least, most]]) => ["{}", body, least, most]),
    ...(removable
      ? [list("&"), fc.tuple(fc.constant("-"), part, partOf(removable))].map((arbitrary) => ({ arbitrary, weight: 2 }))
      : []),
  );
}

function grammarsOver(heads, terminals, combines) {
  const rules = (symbols, removable) =>
    fc.array(bodies(symbols, combines && removable, 2), { minLength: 1, maxLength: 2 }).map((all) => ["|", ...all]);
  const later = rules(
    [...heads, ...heads, `^${heads.at(-1)}`, "^S", ...EARLIER, ...terminals],
    [...EARLIER, ...terminals],
  );
  return fc.record({
    ...Object.fromEntries(heads.map((head) => [head, later])),
    L: rules(["L", ...terminals], terminals),
  });
}

const grammarsWith = (combines) =>
  fc.oneof(
    grammarsOver(["S"], LABELS, combines),
    grammarsOver(["S", "A"], [...LABELS, ...INDEXED], combines),
    grammarsOver(["S", "B_i"], ["a", "[T]", ...INDEXED, ...INDEXED], combines),
    grammarsOver(["S", "B_i", "B_i=1"], ["a", ...INDEXED], combines),
    grammarsOver(["S", "B_i"], INDEXED, combines).map((rules) => ({
      ...rules,
      S: [...rules.S, ["seq", "B_i=1", "a"]],
    })),
  );

export const extendedGrammars = grammarsWith(true);
/** Without "&" and "-", so that each pair has a path. */
export const pathGrammars = grammarsWith(false);

export function extendedText(grammar) {
  const print = (body) => {
    if (typeof body === "string") return body;
    const [operator, ...parts] = body;
    const grouped = (part) => (typeof part === "string" ? part : `(${print(part)})`);
    if (operator === "!") return `!(${parts.join("|")})`;
    if (operator === "{}") return `${grouped(parts[0])}{${parts[1]},${parts[2] === Infinity ? "" : parts[2]}}`;
    if (operator === "seq") return parts.map(grouped).join(parts.length === 2 ? "/" : " ") || "eps";
    return "|&-".includes(operator) ? parts.map(grouped).join(` ${operator} `) : grouped(parts[0]) + operator;
  };
  return `%extended\n${Object.entries(grammar)
    .map(([head, body]) => `${head} -> ${print(body)}\n`)
    .join("")}`;
}
