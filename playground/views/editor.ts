// A text area with line numbers, which takes a dropped or chosen file and can point at a line.
import type { Fault } from "../remote.js";
import type { Input } from "../workers/inputs.js";
import { numeral, within } from "./dom.js";

/** A text area grows sluggish beyond this. */
const MAX_EDITED_BYTES = 2 ** 18;
const BYTE_ORDER_MARKS: Readonly<Record<string, string>> = { "255,254": "utf-16le", "254,255": "utf-16be" };

/** Undefined for a file that only the library can read, such as one that is packed or in a code page. */
async function editableText(file: File): Promise<string | undefined> {
  if (file.size > MAX_EDITED_BYTES) return undefined;
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = new TextDecoder(BYTE_ORDER_MARKS[bytes.subarray(0, 2).join()]).decode(bytes);
  return text.includes("\ufffd") || text.includes("\0") ? undefined : text;
}

export class Editor {
  readonly #root: HTMLElement;
  readonly #area: HTMLTextAreaElement;
  /** Its name can tell its format, and is kept until its first line is changed. */
  #opened: { readonly file: File; readonly firstLine?: string } | undefined;

  constructor(root: HTMLElement, onChange: () => void) {
    this.#root = root;
    this.#area = within(root, "textarea");
    this.#area.oninput = () => {
      if (this.#opened?.firstLine !== this.#lines[0]) this.#opened = undefined;
      this.#refresh();
      onChange();
    };
    this.#area.onscroll = () => root.style.setProperty("--scroll", `${this.#area.scrollTop}px`);

    const open = (file: File | undefined): void => {
      if (file) this.#open(file).then(onChange, () => this.showFault({ message: `${file.name} cannot be read` }));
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
    const opened = this.#opened;
    return {
      content: opened && opened.firstLine === undefined ? opened.file : this.#area.value,
      file: opened?.file.name,
    };
  }

  get #lines(): string[] {
    return this.#area.value.split("\n");
  }

  setText(text: string): void {
    this.#opened = undefined;
    this.#area.value = text;
    this.#area.scrollTo(0, 0);
    this.#refresh();
  }

  /** Shows a fault, or none. It takes no focus, for the user may be typing. */
  showFault(fault: Fault | undefined): void {
    const line = typeof this.input.content === "string" ? fault?.line : undefined;
    const jump = within(this.#root, ".jump");
    within(this.#root, ".fault").hidden = !fault;
    within(this.#root, ".fault span").textContent = fault?.message ?? "";
    this.#area.ariaInvalid = String(Boolean(fault));
    jump.hidden = within(this.#root, ".mark").hidden = line === undefined;
    if (line === undefined) return;
    this.#root.style.setProperty("--line", `${line - 1}`);
    jump.textContent = `Go to line ${line}`;
    jump.onclick = () => this.#select(line);
    if (document.activeElement !== this.#area) this.#scrollTo(line);
  }

  #scrollTo(line: number): void {
    const lineHeight = Number.parseFloat(getComputedStyle(this.#area).lineHeight);
    this.#area.scrollTo(0, line * lineHeight - this.#area.clientHeight / 2);
  }

  #select(line: number): void {
    const lines = this.#lines;
    const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    this.#area.focus();
    this.#area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    this.#scrollTo(line);
  }

  async #open(file: File): Promise<void> {
    const text = await editableText(file);
    this.setText(text ?? "");
    this.#opened = { file, firstLine: text === undefined ? undefined : this.#lines[0] };
    this.#refresh();
  }

  #refresh(): void {
    const { content, file = "" } = this.input;
    const gutter = within(this.#root, ".gutter");
    const numbers = this.#lines.map((_, at) => at + 1).join("\n");
    if (gutter.textContent !== numbers) gutter.textContent = numbers;
    within(this.#root, ".file").textContent = file;
    this.#area.placeholder =
      typeof content === "string"
        ? "Type here, or drop a file."
        : `${file} (${numeral(content.size)} bytes) is read as it is.\nIt is not shown here. Type to replace it.`;
  }
}
