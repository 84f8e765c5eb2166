// RDF statements as edges. The graph that a quad belongs to is ignored.
import type { EdgeSink } from "../../../graph/assemble.js";
import { withoutBase } from "./base.js";

/** What is read of an RDF/JS term. */
export interface Term {
  readonly termType: string;
  readonly value: string;
}

/** What is read of an RDF/JS quad. */
export interface Quad {
  readonly subject: Term;
  readonly predicate: Term;
  readonly object: Term;
}

interface Literal extends Term {
  readonly language?: string;
  readonly direction?: string | null;
  readonly datatype?: Term;
}

const STRING = "http://www.w3.org/2001/XMLSchema#string";

export const isQuad = (value: Partial<Quad>): value is Quad =>
  [value.subject, value.predicate, value.object].every((term) => typeof term?.termType === "string");

/** An IRI is named by itself, and any other term much as N-Triples writes it, so that no two terms share a name. */
function nameOf(term: Term): string {
  const { termType, value } = term;
  if (termType === "BlankNode") return `_:${value}`;
  if (termType === "Variable") return `?${value}`;
  if (termType === "Quad") {
    const { subject, predicate, object } = term as Term & Quad;
    return `<<( ${nameOf(subject)} ${nameOf(predicate)} ${nameOf(object)} )>>`;
  }
  if (termType !== "Literal") return withoutBase(value) || "<>";
  const { language, direction, datatype } = term as Literal;
  if (language) return `${JSON.stringify(value)}@${language.toLowerCase()}${direction ? `--${direction}` : ""}`;
  return JSON.stringify(value) + (datatype && datatype.value !== STRING ? `^^<${withoutBase(datatype.value)}>` : "");
}

export function addQuad(builder: EdgeSink, { subject, predicate, object }: Quad): void {
  builder.add(nameOf(subject), nameOf(predicate), nameOf(object));
}
