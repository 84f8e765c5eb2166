// The edges of a bracket term ⋃ᵢ openᵢ · inner · closeᵢ. The opening ones are chained both by source and by target.
import { Bitmap, Words } from "./arrays";
import { Closing } from "./closing";
import { create, release } from "./heap";
import { chain, IndexedEdges } from "./indexed-edges";

@unmanaged
export class Bracket {
  open: IndexedEdges;
  /** The sources of opening edges. */
  openers: Bitmap;
  firstFrom: Words;
  nextFrom: Words;
  firstInto: Words;
  nextInto: Words;
  closing: Closing;

  /** Takes over both arrays of edges. */
  static of(size: u32, open: IndexedEdges, close: IndexedEdges): Bracket {
    const bracket = create<Bracket>();
    bracket.closing = Closing.of(size, close, max(open.indexLimit(), close.indexLimit()));
    release(changetype<usize>(close));
    bracket.open = open;
    bracket.openers = Bitmap.empty(size);
    for (let edge: u32 = 0; edge < open.count; edge++) bracket.openers.add(open.from.get(edge));
    bracket.nextFrom = Words.uninitialized(open.count);
    bracket.firstFrom = chain(open.from, open.count, size, bracket.nextFrom);
    bracket.nextInto = Words.uninitialized(open.count);
    bracket.firstInto = chain(open.to, open.count, size, bracket.nextInto);
    return bracket;
  }

  release(): void {
    release(changetype<usize>(this.open));
    this.openers.release();
    this.firstFrom.release();
    this.nextFrom.release();
    this.firstInto.release();
    this.nextInto.release();
    this.closing.release();
    release(changetype<usize>(this));
  }
}
