import type { AvoidOptions, ProblemOptions, QueryOptions } from "../engine/options.js";
import type { Watch } from "../support/monitor.js";

export interface PathOptions extends Watch, Pick<QueryOptions, "memoryLimit"> {
  /** A path with the fewest edges, which can take much longer to find than just any. */
  readonly shortest?: boolean;
}

export type FindPathOptions = PathOptions & ProblemOptions & AvoidOptions;
export type ForestOptions = Omit<FindPathOptions, "shortest"> & Pick<QueryOptions, "from" | "to">;
export type FindPathsOptions = PathOptions & Omit<QueryOptions, "relations" | "countBy">;

export type SubgraphOptions = Omit<QueryOptions, "algorithm" | "encoding" | "relations" | "countBy">;
export type RefineOptions = Omit<SubgraphOptions, "cost"> & Pick<QueryOptions, "countBy">;
