// What outlives a reload. Each tab keeps its own copy, and a new tab starts from the one that was written last.
import { type Draft, draftFrom } from "./draft.js";

const KEY = "cfpq-playground:v1";
/** By name, since a browser that blocks storage throws as soon as one of these is touched. */
const STORES = ["sessionStorage", "localStorage"] as const;

export interface Kept {
  /** The last edits. Looking at an example or a link does not replace them. */
  readonly own?: Draft;
  /** The example that was on show in their place. */
  readonly example?: string;
}

export function recall(): Kept {
  try {
    const { own, example } = JSON.parse(STORES.map((store) => window[store].getItem(KEY)).find(Boolean) ?? "{}");
    return { own: own ? draftFrom(own) : undefined, example: typeof example === "string" ? example : undefined };
  } catch {
    // Storage that is blocked or damaged is as good as empty.
    return {};
  }
}

/** False if storage is blocked or full. */
export function keep(kept: Kept): boolean {
  try {
    const json = JSON.stringify(kept);
    for (const store of STORES) window[store].setItem(KEY, json);
    return true;
  } catch {
    return false;
  }
}
