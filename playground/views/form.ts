// The editors and the options, as a draft to keep and as a question to solve.
import { type Draft, OPTIONS, SOURCES, type Source } from "../draft.js";
import type { Remark } from "../remote.js";
import type { Question } from "../workers/inputs.js";
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { grammarHighlighting, graphHighlighting } from "./highlight.js";
import { ALGORITHMS } from "./plan.js";

export class Form {
  readonly #options = byId<HTMLFormElement>("options");
  readonly #editors: Readonly<Record<Source, Editor>>;

  constructor(onEdit: () => void) {
    this.#editors = {
      graph: new Editor(byId("graph"), graphHighlighting, onEdit),
      grammar: new Editor(byId("grammar"), grammarHighlighting, onEdit),
      second: new Editor(byId("second"), grammarHighlighting, onEdit),
    };
    byId("algorithm").append(...Object.keys(ALGORITHMS).map((name) => new Option(name)));
    this.#options.oninput = onEdit;
    byId("refine").onclick = () => {
      this.#refines = true;
      // A grammar refined by itself has its own pairs, which is a valid query to start from.
      if (this.#editors.second.sheet.text === "") this.#editors.second.sheet = this.#editors.grammar.sheet;
      this.#editors.second.focus();
      onEdit();
    };
    byId("unrefine").onclick = () => {
      this.#refines = false;
      byId("refine").focus();
      onEdit();
    };
  }

  get #refines(): boolean {
    return !byId("second").hidden;
  }

  set #refines(refines: boolean) {
    byId("second").hidden = !refines;
    byId("refine").hidden = refines;
    byId<HTMLSelectElement>("algorithm").disabled = refines;
  }

  get #chosen(): Record<string, string> {
    const fields = Array.from(new FormData(this.#options), ([name, value]) => [name, String(value).trim()]);
    return Object.fromEntries(fields.filter(([, value]) => value !== ""));
  }

  get question(): Question {
    const { graph, grammar, second } = this.#editors;
    const inputs = { graph: graph.input, grammar: grammar.input, second: this.#refines ? second.input : undefined };
    return { ...this.#chosen, ...inputs };
  }

  get draft(): Draft {
    const { graph, grammar, second } = this.#editors;
    const sheets = { graph: graph.sheet, grammar: grammar.sheet, second: this.#refines ? second.sheet : undefined };
    return { ...this.#chosen, ...sheets };
  }

  set draft(draft: Draft) {
    this.#refines = draft.second !== undefined;
    for (const source of SOURCES) this.#editors[source].sheet = draft[source] ?? { text: "" };
    for (const name of OPTIONS) {
      const field = this.#options.elements.namedItem(name) as HTMLInputElement | HTMLSelectElement;
      field.value = draft[name] ?? "";
      if (field instanceof HTMLSelectElement && field.value === "") field.value = "auto";
    }
  }

  /** Shows each remark in its editor, in place of the earlier ones. */
  mark(fault: Remark | undefined, warnings: readonly Remark[]): void {
    for (const source of SOURCES) {
      const isOwn = (remark: Remark | undefined): boolean => remark?.source === source;
      this.#editors[source].mark(isOwn(fault) ? fault : undefined, warnings.filter(isOwn));
    }
  }
}
