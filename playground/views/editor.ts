// A CodeMirror editor that takes a dropped or chosen file, and shows errors and warnings where they are.
import { history, historyKeymap, isolateHistory, standardKeymap, toggleComment } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension, type Text, Transaction } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Sheet } from "../draft.js";
import type { Remark } from "../remote.js";
import type { Input } from "../workers/inputs.js";
import { byId, element, numeral, within } from "./dom.js";

/** The text is stored at every keystroke, which grows sluggish beyond this. */
const MAX_EDITED_BYTES = 2 ** 18;
const BYTE_ORDER_MARKS: Readonly<Record<string, string>> = { "255,254": "utf-16le", "254,255": "utf-16be" };

/** Undefined for a file that only the library can read, such as one that is packed or in a code page. */
async function editableText(file: File): Promise<string | undefined> {
  if (file.size > MAX_EDITED_BYTES) return undefined;
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = new TextDecoder(BYTE_ORDER_MARKS[bytes.subarray(0, 2).join()]).decode(bytes);
  return text.includes("\ufffd") || text.includes("\0") ? undefined : text;
}

/** The word that a message quotes, if its line has it, and otherwise the whole line. */
function placeOf(doc: Text, { line, message }: Remark): { from: number; to: number } | undefined {
  if (line === undefined || line > doc.lines) return undefined;
  const { from, to, text } = doc.line(line);
  const word = /"([^"]+)"/.exec(message)?.[1];
  const isOnce = word !== undefined && text.split(word).length === 2;
  return isOnce ? { from: from + text.indexOf(word), to: from + text.indexOf(word) + word.length } : { from, to };
}

const BASICS = [
  lineNumbers(),
  history(),
  bracketMatching(),
  highlightSpecialChars(),
  keymap.of([...standardKeymap, ...historyKeymap, { key: "Mod-/", run: toggleComment }]),
  EditorState.languageData.of(() => [{ commentTokens: { line: "#" } }]),
  // A dropped file replaces the text. CodeMirror would insert it.
  EditorView.domEventHandlers({ drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length) }),
];

export class Editor {
  readonly #root: HTMLElement;
  readonly #view: EditorView;
  readonly #placeholder = new Compartment();
  /** Its name can tell its format, and is kept until its first line is changed. */
  #file: string | undefined;
  /** A file that is read as it is. `lost` is one that was opened before a reload. */
  #unshown: File | "lost" | undefined;

  constructor(root: HTMLElement, highlighting: Extension, onEdit: () => void) {
    this.#root = root;
    root.append(byId<HTMLTemplateElement>("editor").content.cloneNode(true));
    this.#view = new EditorView({
      parent: within(root, ".sheet"),
      extensions: [
        BASICS,
        highlighting,
        this.#placeholder.of([]),
        EditorView.contentAttributes.of({ "aria-label": within(root, "h2").textContent }),
        EditorView.updateListener.of(({ docChanged, transactions, startState, state }) => {
          if (!docChanged || transactions.some((each) => each.isUserEvent("load"))) return;
          if (this.#unshown || startState.doc.line(1).text !== state.doc.line(1).text) this.#setFile(undefined);
          onEdit();
        }),
      ],
    });

    const open = (file: File | undefined): void => {
      if (file) this.#open(file).then(onEdit, () => this.mark({ message: `${file.name} cannot be read` }, []));
    };
    const chooser = within<HTMLInputElement>(root, "input[type=file]");
    within(root, ".open").onclick = () => chooser.click();
    chooser.onchange = () => {
      open(chooser.files?.[0]);
      chooser.value = "";
    };
    root.ondragover = ({ dataTransfer }) => void root.classList.toggle("target", dataTransfer?.types.includes("Files"));
    root.ondragleave = () => root.classList.remove("target");
    root.ondrop = ({ dataTransfer }) => {
      root.classList.remove("target");
      open(dataTransfer?.files[0]);
    };
  }

  get input(): Input {
    if (this.#unshown === "lost") return { file: this.#file };
    return { content: this.#unshown ?? this.#view.state.doc.toString(), file: this.#file };
  }

  get sheet(): Sheet {
    return { text: this.#unshown ? undefined : this.#view.state.doc.toString(), file: this.#file };
  }

  /** Undo brings the earlier text back. */
  set sheet({ text, file }: Sheet) {
    this.#view.dispatch({
      changes: { from: 0, to: this.#view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      userEvent: "load",
      annotations: [isolateHistory.of("full"), Transaction.addToHistory.of(this.#view.state.doc.length > 0)],
    });
    this.#view.scrollDOM.scrollTo(0, 0);
    this.#setFile(file, text === undefined && file !== undefined ? "lost" : undefined);
  }

  focus(): void {
    this.#view.focus();
  }

  /** Underlines the remarks, and spells them out below. It takes no focus, for the user may be typing. */
  mark(fault: Remark | undefined, warnings: readonly Remark[]): void {
    const { state } = this.#view;
    const diagnostics: Diagnostic[] = [];
    const items = (fault ? [fault] : warnings).map((remark) => {
      const item = element("li", fault ? "fault" : "warning", remark.message);
      const place = this.#unshown ? undefined : placeOf(state.doc, remark);
      if (!place) return item;
      diagnostics.push({ ...place, severity: fault ? "error" : "warning", message: remark.message });
      const jump = element("button", "", `Go to line ${remark.line}`);
      jump.onclick = () => this.#select(remark);
      item.append(" ", jump);
      return item;
    });
    within(this.#root, ".remarks").replaceChildren(...items);
    this.#view.contentDOM.ariaInvalid = String(Boolean(fault));
    this.#view.dispatch(setDiagnostics(state, diagnostics));
  }

  #select(remark: Remark): void {
    const place = placeOf(this.#view.state.doc, remark);
    this.#view.focus();
    if (place) this.#view.dispatch({ selection: { anchor: place.from, head: place.to }, scrollIntoView: true });
  }

  async #open(file: File): Promise<void> {
    const text = await editableText(file);
    this.sheet = { text: text ?? "" };
    this.#setFile(file.name, text === undefined ? file : undefined);
  }

  #setFile(name: string | undefined, unshown?: File | "lost"): void {
    [this.#file, this.#unshown] = [name, unshown];
    within(this.#root, ".file").textContent = name ?? "";
    const hint =
      unshown instanceof File
        ? `${name} (${numeral(unshown.size)} bytes) is read as it is.\nIt is not shown here. Type to replace it.`
        : "Type here, or drop a file.";
    this.#view.dispatch({ effects: this.#placeholder.reconfigure(placeholder(hint)) });
  }
}
