// Grammars of one bracket pair that textbooks write with a nonterminal for each height, and not as a chain of primes.
// A grammar derives all the words of one of these if each of the textbook's nonterminals has counterparts in it, which
// derive all of that nonterminal's rules with counterparts in place of nonterminals. The proof is by induction on the tree.
import { isIndexed, type Terminal } from "../grammar.js";
import type { BinaryGrammar, Cell } from "./binary.js";

export interface OnePair {
  readonly open: Terminal;
  readonly close: Terminal;
  readonly neutral: readonly Terminal[];
  /** Semi-Dyck: the count may go below zero. */
  readonly eitherOrder: boolean;
}

/** The rules of each nonterminal, where a opens, b closes and c is neutral. S has every word but the empty one. */
type Textbook = Readonly<Record<string, string>>;

const DYCK: readonly Textbook[] = [
  { S: "aB aBS c cS", B: "b aBB cB" },
  { S: "aB c cS", B: "b bS aBB cB" },
];
const SEMI_DYCK: readonly Textbook[] = [
  { S: "aB bA c cS", A: "a aS bAA cA", B: "b bS aBB cB" },
  { S: "ab aDb abS aDbS ba bEa baS bEaS c cS", D: "ab aDb abD aDbD c cD", E: "ba bEa baE bEaE c cE" },
];

function follows(
  binary: BinaryGrammar,
  start: string,
  textbook: Textbook,
  formsOf: (rule: string, cellOf: (head: string) => Cell) => Cell[][],
): boolean {
  const heads = [...new Set(binary.rules.map(({ head }) => head))].filter((name) => !isIndexed(name));
  const counterparts = new Map(Object.keys(textbook).map((head) => [head, heads]));
  const cellOf = (head: string): Cell => binary.above(counterparts.get(head) ?? []);
  for (let shrank = true; shrank; ) {
    shrank = false;
    for (const [head, assumed] of counterparts) {
      const cells = textbook[head]
        .split(" ")
        .flatMap((rule) => formsOf(rule, cellOf).map((form) => binary.deriving(form)));
      const proved = assumed.filter((name) => cells.every((cell) => cell.has(name)));
      if (head === "S" && !proved.includes(start)) return false;
      shrank ||= proved.length < assumed.length;
      counterparts.set(head, proved);
    }
  }
  return true;
}

/** Whether the start symbol provably derives every balanced word that is not empty. */
export function followsTextbook(
  binary: BinaryGrammar,
  start: string,
  { open, close, neutral, eitherOrder }: OnePair,
): boolean {
  const cellOfTerminal = (terminal: Terminal): Cell => binary.cells.get(terminal) ?? new Set();
  // Read backwards with the brackets swapped, a textbook grammar has the same language.
  return [false, true].some((backwards) =>
    (eitherOrder ? SEMI_DYCK : DYCK).some((textbook) =>
      follows(binary, start, textbook, (rule, cellOf) =>
        (rule.includes("c") ? neutral : [open]).map((c) => {
          const terminals: Record<string, Terminal> = backwards ? { a: close, b: open, c } : { a: open, b: close, c };
          const form = Array.from(rule, (letter) =>
            letter in terminals ? cellOfTerminal(terminals[letter]) : cellOf(letter),
          );
          return backwards ? form.reverse() : form;
        }),
      ),
    ),
  );
}
