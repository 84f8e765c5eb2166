// Solves one stratum semi-naively: updates each equation in turn, round after round, until none of them has a delta. Its
// operands from earlier strata must be finished. Rows that evaluation in order has finished are left alone.
import { Equation, Kind } from "../evaluate/equation";
import { WORK_PER_ROW } from "../evaluate/gather";
import { updateReach } from "../evaluate/reach";
import { fewOf, NONE_PENDING } from "../matrix/matrix";
import { Words } from "../memory/arrays";
import { Bitmap } from "../memory/bitmap";
import { create } from "../memory/heap";
import { Work } from "../memory/work";
import { dirty } from "./dirty";
import { pass } from "./pass";

function isReach(equation: Equation): bool {
  return changetype<usize>(equation.allTerms) != 0 && equation.allTerms.kind == Kind.STEP;
}

@unmanaged
class Rounds {
  private first: Equation;
  private last: Equation;
  private current: Equation;
  private equationCount: u32;
  /** How many updates in a row have left no delta. */
  private quietUpdates: u32;
  /** The rounds begun, until the host takes the count. */
  begun: u32;

  @inline
  get isActive(): bool {
    return this.equationCount > 0;
  }

  add(equation: Equation): void {
    equation.start();
    equation.isFresh = true;
    if (!equation.seeded) equation.seeded = Bitmap.empty(equation.target.size);
    equation.seeded.addAll(equation.target.occupied, equation.target.size);
    equation.nextInRounds = changetype<Equation>(0);
    if (this.first) this.last.nextInRounds = equation;
    else this.first = equation;
    this.last = equation;
    this.equationCount++;
  }

  /** Once all equations are added. From here on, only the one that is being updated has pending rows. */
  begin(): void {
    for (let equation = this.first; equation; equation = equation.nextInRounds) {
      const target = equation.target;
      target.pending = NONE_PENDING;
      // A sum lists its delta only when few rows are dirty, but an equation of steps uses the list as its queue.
      target.beginDeltas(isReach(equation) ? target.size : fewOf(target.size));
    }
  }

  /** Begins or continues an equation's update, and returns whether it is done. */
  private update(equation: Equation): bool {
    const target = equation.target;
    if (!pass.equation) {
      Work.add(WORK_PER_ROW);
      target.clearDelta();
      equation.findLiveTerms();
      if (isReach(equation)) {
        updateReach(equation);
        return true;
      }
      dirty.find(equation);
      if (dirty.count == 0) return true;
      target.pending = changetype<usize>(dirty.set);
      pass.begin(equation, dirty.count, dirty.isListed ? dirty.list : changetype<Words>(0), Bitmap.none(target.size));
    }
    if (!pass.proceed()) return false;
    pass.end();
    target.pending = NONE_PENDING;
    return true;
  }

  /** Goes on until the slice is over, and returns whether the stratum is solved. */
  proceed(): bool {
    while (this.quietUpdates < this.equationCount) {
      if (Work.isSliceOver()) return false;
      if (!this.current) {
        this.current = this.first;
        this.begun++;
      }
      const equation = this.current;
      if (!this.update(equation)) return false;
      equation.isFresh = false;
      // An equation never reads its own delta, so the update that made one counts as quiet for that equation.
      this.quietUpdates = equation.target.changedCount ? 1 : this.quietUpdates + 1;
      this.current = equation.nextInRounds;
    }
    return true;
  }

  /** Ends the rounds, solved or not, once no pass is under way. Their equations can then be released, or added again. */
  end(): void {
    for (let equation = this.first; equation; equation = equation.nextInRounds) {
      if (equation.target.pending != NONE_PENDING) dirty.set.clear(equation.target.size);
      equation.target.pending = NONE_PENDING;
      if (equation.target.previous) equation.target.endDeltas();
    }
    this.first = this.current = changetype<Equation>(0);
    this.equationCount = this.quietUpdates = 0;
  }
}

export const rounds = create<Rounds>();
