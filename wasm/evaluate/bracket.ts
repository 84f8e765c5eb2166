// The edges of a bracket term ⋃ᵢ openᵢ · inner · closeᵢ.
import { Locality, sampleEdges, takeLocality } from "../matrix/locality";
import { Bitmap } from "../memory/bitmap";
import { create, destroy } from "../memory/heap";
import { MultiMap } from "../memory/multimap";
import { Closing } from "./closing";
import { IndexedEdges } from "./indexed-edges";

@unmanaged
export class Bracket {
  open: IndexedEdges;
  /** The opening edges by source, and by target once rounds have asked for that. */
  bySource: MultiMap;
  private byTarget: MultiMap;
  closing: Closing;
  locality: Locality;

  /** Takes over both arrays of edges. */
  static of(size: u32, open: IndexedEdges, close: IndexedEdges): Bracket {
    const bracket = create<Bracket>();
    bracket.closing = Closing.of(size, close, max(open.indexLimit(), close.indexLimit()));
    destroy(close);
    bracket.open = open;
    bracket.bySource = MultiMap.ofPositions(open.from, open.count, size);
    sampleEdges(open.from, open.to, open.count);
    bracket.locality = takeLocality(size);
    return bracket;
  }

  /** The sources of opening edges. */
  @inline
  get openers(): Bitmap {
    return this.bySource.keys;
  }

  openingInto(size: u32): MultiMap {
    if (!this.byTarget) this.byTarget = MultiMap.ofPositions(this.open.to, this.open.count, size);
    return this.byTarget;
  }

  release(): void {
    destroy(this.open);
    this.bySource.release();
    if (this.byTarget) this.byTarget.release();
    this.closing.release();
    destroy(this);
  }
}
