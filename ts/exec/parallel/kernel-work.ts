import type { Kernels } from '../../kernels/heap.js';
import type { Workspace } from '../../kernels/vector.js';
import type { Work } from './work.js';
import { type KernelCall, runCall } from '../../kernels/steps.js';

export interface KernelTask {
  readonly kind: 'kernels';
  readonly calls: readonly KernelCall[];
}

/** Calls that are independent of each other, one to a unit. */
export class KernelWork implements Work {
  readonly units: number;
  private readonly kernels: Kernels;
  private unit = 0;

  constructor(
    space: Workspace,
    private readonly task: KernelTask,
  ) {
    this.kernels = space.scratch.heap.kernels;
    this.units = task.calls.length;
  }

  start(unit: number): void {
    this.unit = unit;
  }

  step(): boolean {
    runCall(this.kernels, this.task.calls[this.unit]);
    return false;
  }

  finish(): undefined {
    return undefined;
  }
}
