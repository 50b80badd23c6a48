import type { Scope } from '../expression/scope.js';
import { AggregateSink } from './aggregate/aggregate-sink.js';
import { CollectSink } from './collect-sink.js';
import { CopySink } from './copy-sink.js';
import type { Sink } from './operator.js';
import { TopSink } from './sort/top-sink.js';

/** Each kind of sink is made from the scope at the pipeline's end and a description that is plain data. */
const SINKS = {
  collect: CollectSink,
  copy: CopySink,
  aggregate: AggregateSink,
  top: TopSink,
};

export type SinkSpec = ConstructorParameters<(typeof SINKS)[keyof typeof SINKS]>[1];
export type SinkResult<Spec extends SinkSpec> = Awaited<
  ReturnType<InstanceType<(typeof SINKS)[Spec['kind']]>['combine']>
>;

export function createSink<Spec extends SinkSpec>(scope: Scope, spec: Spec): Sink<unknown, SinkResult<Spec>> {
  const SinkClass = SINKS[spec.kind] as new (scope: Scope, spec: SinkSpec) => Sink<unknown, unknown>;
  return new SinkClass(scope, spec) as Sink<unknown, SinkResult<Spec>>;
}
