// Scratch space whose size follows the largest matrix so far.
import { Words } from "./arrays";
import { resizeDense } from "./dense";

let capacity: u32 = 0;

/** Room for the columns of one row. */
export let columns = changetype<Words>(0);

export function prepareWorkspace(size: u32): void {
  if (size < capacity) return;
  capacity = size + 1;
  columns.release();
  columns = Words.uninitialized(capacity);
  resizeDense(capacity);
}
