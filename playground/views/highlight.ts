// Colours for the editors. They are a reading aid that knows the usual notations; only the library decides what is valid.
import type { Extension, Range } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";

/** For a whole text, the patterns of its kinds of token. The first that matches wins. */
type Lexer = (text: string) => { readonly kinds: Record<string, RegExp>; readonly heads?: ReadonlySet<string> };

const QUOTED = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|<[^\s<>]*>/;
const COMMENT = /(?<!\S)#.*/;
const HEAD = /(?:^|;)[ \t]*([^\s#;]{1,200}?)[ \t]*(?:->|→|::=)/gm;
const EXTENDED = /^[ \t]*(?:%extended|PREFIX\b)/im;

const grammarLexer: Lexer = (text) => {
  const isExtended = EXTENDED.test(text);
  return {
    heads: new Set(Array.from(text.matchAll(HEAD), ([, head]) => head)),
    kinds: {
      comment: COMMENT,
      keyword: /^%[\w-]+|^(?:PREFIX|BASE)\b|(?:epsilon|eps|ε|\$)(?![^\s|)])/,
      quoted: QUOTED,
      operator: isExtended ? /->|→|::=|\{[\d,]+\}|[|*+?()^/!&;[\].-]/ : /->|→|::=|[|*+?()^]/,
      name: isExtended ? /(?:(?!->|::=)[^\s|*+?()^→/!&;[\]{])+/ : /(?:(?!->|::=)[^\s|*+?()^→])+/,
    },
  };
};

const graphLexer: Lexer = () => ({
  kinds: {
    comment: COMMENT,
    keyword: /^@\w+|^(?:PREFIX|BASE|digraph)\b|^from(?:[ \t,]+(?:label|to|index)\b)+/,
    quoted: QUOTED,
    plain: /[^\s"<,]+/,
  },
});

function decorate({ state, visibleRanges }: EditorView, { kinds, heads }: ReturnType<Lexer>): DecorationSet {
  const names = Object.keys(kinds);
  const pattern = new RegExp(names.map((name) => `(${kinds[name].source})`).join("|"), "gm");
  const marks: Range<Decoration>[] = [];
  for (const { from, to } of visibleRanges)
    for (const { 0: token, index, ...groups } of state.sliceDoc(from, to).matchAll(pattern)) {
      const kind = heads?.has(token) ? "head" : names.find((_, at) => groups[at + 1] !== undefined);
      if (kind === "plain") continue;
      marks.push(Decoration.mark({ class: `token-${kind}` }).range(from + index, from + index + token.length));
    }
  return Decoration.set(marks);
}

const highlighting = (lexer: Lexer): Extension =>
  ViewPlugin.define(
    (view) => ({
      marks: decorate(view, lexer(view.state.doc.toString())),
      update({ docChanged, viewportChanged, state }: ViewUpdate) {
        if (docChanged || viewportChanged) this.marks = decorate(view, lexer(state.doc.toString()));
      },
    }),
    { decorations: ({ marks }) => marks },
  );

export const grammarHighlighting = [highlighting(grammarLexer), EditorView.lineWrapping];
export const graphHighlighting = highlighting(graphLexer);
