import type { Host } from '../host/host.js';
import type { Plan } from '../plan/plan.js';
import type { PipelineObserver } from './pipeline.js';
import type { SourceSpec, Stream } from './stream.js';

interface Measurement {
  rows: number;
  milliseconds: number;
  documents?: { rebuilt: number };
}

/**
 * The rows and the time of each node, for EXPLAIN ANALYZE. Columns are computed when they are first needed, so that
 * time counts for the node that needs them; and a filter on a scan runs inside it, so the two show the same rows.
 */
export class Profile {
  readonly measurements = new Map<Plan, Measurement>();
  /** The nodes of each pipeline, lowest first, with the number of steps that their rows have passed. */
  private readonly nodes = new Map<SourceSpec, { plan: Plan; steps: number }[]>();
  private current: Plan | undefined;
  private since: number;

  constructor(private readonly host: Host) {
    this.since = host.elapsed();
  }

  /** Counts the time from now on for `plan`, and returns the node that had it so far. */
  enter(plan: Plan | undefined): Plan | undefined {
    const { current } = this;
    const now = this.host.elapsed();
    if (current) this.of(current).milliseconds += now - this.since;
    this.current = plan;
    this.since = now;
    return current;
  }

  opened(plan: Plan, { source, steps }: Stream): void {
    this.nodes.set(source, [...(this.nodes.get(source) ?? []), { plan, steps: steps.length }]);
  }

  replaced(source: SourceSpec, by: SourceSpec): void {
    this.nodes.set(by, this.nodes.get(source) ?? []);
  }

  /** Counts rows for all the nodes of a stream that is read without being run. */
  passed({ source }: Stream, rows: number): void {
    for (const { plan } of this.nodes.get(source) ?? []) this.of(plan).rows += rows;
  }

  /** Where a scan counts the documents that it rebuilds. */
  documentsOf(plan: Plan): { rebuilt: number } {
    return (this.of(plan).documents ??= { rebuilt: 0 });
  }

  observe({ source, steps: all }: Stream): PipelineObserver {
    const nodes = this.nodes.get(source) ?? [];
    const consumer = this.current;
    const operatorAt = (steps: number): number =>
      all.slice(0, steps).findLastIndex(({ kind }) => kind !== 'project') + 1;
    return {
      enter: (steps) => this.enter(nodes.find((node) => node.steps >= steps)?.plan ?? consumer),
      produced: (steps, rows) => {
        for (const node of nodes) if (operatorAt(node.steps) === steps) this.of(node.plan).rows += rows;
      },
    };
  }

  private of(plan: Plan): Measurement {
    let measurement = this.measurements.get(plan);
    if (!measurement) this.measurements.set(plan, (measurement = { rows: 0, milliseconds: 0 }));
    return measurement;
  }
}
