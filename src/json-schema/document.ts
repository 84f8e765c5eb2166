// One JSON Schema document: its subschemas, where each lies, and what its references point to. Nothing is fetched.
import { CfpqError } from "../support/errors.js";

export type JsonObject = Readonly<Record<string, unknown>>;
export type Schema = JsonObject | boolean;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Keywords whose values are documents, not schemas, so that an `id` inside them names nothing. */
const DATA_KEYWORDS = new Set(["const", "default", "enum", "examples"]);
/** Keywords whose values map names, not keywords, to schemas. */
const MAP_KEYWORDS = new Set(["properties", "patternProperties", "definitions", "$defs", "dependentSchemas"]);
/** The address of a document that gives itself none. */
const NO_ADDRESS = "schema:/";
/** Real addresses are far shorter, and nested relative ones would otherwise grow without end. */
const MAX_ADDRESS_LENGTH = 2048;
/** A place in a message shows this many of its last steps. */
const SHOWN_STEPS = 12;

interface Site {
  readonly parent?: Site;
  readonly key: string;
  /** The address that references here are relative to. */
  base: string;
}

/** A reference's absolute address, and its fragment. */
function split(reference: string, base: string): [address: string, fragment: string] {
  const [, relative, fragment = ""] = /^([^#]*)(?:#(.*))?$/s.exec(reference) ?? [];
  const address = relative === "" ? base : URL.canParse(relative, base) ? new URL(relative, base).href : relative;
  return [address.slice(0, MAX_ADDRESS_LENGTH), fragment];
}

function follow(root: unknown, pointer: string): unknown {
  let value = root;
  for (const step of pointer.split("/").slice(1)) {
    const key = step.replaceAll("~1", "/").replaceAll("~0", "~");
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as JsonObject)[key];
  }
  return value;
}

function decoded(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment; // A bare "%", as in a definition called "100%".
  }
}

export class SchemaDocument {
  readonly root: Schema;
  /** Up to draft 7, the keywords beside a `$ref` mean nothing. */
  readonly refStandsAlone: boolean;
  readonly #file?: string;
  readonly #sites = new Map<unknown, Site>();
  /** By address, or by address, "#" and anchor. */
  readonly #named = new Map<string, unknown>();

  constructor(root: unknown, file?: string) {
    this.#file = file;
    if (!isObject(root) && typeof root !== "boolean")
      throw new CfpqError("bad-grammar", "a JSON Schema must be an object, true or false", { file });
    this.root = root;
    this.refStandsAlone = isObject(root) && typeof root.$schema === "string" && /draft-0\d/.test(root.$schema);
    this.#named.set(NO_ADDRESS, root);
    const queue = [{ value: root as unknown, parent: undefined as Site | undefined, key: "#", isMap: false }];
    for (const { value, parent, key, isMap } of queue) {
      if (typeof value !== "object" || value === null) continue;
      const site = { parent, key, base: parent?.base ?? NO_ADDRESS };
      this.#sites.set(value, site);
      if (!isMap && isObject(value)) this.#register(value, site);
      for (const [name, inner] of Object.entries(value)) {
        if (typeof inner !== "object" || inner === null || (!isMap && DATA_KEYWORDS.has(name))) continue;
        queue.push({ value: inner, parent: site, key: name, isMap: !isMap && MAP_KEYWORDS.has(name) });
      }
    }
  }

  #register(schema: JsonObject, site: Site): void {
    const name = (address: string): unknown => this.#named.has(address) || this.#named.set(address, schema);
    const id = schema.$id ?? schema.id;
    if (typeof id === "string") {
      const [address, anchor] = split(id, site.base);
      site.base = address;
      name(address);
      if (anchor !== "") name(`${address}#${anchor}`);
    }
    if (typeof schema.$anchor === "string") name(`${site.base}#${schema.$anchor}`);
  }

  /** What the `$ref` of a schema points to, or `undefined` if that is in another document. */
  resolve(owner: JsonObject): Schema | undefined {
    const reference = owner.$ref;
    if (typeof reference !== "string") return this.fail(owner, '"$ref" must be text');
    const [address, fragment] = split(reference, this.#sites.get(owner)?.base ?? NO_ADDRESS);
    if (!this.#named.has(address)) return undefined;
    const pointer = decoded(fragment);
    const isPointer = pointer === "" || pointer.startsWith("/");
    // Many schemas give every part an id, and still mean "#/definitions/..." to start from the top.
    const target = isPointer
      ? (follow(this.#named.get(address), pointer) ?? follow(this.root, pointer))
      : this.#named.get(`${address}#${fragment}`);
    if (isObject(target) || typeof target === "boolean") return target;
    return this.fail(owner, `"$ref": ${JSON.stringify(reference)} points to no schema`);
  }

  /** A keyword's value, if the schema has the keyword and the value passes `accepts`. */
  keyword<T>(
    owner: JsonObject,
    name: string,
    accepts: (value: unknown) => value is T,
    expected: string,
  ): T | undefined {
    const value = owner[name];
    return value === undefined || accepts(value) ? value : this.fail(owner, `"${name}" must be ${expected}`);
  }

  schemaIn(owner: object, value: unknown, name: string): Schema {
    return isObject(value) || typeof value === "boolean"
      ? value
      : this.fail(owner, `"${name}" must be a schema: an object, true or false`);
  }

  fail(owner: object, message: string): never {
    const steps: string[] = [];
    let site = this.#sites.get(owner);
    for (; site && steps.length < SHOWN_STEPS; site = site.parent) steps.unshift(site.key);
    throw new CfpqError("bad-grammar", `at ${site ? ".../" : ""}${steps.join("/")}: ${message}`, { file: this.#file });
  }
}
