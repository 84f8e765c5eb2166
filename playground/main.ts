// The page's controls.
import type { AlgorithmName } from "cfpq";
import { EXAMPLES } from "./examples.js";
import { Session } from "./session.js";
import { byId } from "./views/dom.js";
import { Editor } from "./views/editor.js";
import type { Question } from "./workers/inputs.js";

/** A pause in typing this long runs the query. */
const PAUSE_MS = 500;

/** A record, so that the compiler notices when the library gains an algorithm. */
const ALGORITHMS: Readonly<Record<AlgorithmName, null>> = {
  closure: null,
  linear: null,
  bidirected: null,
  gll: null,
  "sign-closure": null,
  circuit: null,
  grid: null,
  "dyck-reduction": null,
};

const example = byId<HTMLSelectElement>("example");
const options = byId<HTMLFormElement>("options");
const editors = { graph: new Editor(byId("graph"), onEdit), grammar: new Editor(byId("grammar"), onEdit) };
const session = new Session((fault) => fault.source && editors[fault.source].showFault(fault));
let pause: number | undefined;

function run(): void {
  clearTimeout(pause);
  for (const editor of Object.values(editors)) editor.showFault(undefined);
  const fields = Array.from(new FormData(options), ([name, value]) => [name, String(value).trim() || undefined]);
  const chosen = Object.fromEntries(fields);
  session.solve({ ...chosen, graph: editors.graph.input, grammar: editors.grammar.input } as Question);
}

function runSoon(): void {
  clearTimeout(pause);
  pause = setTimeout(run, PAUSE_MS);
}

function onEdit(): void {
  example.value = "";
  runSoon();
}

function cancel(): void {
  clearTimeout(pause);
  session.cancel();
}

function loadExample(): void {
  const { graph, grammar } = EXAMPLES[example.value]();
  editors.graph.setText(graph);
  editors.grammar.setText(grammar);
  options.reset();
  run();
}

example.append(...Object.keys(EXAMPLES).map((name, at) => new Option(name, name, at === 0, at === 0)));
byId("algorithm").append(...Object.keys(ALGORITHMS).map((name) => new Option(name)));
example.onchange = loadExample;
options.oninput = runSoon;
byId("run").onclick = run;
byId("cancel").onclick = cancel;
byId("race").onclick = () => session.race();
window.onkeydown = (event) => {
  if (event.key === "Escape") cancel();
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  run();
};
// Left to itself, the browser would leave the page for a dropped file, and the edits would be lost.
for (const type of ["dragover", "drop"] as const)
  addEventListener(type, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
loadExample();
