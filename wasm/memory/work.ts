// This thread's work so far, in rows visited and columns or blocks read. Plans, slices and sharing all depend on it, and
// none on a clock.

let done: u64 = 0;
let limit: u64 = 0;

export class Work {
  @inline
  static add(units: u64): void {
    done += units;
  }

  @inline
  static total(): u64 {
    return done;
  }

  /** Begins a slice of so many units. Long loops return, and can be resumed, once it is over. */
  @inline
  static allow(units: u64): void {
    limit = done + units;
  }

  @inline
  static endSlice(): void {
    limit = 0;
  }

  @inline
  static isSliceOver(): bool {
    return done >= limit;
  }
}
