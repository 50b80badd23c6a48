import { loadedFunctions } from '../../functions/loading.js';
import { reseeded } from '../../functions/math/random.js';
import type { Workspace } from '../../kernels/vector.js';
import type { Runtime } from '../scheduler.js';
import type { SharedJob } from './pool.js';
import { NEXT_UNIT, STOPPED } from './protocol.js';
import type { Job, PipelineWork, Task, Work } from './work.js';

/** Looks through a task's description. A user's function exists on the coordinator only. */
export function callsUserFunction(part: unknown): boolean {
  if (Array.isArray(part)) return typeof part[0] !== 'number' && part.some(callsUserFunction);
  if (typeof part !== 'object' || part === null || Object.getPrototypeOf(part) !== Object.prototype) return false;
  return 'declaration' in part || Object.values(part).some(callsUserFunction);
}

/** The coordinator's side of one job on about `rows` rows. However it ends, no worker is still running. */
export class Sharing {
  private shared: SharedJob | undefined;

  constructor(
    private readonly runtime: Pick<Runtime, 'pool' | 'heap' | 'pacer' | 'facts' | 'parallelRows'>,
    private readonly space: Workspace,
    private readonly rows: number,
  ) {}

  get isOffered(): boolean {
    return this.shared !== undefined;
  }

  /** Offers the task, which has at most `units` units, to the workers if that pays. */
  async offer(task: Task, units: number): Promise<void> {
    const { pool, parallelRows, facts } = this.runtime;
    const { keep, capacity } = this.space;
    if (!this.pays(units) || callsUserFunction(task)) return;
    if (parallelRows === 0) await pool.ready();
    const scratch = task.kind === 'pipeline' ? this.space.scratch.address : undefined;
    const functions = loadedFunctions();
    await this.share({ task, keep: keep.address, scratch, capacity, facts: reseeded(facts), functions }, units);
  }

  /** Carries the job's work on, with the workers that took part in it. Gives each thread's part, this one's first. */
  async carryOn(work: PipelineWork, sequel: unknown, rows: number): Promise<unknown[]> {
    const next = work.carryOn(sequel);
    const sharing = new Sharing(this.runtime, this.space, rows);
    if (this.shared && sharing.pays(next.units)) await sharing.share({ after: this.shared.id, sequel }, next.units);
    const others = await sharing.join(next, false);
    return [next.finish(), ...others];
  }

  /** Runs `step`, and stops the workers if it fails. */
  async guard<T>(step: () => T | Promise<T>): Promise<T> {
    try {
      return await step();
    } catch (error) {
      await this.abandon();
      throw error;
    }
  }

  /** Resolves once no worker is at work on the job. It may follow `join`. */
  async abandon(): Promise<void> {
    this.stop();
    await this.shared?.close();
  }

  /** Does `work` here while the workers do the same task, and gives their parts. */
  async join(work: Work, countsAsProgress: boolean): Promise<unknown[]> {
    const { pacer, heap } = this.runtime;
    await this.guard(() => this.claimUnits(work, countsAsProgress ? this.rows : 0));
    if (!this.shared) return [];
    const { parts, error } = await pacer.waitFor(this.shared.close(), () => this.stop());
    heap.kernels.syncMemory();
    pacer.check();
    if (error) throw error;
    return parts;
  }

  private pays(units: number): boolean {
    const { pool, parallelRows } = this.runtime;
    return pool.size > 0 && units > 1 && this.rows >= parallelRows;
  }

  private async share(job: Job, units: number): Promise<void> {
    const { pool, parallelRows } = this.runtime;
    this.shared = pool.share(job, units);
    // Where every job is forced on the workers, a small one must not be over before they have seen it.
    if (parallelRows === 0) await this.shared?.taken();
  }

  private stop(): void {
    if (this.shared) Atomics.store(this.shared.control, STOPPED, 1);
  }

  private async claimUnits(work: Work, rows: number): Promise<void> {
    const { pacer, heap } = this.runtime;
    const { units } = work;
    const control = this.shared?.control ?? new Int32Array(2);
    const start = pacer.readRows;
    for (let unit; control[STOPPED] === 0 && (unit = Atomics.add(control, NEXT_UNIT, 1)) < units;) {
      // A worker cannot make room for itself.
      heap.cache?.trim();
      work.start(unit);
      for (let more = true; more;) {
        more = work.step() && control[STOPPED] === 0;
        if (pacer.due()) await pacer.pause();
      }
      pacer.readRows = start + (rows * (unit + 1)) / units;
    }
  }
}
