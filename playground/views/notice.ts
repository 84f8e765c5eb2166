// Passing news, which leaves the status line to the query.
import { byId } from "./dom.js";

const SHOWN_MS = 6000;
let timer: number | undefined;

export function notify(text: string): void {
  clearTimeout(timer);
  byId("notice").textContent = text;
  timer = setTimeout(() => byId("notice").replaceChildren(), SHOWN_MS);
}

/** Call it during the click: a browser lets the text come late, but not the request. It says nothing if `text` rejects. */
export async function copy(text: Promise<string>, messages: { done: string; refused: string }): Promise<void> {
  const blob = text.then((value) => new Blob([value], { type: "text/plain" }));
  const write = async () => navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
  const [made, written] = await Promise.allSettled([blob, write()]);
  if (made.status === "fulfilled") notify(written.status === "fulfilled" ? messages.done : messages.refused);
}
