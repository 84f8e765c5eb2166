// Names in a file. Each is a varint: twice a number, for the decimal text of one below 10⁹, or else one more than twice the
// length of the UTF-8 that follows.
import { MAX_DIGITS, numberIn } from "../../graph/name-bytes.js";
import { END, Names } from "../../graph/names.js";
import { ByteWriter } from "./bytes.js";
import type { PageReader, PageWriter, Part } from "./pages.js";

export function writeNames(pages: PageWriter, part: Part, names: Names): void {
  const { keys, text } = names.layout;
  pages.addPart(part, keys.length, (id, out) => {
    const key = keys[id];
    if (key >= 0) return out.varint(2 * key);
    const name = text.subarray(~key, text.indexOf(END, ~key));
    out.varint(2 * name.length + 1);
    out.bytes(name);
  });
}

/** It does not look for a name that comes twice. */
export function readNames(pages: PageReader, part: Part): Names {
  const keys = new Int32Array(pages.countOf(part));
  const text = new ByteWriter();
  const limit = 2 * 10 ** MAX_DIGITS;
  pages.forEachRun(part, (first, end, input) => {
    for (let id = first; id < end; id++) {
      const head = input.varint(limit);
      if ((head & 1) === 0) keys[id] = head >>> 1;
      else {
        const name = input.bytes(head >>> 1);
        if (name.includes(END) || numberIn(name, name.length) >= 0) input.fail("a name is misspelt");
        keys[id] = ~text.length;
        text.bytes(name);
        text.byte(END);
      }
    }
  });
  return Names.adopt(keys, text.take());
}
