// FLPQ_Data's recursive state machines, written as boxes:
//   [box S]   start: 0   final: 2   0 --load_i--> p_i   p_i --store_i--> 2
// Each state becomes a nonterminal for the rest of its box. A state whose name ends in "_i" keeps the index that led to
// it, just as an indexed nonterminal does.
import { isIndexed } from "../grammar.js";
import { checkHead, type Draft, MAX_TOKENS, type RuleText, type Text, tooLarge } from "../split-rules.js";
import { isPlainName, type Token } from "../tokens.js";

const BOX = /^\[box\s+(\S+)\]$/;
const FIELD = /^(start|final):\s*(\S.*)?$/;
const TRANSITION = /^(\S+?)\s*--(\S.*?)-->\s*(\S+)$/;
/** Bounds the time that the patterns take. */
const LONGEST_LINE = 4096;

export const hasBoxes = (lines: readonly string[]): boolean =>
  lines.some((line) => BOX.test(line.trim())) && lines.some((line) => /-->|^\s*start:/.test(line));

interface Box {
  readonly name: Token;
  readonly rules: RuleText[];
  start?: Token;
}

function stateOf(box: Box, state: string, line: number): Token {
  const suffix = isIndexed(state) || isIndexed(box.name.text) ? "_i" : "";
  const spelt = `${box.name.text}:${state}`.replace(/[<>"]/g, encodeURIComponent);
  return { kind: "name", text: `<${spelt}>${suffix}`, line };
}

function boxesOf({ lines, file, fail }: Text, starts: Token[]): Map<string, Box> {
  const boxes = new Map<string, Box>();
  let box: Box | undefined;
  let count = 0;
  for (const [at, text] of lines.entries()) {
    const [written, line] = [text.trim(), at + 1];
    if (written === "" || written.startsWith("#")) continue;
    const name = (text: string): Token => ({ kind: "name", text, line });
    const heading = BOX.exec(written);
    const [, field, value = ""] = FIELD.exec(written) ?? [];
    const states = value.split(/[,\s]+/).filter(Boolean);
    const [, from, label, to] = (written.length <= LONGEST_LINE && TRANSITION.exec(written)) || [];
    count += 3 * Math.max(1, states.length);
    if (count > MAX_TOKENS) tooLarge(`${MAX_TOKENS} symbols and operators`, file);
    if (heading) {
      if (boxes.has(heading[1])) fail(line, `a second box "${heading[1]}"; give it another name, or join the two`);
      box = { name: name(heading[1]), rules: [] };
      checkHead(isPlainName(heading[1]) ? box.name : { ...box.name, kind: "quoted" }, fail);
      boxes.set(heading[1], box);
    } else if (field === "start" && (states.length !== 1 || box?.start))
      fail(line, '"start:" comes once, with one name');
    else if (field === "start" && !box) starts.push(name(states[0]));
    else if (!box) fail(line, 'expected "start: NAME" or "[box NAME]"');
    else if (field === "start") box.start = stateOf(box, states[0], line);
    else if (field) for (const state of states) box.rules.push({ head: stateOf(box, state, line), body: [] });
    else if (label)
      box.rules.push({ head: stateOf(box, from, line), body: [name(label.trim()), stateOf(box, to, line)] });
    else fail(line, 'expected "start: 0", "final: 1, 2" or a transition such as "0 --a--> 1"');
  }
  return boxes;
}

export function readBoxes(text: Text): Draft {
  const starts: Token[] = [];
  const rules = [...boxesOf(text, starts).values()].flatMap(({ name, start, rules }): RuleText[] => {
    if (!start) return text.fail(name.line, `the box "${name.text}" has no start state; add a line such as "start: 0"`);
    const live = new Set(rules.map(({ head }) => head.text));
    // A state that is not final and has no transition derives nothing. With no rule at all, it would be read as a label.
    const dead = [start, ...rules.flatMap(({ body }) => body.slice(1))].filter(({ text }) => !live.has(text));
    return [{ head: name, body: [start] }, ...rules, ...dead.map((head) => ({ head, body: [head] }))];
  });
  return { rules, starts };
}
