// Checks text against RFC 8259 and writes it in compact form, which is never longer. The text is known to be UTF-8.
import { JSON_INVALID, JSON_MAX_DEPTH, JSON_REPEATS, JSON_TOO_DEEP } from '../../ts/kernels/layout/json';
import { poolTake, poolTrim } from '../memory/pool';
import { isValid } from '../vector/bits';
import { viewAt, viewBytes, viewLength, writeView } from '../vector/view';
import { BACKSLASH, byteAt, COLON, COMMA, isDigit, MINUS, NULL_WORD, OPEN_OBJECT, opens, POINT, put } from './scan';
import { QUOTE, ZERO } from './scan';
import { escapeEnd, putEscaped, readEscape, specialBytes } from './strings';

const TRUE_WORD: u32 = 0x65757274;
const FALS_WORD: u32 = 0x736c6166;
const GOLDEN: u64 = 0x9e3779b97f4a7c15;

let at: usize = 0;
let end: usize = 0;
let to: usize = 0;
let fault = 0;
/** A hash table of the document's keys, each mixed with its object's place. It holds only u32 hashes. */
let seenKeys: usize = 0;
let seenMask: u32 = 0;
let repeats = false;

// @inline
function peek(): u32 {
  return at < end ? byteAt(at) : 0;
}

/** The next byte that is not white space, or 0. */
// @inline
function peekToken(): u32 {
  let byte = peek();
  while (byte <= 0x20 && (byte == 0x20 || byte == 9 || byte == 10 || byte == 13)) {
    at++;
    byte = peek();
  }
  return byte;
}

// @inline
function copyByte(): void {
  to = put(to, byteAt(at++));
}

/** From the opening quote. */
function copyString(): bool {
  let from = at + 1;
  let out = put(to, QUOTE);
  while (true) {
    const block = v128.load(from);
    v128.store(out, block);
    const plain = ctz(specialBytes(block) | 0x10000);
    from += plain;
    out += plain;
    if (from >= end) break;
    if (plain == 16) continue;
    if (byteAt(from) == QUOTE) {
      at = from + 1;
      to = out + 1;
      return true;
    }
    const code = byteAt(from) == BACKSLASH ? readEscape(from, end) : -1;
    if (code < 0) break;
    out = putEscaped(out, code);
    from = escapeEnd;
  }
  at = min(from, end);
  return false;
}

function copyDigits(): bool {
  const start = at;
  while (isDigit(peek())) copyByte();
  return at > start;
}

function copyNumber(): bool {
  if (peek() == MINUS) copyByte();
  if (peek() == ZERO) copyByte();
  else if (!copyDigits()) return false;
  if (peek() == POINT) {
    copyByte();
    if (!copyDigits()) return false;
  }
  if ((peek() | 0x20) != 0x65) return true;
  copyByte();
  if (peek() == MINUS || peek() == 0x2b) copyByte();
  return copyDigits();
}

function copyWord(): bool {
  const word = load<u32>(at);
  const length: usize = word == FALS_WORD && byteAt(at + 4) == 0x65 ? 5 : 4;
  if (end - at < length || (length == 4 && word != TRUE_WORD && word != NULL_WORD)) return false;
  store<u64>(to, load<u64>(at));
  at += length;
  to += length;
  return true;
}

/** The hash of some bytes, which may be read 8 past their end. */
// @inline
export function hashBytes(seed: u64, start: usize, stop: usize): u32 {
  let hash = seed * GOLDEN;
  for (let from = start; from < stop; from += 8) {
    const kept = ~u64(0) >> (u64(8 - min<usize>(stop - from, 8)) << 3);
    hash = (hash ^ (hash >> 29) ^ (load<u64>(from) & kept)) * GOLDEN;
  }
  return u32(((hash ^ (hash >> 29)) * GOLDEN) >> 32);
}

function copyKey(object: usize): bool {
  const start = to;
  if (peekToken() != QUOTE || !copyString()) return false;
  const hash = max<u32>(hashBytes(u64(object), start, to), 1);
  let slot = hash & seenMask;
  while (load<u32>(seenKeys + (slot << 2)) && load<u32>(seenKeys + (slot << 2)) != hash) slot = (slot + 1) & seenMask;
  if (load<u32>(seenKeys + (slot << 2))) repeats = true;
  store<u32>(seenKeys + (slot << 2), hash);
  if (peekToken() != COLON) return false;
  copyByte();
  return true;
}

function copyValue(depth: i32): bool {
  const first = peekToken();
  if (first == QUOTE) return copyString();
  if (!opens(first)) return first > 0x39 ? copyWord() : copyNumber();
  if (depth == JSON_MAX_DEPTH) {
    fault = JSON_TOO_DEEP;
    return false;
  }
  const container = to;
  copyByte();
  if (peekToken() != first + 2) {
    while (true) {
      if ((first == OPEN_OBJECT && !copyKey(container)) || !copyValue(depth + 1)) return false;
      if (peekToken() != COMMA) break;
      copyByte();
    }
    if (peek() != first + 2) return false;
  }
  copyByte();
  return true;
}

/** Works from row `first` on. Returns the first row that it cannot finish, with the reason in `report`, or -1. */
export function jsonParse(
  views: usize,
  pool: usize,
  report: usize,
  out: usize,
  validity: usize,
  first: u32,
  count: u32,
): i32 {
  for (let i = first; i < count; i++) {
    v128.store(viewAt(out, i), i32x4.splat(0));
    if (!isValid(validity, i)) continue;
    const bytes = viewBytes(viewAt(views, i));
    const length = viewLength(viewAt(views, i));
    // A member takes at least 4 bytes, so the table never fills.
    const slots = u32(1) << (32 - clz((length >> 2) | 3));
    const start = poolTake(pool, length + 32 + (slots << 2));
    seenKeys = start + length + 32;
    seenMask = slots - 1;
    for (let slot: u32 = 0; slot < slots; slot += 4) v128.store(seenKeys + (slot << 2), i32x4.splat(0));
    at = bytes;
    end = bytes + length;
    to = start;
    fault = JSON_INVALID;
    repeats = false;
    const valid = copyValue(0) && peekToken() == 0 && at == end;
    poolTrim(pool, valid ? to : start);
    if (valid) writeView(viewAt(out, i), start, u32(to - start));
    if (valid && !repeats) continue;
    store<u32>(report, valid ? JSON_REPEATS : fault);
    store<u32>(report, u32(at - bytes), 4);
    return i;
  }
  return -1;
}
