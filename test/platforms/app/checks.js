// What an application does with the package, on any platform. expected.js, one folder up, has the answers.
import { buildIndex, CfpqError, explain, findPath, openIndex, query } from "cfpq";
import { threads } from "./threads.js";
import { worker } from "./worker.js";

const BRACKETS = "S -> a S b | a b";

/** A cycle of `p` edges labelled a and one of `q` labelled b, which share the vertex 0. */
function twoCycles(p, q) {
  const cycle = (label, length) => {
    const vertex = (at) => (at % length === 0 ? "0" : `${label}${at}`);
    return Array.from({ length }, (_, at) => `${vertex(at)} ${label} ${vertex(at + 1)}`);
  };
  return [...cycle("a", p), ...cycle("b", q)].join("\n");
}

async function solveOn(backend) {
  const options = { backend, algorithm: "closure" };
  const cycles = await query(twoCycles(3, 4), BRACKETS, options);
  const calls = "x call_i f 1\ny call_i f 2\nf ret_i u 1\nf ret_i v 2";
  const matched = await query(calls, "S -> call_i S? ret_i", { ...options, columns: "from,label,to,index" });
  return { backend: cycles.backend, count: cycles.count, matched: [...matched] };
}

const wasm = () => solveOn("wasm");
const webgpu = () => solveOn("webgpu");

/** The parts that load on demand, but need no other package. */
async function library() {
  const graph = twoCycles(2, 3);
  const path = await findPath(graph, BRACKETS, "0", "0", { shortest: true });
  const { grammarClasses } = await explain(graph, BRACKETS);
  const fault = await query(graph, "S -> a\nS -> (b").catch((error) => error);
  const index = await openIndex(await (await buildIndex("x a y", BRACKETS)).save());
  const { added } = await index.update({ insert: [["y", "b", "z"]] });
  return {
    added: [...added],
    word: Array.from(path, ([, label]) => label).join(""),
    isLinear: grammarClasses.find(({ name }) => name === "linear").holds,
    fault: { isTyped: fault instanceof CfpqError, code: fault.code, line: fault.line },
  };
}

const pairsIn = async (text) => [...(await query(new Blob([text]), 'S -> knows | "urn:x:knows"'))];

// The formats whose parsers are other packages.
const csv = () => pairsIn('from,label,to\n"Lovelace, Ada",knows,"two\nlines"\n');
const turtle = () => pairsIn("@prefix : <urn:x:> .\n:ada :knows :bo .");
const rdfxml = () =>
  pairsIn(`<?xml version="1.0"?>
    <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="urn:x:">
      <rdf:Description rdf:about="urn:x:ada"><knows rdf:resource="urn:x:cy"/></rdf:Description>
    </rdf:RDF>`);

/** Two members, as `cat a.gz b.gz` makes, with a line that spans them. */
async function gzip() {
  const packed = (text) => new Response(new Blob([text]).stream().pipeThrough(new CompressionStream("gzip"))).blob();
  return [...(await query(new Blob([await packed("x a y\ny b"), await packed(" z\n")]), BRACKETS))];
}

async function auto() {
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  const { backend, count } = await query(twoCycles(3, 4), BRACKETS, { algorithm: "closure", onWarning });
  return { backend, count, warnings };
}

export const checks = { auto, wasm, webgpu, library, csv, turtle, rdfxml, gzip, worker, threads };
