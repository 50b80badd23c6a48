// One JavaScript function in an instance of QuickJS of its own. Only text goes in and out, and the function is given
// nothing of the host's. The instance's memory has a maximum, and the garbage collector frees it whole.
import variant from '@jitl/quickjs-singlefile-browser-release-sync';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
  type VmCallResult,
} from 'quickjs-emscripten-core';
import { BodkinError } from '../../core/errors.js';
import type { Host } from '../../host/host.js';
import type { FunctionLimits } from '../../statements/functions.js';
import { createCodec, defineFunction, useUniversalTime } from './guest.js';
import { thrownBy } from './values.js';

const PAGE_BYTES = 2 ** 16;
/** What the module is built to start with. */
const INITIAL_BYTES = 2 ** 24;
const STACK_BYTES = 256 * 1024;
const CONTEXT_WORDS = 128;
const STEPS_BETWEEN_POLLS = { usual: 10_000, wanted: 100 };
/** A single call of a built-in hears no interruption, so after this much longer the host stops it, if it can. */
const GRACE_MILLISECONDS = 500;
const LONGEST_MESSAGE = 2000;

const GUEST = `(${String(useUniversalTime)})(); (definition) => (${String(defineFunction)})((${String(createCodec)})(), definition)`;

export const CODEC = createCodec();

/** Remembers whether its last growth was refused, which the function could otherwise catch and hide. */
class BoundedMemory extends WebAssembly.Memory {
  exhausted = false;

  override grow(pages: number): number {
    this.exhausted = true;
    const previous = super.grow(pages);
    this.exhausted = false;
    return previous;
  }
}

/**
 * QuickJS asks whether to stop after each 10,000 jumps and calls, which is minutes if the calls are slow built-ins. It
 * has no setting for that, so this lowers the countdown in its context. The first question comes as it is filled.
 */
function pollShortener(vm: QuickJSContext, memory: WebAssembly.Memory): () => void {
  const context = (vm as unknown as { ctx: { value: number } }).ctx.value;
  let offset: number | undefined;
  let words = new Int32Array(0);
  return () => {
    if (words.length === 0) words = new Int32Array(memory.buffer, context, CONTEXT_WORDS);
    offset ??= words.indexOf(STEPS_BETWEEN_POLLS.usual);
    if (offset >= 0) words[offset] = STEPS_BETWEEN_POLLS.wanted;
  };
}

/** Some rows of arguments in the sandbox. */
export interface Batch {
  /** The results of one or more further rows. */
  next(): unknown[];
  release(): void;
}

export class Sandbox {
  /** Once a limit has been hit, nothing more runs here. */
  private failure: BodkinError | undefined;
  private deadline = 0;
  private readonly start: QuickJSHandle;

  private constructor(
    private readonly vm: QuickJSContext,
    private readonly memory: BoundedMemory,
    private readonly host: Host,
    private readonly limits: FunctionLimits,
    private readonly name: string,
    definition: string,
  ) {
    vm.runtime.setMaxStackSize(STACK_BYTES);
    const askSooner = pollShortener(vm, memory);
    vm.runtime.setInterruptHandler(() => {
      askSooner();
      return memory.exhausted || host.elapsed() > this.deadline;
    });
    const define = this.enter(() => vm.evalCode(GUEST));
    this.start = this.send(definition, (text) => this.watched(() => vm.callFunction(define, vm.undefined, text)));
    if (vm.typeof(this.start) === 'string') throw this.reported(vm.getString(this.start));
  }

  static async open(
    host: Host,
    limits: FunctionLimits,
    name: string,
    parameters: readonly string[],
    body: string,
  ): Promise<Sandbox> {
    const maximum = Math.floor(Math.min(limits.bytes, 2 ** 31) / PAGE_BYTES);
    const wasmMemory = new BoundedMemory({ initial: INITIAL_BYTES / PAGE_BYTES, maximum });
    const module = await newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmMemory }));
    return new Sandbox(module.newContext(), wasmMemory, host, limits, name, JSON.stringify([parameters, body]));
  }

  /** Whether it is worth keeping for a later statement: memory that has grown is never given back. */
  get reusable(): boolean {
    return !this.failure && this.memory.buffer.byteLength <= 2 * INITIAL_BYTES;
  }

  /** `rows` is a JSON array of argument lists. If `tagged`, some of the arguments need decoding. */
  begin(rows: string, tagged: boolean): Batch {
    const { vm } = this;
    const resume = this.send(rows, (text) =>
      vm.callFunction(this.start, vm.undefined, text, tagged ? vm.true : vm.false),
    );
    const release = (): void => void (this.failure ?? (resume.alive && resume.dispose()));
    const next = (): unknown[] => {
      const text = this.enter(() => this.watched(() => vm.callFunction(resume, vm.undefined))).consume((result) =>
        vm.typeof(result) === 'string' ? vm.getString(result) : '',
      );
      if (text.startsWith('[')) return this.decode(text);
      const error = this.reported(text);
      release();
      throw error;
    };
    return { next, release };
  }

  /** The function may have changed the built-ins that wrote this text. */
  private decode(text: string): unknown[] {
    try {
      const results = (JSON.parse(text) as unknown[]).map(CODEC.decode);
      if (results.length > 0) return results;
    } catch (error) {
      if (error instanceof RangeError) throw this.stop('returned a value that is nested too deeply');
    }
    throw this.stop('returned something that cannot be read', 'FUNCTION');
  }

  /** Text is in memory three times on its way in: as bytes, as a string, and parsed. */
  private send(text: string, call: (text: QuickJSHandle) => VmCallResult<QuickJSHandle>): QuickJSHandle {
    const { vm } = this;
    if (3 * text.length > this.limits.bytes)
      throw this.stop(`was given more than fits in its ${this.limits.bytes} bytes of memory`);
    return this.enter(() => vm.newString(text).consume(call));
  }

  /** For a call that runs the function's own code. */
  private watched<T>(call: () => T): T {
    const { host, limits } = this;
    return host.runWithin ? host.runWithin(limits.milliseconds + GRACE_MILLISECONDS, call) : call();
  }

  private enter(call: () => VmCallResult<QuickJSHandle>): QuickJSHandle {
    if (this.failure) throw this.failure;
    const { host, limits, memory } = this;
    this.deadline = host.elapsed() + limits.milliseconds;
    let result: VmCallResult<QuickJSHandle> | undefined;
    try {
      result = call();
    } catch {
      // The host stopped it, the host's stack ran out, or QuickJS trapped. The instance is not entered again.
    }
    if (memory.exhausted) throw this.stop(`needs more than its ${limits.bytes} bytes of memory`);
    if (result && !result.error) return result.value;
    if (host.elapsed() > this.deadline) throw this.stop(`ran for more than ${limits.milliseconds} ms`);
    throw result ? this.stop('threw a value that cannot be read', 'FUNCTION') : this.stop('is nested too deeply');
  }

  private reported(text: string): BodkinError {
    if (this.memory.exhausted) return this.stop(`needs more than its ${this.limits.bytes} bytes of memory`);
    const [kind] = text.split(' ', 1);
    const message = text.slice(kind.length + 1, LONGEST_MESSAGE);
    if (kind === 'limit') return this.stop(`reached a limit of its sandbox: ${message}`);
    return kind === 'syntax'
      ? new BodkinError('SYNTAX', `In the body of "${this.name}": ${message}`)
      : thrownBy(this.name, message);
  }

  private stop(reason: string, code: 'LIMIT' | 'FUNCTION' = 'LIMIT'): BodkinError {
    return (this.failure = new BodkinError(code, `The function "${this.name}" ${reason}`));
  }
}
