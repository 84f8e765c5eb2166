// Under `auto`, matrices live in WebAssembly, and only a product that the cost model favours visits the GPU.
// Its operands never leave, so if the GPU fails then nothing is lost.

import { CfpqError, typed } from "../../support/errors.js";
import type { Monitor } from "../../support/monitor.js";
import type { Backend, Matrix } from "../backend.js";
import type { RowTable } from "../row-table.js";
import { CompactProduct } from "../webgpu/compact.js";
import { denseProduct } from "../webgpu/dense/product.js";
import { Gpu } from "../webgpu/gpu.js";
import { type Accelerator, findAccelerator } from "./accelerator.js";
import { gpuWins, IDEAL, onWasmMs } from "./cost.js";
import { solveInStages } from "./stages.js";
import { isWorthAGpu, productMs, type Resources } from "./workload.js";

export class Assistant {
  /** How many products the GPU has computed. */
  gpuProducts = 0;
  /** A string is the reason why there is none. */
  #accelerator: Accelerator | string | undefined;
  #gpu: Gpu | undefined;

  constructor(
    private readonly base: Backend,
    private readonly options: Resources,
    private readonly monitor: Monitor,
  ) {}

  /** The base backend, but with a `solve` that offers its products to the GPU. */
  backend(maySplit: boolean): Backend {
    const { base } = this;
    const offer = async (left: Matrix, right: Matrix): Promise<Matrix | undefined> => {
      const rows = await this.#tryOnGpu(left, right);
      return rows && base.fromRows(rows);
    };
    const own: Partial<Backend> = {
      solve: (system, outputs, monitor, options) =>
        this.#mayServe(system.size)
          ? solveInStages({ backend: base, offer, maySplit }, system, outputs, monitor, options)
          : base.solve(system, outputs, monitor, options),
      close: () => {
        this.#gpu?.close();
        base.close();
      },
    };
    return new Proxy(base, {
      get(_, key: keyof Backend) {
        const member = own[key] ?? base[key];
        return typeof member === "function" ? member.bind(base) : member;
      },
    });
  }

  /** Whether there may be a GPU, and even full matrices of this size would repay it. */
  #mayServe(size: number): boolean {
    return typeof this.#accelerator !== "string" && isWorthAGpu(productMs(size, size ** 2, size ** 2));
  }

  /** The product, compacted, if it is large enough to send to a GPU. Each test costs more than the one before. */
  async #candidate(left: Matrix, right: Matrix): Promise<CompactProduct | undefined> {
    const { base } = this;
    const { size } = left;
    if (!this.#mayServe(size)) return undefined;
    if (!isWorthAGpu(productMs(size, await base.count(left), await base.count(right)))) return undefined;
    const product = new CompactProduct(await base.read(left), await base.read(right));
    return isWorthAGpu(onWasmMs(product)) && gpuWins(product, IDEAL, this.options) ? product : undefined;
  }

  async #tryOnGpu(left: Matrix, right: Matrix): Promise<RowTable | undefined> {
    const { options, monitor } = this;
    const product = await this.#candidate(left, right);
    if (!product) return undefined;
    try {
      this.#accelerator ??= await findAccelerator(options);
      const accelerator = this.#accelerator;
      if (typeof accelerator === "string" || !gpuWins(product, accelerator.timing, options)) return undefined;
      this.#gpu ??= new Gpu(accelerator.device, options.memoryLimit);
      const rows = product.expand(await denseProduct(this.#gpu, product.shape, ...product.operands(), monitor));
      this.gpuProducts++;
      return rows;
    } catch (thrown) {
      const error = typed(thrown);
      if (!(error instanceof CfpqError)) throw error;
      this.#accelerator = error.message;
      this.#gpu?.close();
      monitor.warn(`the query goes on in WebAssembly alone, because the GPU failed: ${error.message}`);
      return undefined;
    }
  }
}
