// The page's controls, and where its query comes from: a link, the last edits or an example.
import type { Draft } from "./draft.js";
import { EXAMPLES } from "./examples.js";
import { draftIn, fragmentOf, isLink } from "./link.js";
import { Session, setStatus } from "./session.js";
import { keep, recall } from "./storage.js";
import { byId, within } from "./views/dom.js";
import { Form } from "./views/form.js";
import { copy, notify } from "./views/notice.js";

/** A pause in typing this long runs the query. */
const PAUSE_MS = 500;
/** A link's query runs unasked, so it may not take all the memory. Run lifts the limit. */
const LINK_MEMORY = 2 ** 28;

const menu = byId<HTMLSelectElement>("example");
const form = new Form(onEdit);
const session = new Session((fault, warnings) => form.mark(fault, warnings));
let kept = recall();
let pause: number | undefined;

function run(memoryLimit?: number): void {
  clearTimeout(pause);
  session.solve({ ...form.question, memoryLimit });
}

function cancel(): void {
  clearTimeout(pause);
  session.cancel();
}

/** Notes what is on show, so that a reload shows it again. */
function remember(choice: string, own: Draft | undefined): void {
  menu.value = choice;
  kept = { own, example: choice === "own" ? undefined : choice };
  within(menu, "[value=own]").hidden = !own;
  if (!keep(kept) && choice === "own") notify("This browser will not store your edits. Copy a link to keep them.");
  // The address would bring the link's query back.
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

function onEdit(): void {
  remember("own", form.draft);
  clearTimeout(pause);
  pause = setTimeout(() => run(), PAUSE_MS);
}

function show(choice: string): void {
  form.draft = choice === "own" && kept.own ? kept.own : EXAMPLES[choice]();
  remember(choice, kept.own);
  run();
}

async function openLink(): Promise<void> {
  const { hash } = location;
  const outcome = await draftIn(hash).catch((error: Error) => error);
  if (hash !== location.hash) return;
  menu.value = "link";
  cancel();
  if (outcome instanceof Error) {
    form.draft = { graph: {}, grammar: {} };
    form.mark(undefined, []);
    byId("results").inert = true;
    return setStatus("failed", `This link cannot be opened: ${outcome.message}`);
  }
  form.draft = outcome;
  run(LINK_MEMORY);
}

function share(): void {
  const link = fragmentOf(form.draft).then((fragment) => {
    history.replaceState(null, "", fragment);
    return location.href;
  });
  link.catch(({ message }: Error) => notify(`No link was made: ${message}.`));
  copy(link, { done: "The link is copied.", refused: "The link is in the address bar. Copy it from there." });
}

const examples = Object.keys(EXAMPLES);
menu.append(...examples.map((name) => new Option(name)));
within(menu, "[value=own]").hidden = !kept.own;
menu.onchange = () => show(menu.value);
byId("run").onclick = () => run();
byId("cancel").onclick = cancel;
byId("share").onclick = share;
byId("race").onclick = () => session.race();
byId("copy-report").onclick = () =>
  copy(session.report(), {
    done: "The report is copied.",
    refused: "The report is below the race. Copy it from there.",
  });
window.onhashchange = () => void (isLink(location.hash) && openLink());
window.onkeydown = (event) => {
  const help = byId("help");
  if (event.key === "Escape") return help.matches(":popover-open") ? help.hidePopover() : cancel();
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  run();
};
// Left to itself, the browser would leave the page for a dropped file.
for (const type of ["dragover", "drop"] as const)
  addEventListener(type, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());

if (isLink(location.hash)) openLink();
else show(examples.find((name) => name === kept.example) ?? (kept.own ? "own" : examples[0]));
