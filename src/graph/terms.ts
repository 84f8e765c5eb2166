// The names that RDF/JS terms have as vertices and labels.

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

export const isTerm = (value: unknown): value is Term => typeof (value as Term | null)?.termType === "string";

/**
 * An IRI is named by itself, and any other term much as N-Triples writes it, so that no two terms share a name.
 * `shorten` respells every IRI in the term.
 */
export function termName(term: Term, shorten: (iri: string) => string = String): string {
  const { termType, value } = term;
  if (termType === "BlankNode") return `_:${value}`;
  if (termType === "Variable") return `?${value}`;
  if (termType === "Quad") {
    const { subject, predicate, object } = term as Term & Quad;
    return `<<( ${[subject, predicate, object].map((part) => termName(part, shorten)).join(" ")} )>>`;
  }
  if (termType !== "Literal") return shorten(value) || "<>";
  const { language, direction, datatype } = term as Literal;
  if (language) return `${JSON.stringify(value)}@${language.toLowerCase()}${direction ? `--${direction}` : ""}`;
  return JSON.stringify(value) + (datatype && datatype.value !== STRING ? `^^<${shorten(datatype.value)}>` : "");
}
