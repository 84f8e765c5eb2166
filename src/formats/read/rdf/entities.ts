// The entities that an XML document declares, as ontologies do to abbreviate their namespaces.

/** A long entity, used often, would fill memory from a small file. */
const MAX_ENTITY_LENGTH = 1000;
const DECLARATION = /<!ENTITY\s+([^\s<%]+)\s+(?:"([^"<]*)"|'([^'<]*)')/g;
const REFERENCE = /&(#x?)?([^\s&;]+);/g;
const PREDEFINED = Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" });

/**
 * A document type's declarations of entities, with no reference left in their values.
 * @throws {RangeError} for one past the limit.
 */
export function withEntitiesExpanded(doctype: string): string {
  const values = new Map(PREDEFINED);
  let declarations = "";
  for (const [, name, double, single] of doctype.replace(/<!--.*?(?:-->|$)/gs, "").matchAll(DECLARATION)) {
    // The first declaration of a name is the one that holds.
    if (values.has(name)) continue;
    const value = (double ?? single).replace(REFERENCE, (_, radix, inner) => {
      const known = radix ? characterOf(Number.parseInt(inner, radix === "#" ? 10 : 16)) : values.get(inner);
      if (known === undefined) throw new Error(`the entity "${name}" uses "${inner}" before it is declared`);
      return known;
    });
    if (value.length > MAX_ENTITY_LENGTH)
      throw new RangeError(`the entity "${name}" exceeds the limit of ${MAX_ENTITY_LENGTH} characters`);
    values.set(name, value);
    // The parser cannot be given any other value, and reports such an entity as undefined where it is used.
    if (/^[^"']+$/.test(value)) declarations += `<!ENTITY ${name} "${value}">`;
  }
  return declarations;
}

const characterOf = (point: number): string | undefined =>
  point <= 0x10ffff && point > 0 ? String.fromCodePoint(point) : undefined;
