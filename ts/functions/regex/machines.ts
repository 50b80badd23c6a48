// Lays compiled patterns out in linear memory.
import { BodkinError } from '../../core/errors.js';
import type { Arena } from '../../kernels/arena.js';
import * as layout from '../../kernels/layout/regex.js';
import { alphabetOf } from './alphabet.js';
import { compileProgram, type Program, successors } from './program.js';
import { quotePattern } from './quote.js';
import { isAnchored, isTrailing, requiredLiteral, skippedCharacters } from './shortcuts.js';

/** What the automata of one use of a function may hold on one thread: at most this, and this share of the limit. */
const STATE_BYTES = 8 * 2 ** 20;
const STATE_SHARE = 1 / 64;
const CACHED_PATTERNS = 64;

export interface Machine {
  readonly address: number;
  readonly source: string;
  readonly options: string;
  readonly groups: number;
}

function programFor(source: string, options: string, allowed: string): Program {
  let [ignoreCase, dotAll] = [false, false];
  for (const option of options) {
    if (!allowed.includes(option)) {
      const known = [...allowed].join(', ');
      throw new BodkinError('FUNCTION', `'${option}' is not an option here; the options are ${known}`);
    }
    if ('ic'.includes(option)) ignoreCase = option === 'i';
    else if ('smnp'.includes(option)) dotAll = option === 's';
  }
  return compileProgram(options.includes('l') ? quotePattern(source) : source, ignoreCase, dotAll);
}

/** Copies bytes or words to linear memory, and returns their address. */
type Write = (content: Uint8Array | readonly number[]) => number;

function writeCode({ code }: Program, members: readonly Uint8Array[], write: Write): number {
  const bitmaps = members.map(write);
  const sources = code.map((): number[] => []);
  code.forEach((instruction, index) => successors(instruction).forEach((next) => sources[next].push(index)));
  let list = write(sources.flatMap((indexes) => [...indexes, 0]));
  const words: number[] = [];
  code.forEach(({ kind, next, argument }, index) => {
    words.push(kind, next, kind === layout.REGEX_TAKE ? bitmaps[argument] : argument, list);
    list += 4 * (sources[index].length + 1);
  });
  return write(words);
}

/** The machines of one use of a function, on one thread. The latest patterns are remembered. */
export class Machines {
  private readonly cache = new Map<string, Machine>();
  /** What the cached machines hold. Pools cannot be freed, so the next machines take them over. */
  private blocks: number[] = [];
  private readonly pools: number[] = [];
  private readonly capacity: number;
  private readonly budget: number;

  constructor(
    private readonly arena: Arena,
    private readonly allowedOptions: string,
    varying: boolean,
  ) {
    const room = Math.min(STATE_BYTES, arena.heap.limit * STATE_SHARE);
    this.capacity = varying ? Math.min(CACHED_PATTERNS, Math.ceil(room / layout.REGEX_BYTES)) : 1;
    this.budget = room / this.capacity;
  }

  get(source: string, options: string): Machine {
    const key = `${options.length} ${options}${source}`;
    let machine = this.cache.get(key);
    if (!machine) {
      const program = programFor(source, options, this.allowedOptions);
      if (this.cache.size === this.capacity) this.clear();
      machine = { address: this.build(program), source, options, groups: program.groups };
      this.cache.set(key, machine);
    }
    return machine;
  }

  private clear(): void {
    for (const block of this.blocks) this.arena.free(block);
    this.blocks = [];
    this.cache.clear();
  }

  private allocate(bytes: number): number {
    const block = this.arena.allocateZeroed(bytes);
    this.blocks.push(block);
    return block;
  }

  private readonly write: Write = (content) => {
    const bytes = content instanceof Uint8Array ? content : new Uint8Array(new Uint32Array(content).buffer);
    const block = this.allocate(bytes.length);
    this.arena.heap.views.u8.set(bytes, block);
    return block;
  };

  private build(program: Program): number {
    const { arena, write } = this;
    const { firsts, symbols, contexts, members } = alphabetOf(program);
    const { text, leads } = requiredLiteral(program);
    const literal = new TextEncoder().encode(text);
    const setBytes = 16 * Math.ceil(program.code.length / 128);
    const pool = (this.pools[this.cache.size] ??= arena.pool());
    arena.heap.kernels.resetPool(pool);
    const fields = [
      [layout.REGEX_CODE, writeCode(program, members, write)],
      [layout.REGEX_START, program.start],
      [layout.REGEX_FINISH, program.finish],
      [layout.REGEX_GROUPS, program.groups],
      [layout.REGEX_ANCHORED, Number(isAnchored(program))],
      [layout.REGEX_TRAILING, Number(isTrailing(program))],
      [layout.REGEX_SYMBOLS, contexts.length],
      [layout.REGEX_CONTEXTS, write(Uint8Array.from(contexts))],
      [layout.REGEX_RANGES, write(firsts.flatMap((first, range) => [first, symbols[range]]))],
      [layout.REGEX_RANGE_COUNT, firsts.length],
      [layout.REGEX_LITERAL, write(literal)],
      [layout.REGEX_LITERAL_BYTES, literal.length],
      [layout.REGEX_LITERAL_LEADS, Number(leads)],
      [layout.REGEX_SET_BYTES, setBytes],
      [layout.REGEX_WORK, this.allocate((2 + 12 * 8) * setBytes)],
      [layout.REGEX_CAPTURES, this.allocate(8 * (program.groups + 1))],
      [layout.REGEX_ARENA, arena.address],
      [layout.REGEX_POOL, pool],
      [layout.REGEX_BUDGET, this.budget],
    ];
    const address = this.allocate(layout.REGEX_BYTES);
    const { u8, u32 } = arena.heap.views;
    for (const [offset, value] of fields) u32[(address + offset) >>> 2] = value;
    u8.set(skippedCharacters(program), address + layout.REGEX_SKIPPED);
    const ascii = u8.subarray(address + layout.REGEX_ASCII, address + layout.REGEX_TABLES);
    firsts.forEach((first, range) => ascii.fill(symbols[range], first, firsts[range + 1]));
    return address;
  }
}
