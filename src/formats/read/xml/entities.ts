// The entities that an XML document declares, as ontologies do to abbreviate their namespaces.

/** A long entity, used often, would fill memory from a small file. */
const MAX_ENTITY_LENGTH = 1000;
const MAX_ENTITY_DEPTH = 100;
const DECLARATION = /<!ENTITY\s+([^\s<%]+)\s+(?:"([^"<]*)"|'([^'<]*)')/g;
const REFERENCE = /&(#x?)?([^\s&;]+);/g;
const PREDEFINED = Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" });

const characterOf = (point: number): string | undefined =>
  point <= 0x10ffff && point > 0 ? String.fromCodePoint(point) : undefined;

/**
 * The entities of a document type, with no reference left in their values. One may use another that is declared later.
 * @throws {RangeError} for one past a limit.
 */
export function entitiesOf(doctype: string): Record<string, string> {
  const written = new Map<string, string>();
  // The first declaration of a name is the one that holds.
  for (const [, name, double, single] of doctype.replace(/<!--.*?(?:-->|$)/gs, "").matchAll(DECLARATION))
    if (!written.has(name)) written.set(name, double ?? single);

  const values = new Map(PREDEFINED);
  /** `users` are the entities that wait for this one's value. */
  function expand(name: string, users: readonly string[]): string | undefined {
    const text = written.get(name);
    if (values.has(name) || text === undefined) return values.get(name);
    if (users.includes(name)) throw new Error(`the entity "${name}" uses itself`);
    if (users.length === MAX_ENTITY_DEPTH) throw new RangeError(`entities nest past the limit of ${MAX_ENTITY_DEPTH}`);
    const value = text.replace(REFERENCE, (_, radix, inner) => {
      const known = radix
        ? characterOf(Number.parseInt(inner, radix === "#" ? 10 : 16))
        : expand(inner, [...users, name]);
      if (known === undefined) throw new Error(`the entity "${name}" uses "${inner}", which is not declared`);
      return known;
    });
    if (value.length > MAX_ENTITY_LENGTH)
      throw new RangeError(`the entity "${name}" exceeds the limit of ${MAX_ENTITY_LENGTH} characters`);
    values.set(name, value);
    return value;
  }
  for (const name of written.keys()) expand(name, []);
  return Object.fromEntries(values);
}
