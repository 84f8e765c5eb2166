// What the suite measures. A table is one kind of problem at rising sizes, and `tags` are the words that select it.
// Its problems are made only when its turn comes, as their expected answers take a while.
import { existsSync, readdirSync, statSync } from "node:fs";
import { join, parse } from "node:path";
import { randomOf } from "../../test/support/random.js";
import { UsageError } from "../support/command.mjs";
import { whole } from "../support/figures.mjs";
import { saveQuery } from "../support/query-files.mjs";
import { seeded } from "../support/random.mjs";
import { workloads } from "../support/workloads.mjs";
import { families } from "./families.mjs";
import { ORACLE_VERTICES, oracle } from "./oracle.mjs";
import { bytesRead, factorsOf, plainProduct } from "./products.mjs";

const densities = {
  sparse: { about: "4 entries a row", of: (size) => 4 / size },
  medium: { about: "2% of entries set", of: () => 0.02 },
  dense: { about: "25% of entries set", of: () => 0.25 },
};

/** A quick run takes each table's first size. */
const KERNELS = [
  ["boolean", "sparse", [256, 2048, 16384]],
  ["boolean", "medium", [256, 1024, 4096]],
  ["boolean", "dense", [256, 1024, 4096]],
  ["agmy", "sparse", [128, 512, 2048]],
  ["agmy", "dense", [128, 512, 2048]],
];
const QUERY_SIZES = [32, 256, 2048];

export const kernelTables = KERNELS.map(([kernel, density, sizes]) => ({
  name: `${kernel}-${density}`,
  tags: ["kernels", kernel, density],
  title: `${kernel === "agmy" ? "AGMY" : "Boolean"} product, ${densities[density].about}`,
  kind: kernel,
  sizes,
  problem(size) {
    const problem = { kernel, size, density: densities[density].of(size) };
    const factors = factorsOf(problem);
    return { ...problem, label: whole(size), expected: plainProduct(factors), bytes: bytesRead[kernel](factors) };
  },
}));

const generatedTable = (name, family) => ({
  name,
  title: family.grammar.includes("\n") ? family.about : `${family.about}: ${family.grammar}`,
  kind: "query",
  problem(size, scratch) {
    const edges = family.edges(size, family.fullSize ? randomOf(size) : seeded(size));
    return {
      size,
      label: whole(size),
      isGenerated: true,
      ...saveQuery(scratch, `${name}-${size}`, edges, family),
      expected: family.rules && size <= ORACLE_VERTICES ? oracle(edges, family.rules) : undefined,
    };
  },
});

export const queryTables = Object.entries(families).map(([name, family]) => ({
  ...generatedTable(name, family),
  tags: ["queries"],
  sizes: QUERY_SIZES,
}));

/** The algorithms from the papers would all be over budget here, so they enter only if they are asked for. */
export const familyTables = Object.entries(workloads).map(([name, family]) => ({
  ...generatedTable(name, family),
  tags: ["families"],
  sizes: [ORACLE_VERTICES / 2, family.fullSize / 10, family.fullSize],
  byDefault: ["auto", "closure/js", "closure/webgpu", "graphblas"],
}));

const isGraph = (file) => !/^\.|^(readme|licen[cs]e)\b|\.(cfg|cnf|baseline|md)$/i.test(file);

/** A table for each graph in a folder. Its grammar is `given`, or else lies beside it. */
export function folderTables(folder, given) {
  if (!statSync(folder).isDirectory()) throw new UsageError(`${folder} is not a folder`);
  const files = readdirSync(folder).filter((file) => isGraph(file) && join(folder, file) !== given);
  if (files.length === 0) throw new UsageError(`${folder} holds no graph`);
  return files.sort().map((file) => {
    const stem = parse(file.replace(/\.gz$/, "")).name;
    const beside = [`${stem}.cfg`, `${stem}.cnf`, "grammar.cfg", "grammar.cnf"];
    const grammar = given ?? beside.map((name) => join(folder, name)).find(existsSync);
    if (!grammar)
      throw new UsageError(`${file} has no grammar: give --grammar, or put ${stem}.cfg or grammar.cfg beside it`);
    const { dir, name, base } = parse(grammar);
    const baselineGrammar = [join(dir, `${name}.baseline`)].find(existsSync);
    const problem = { label: "time", graph: join(folder, file), grammar, baselineGrammar };
    return { name: file, tags: ["graphs", stem], title: `${file} with ${base}`, kind: "query", problem: () => problem };
  });
}
