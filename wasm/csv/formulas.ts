import { viewAt, viewBytes, viewLength, writeView } from '../vector/view';
import { byteAt, MINUS, PLUS, RETURN, TAB } from './state';

const APOSTROPHE: u32 = 0x27;
const EQUALS: u32 = 0x3d;
const AT_SIGN: u32 = 0x40;

/** Takes off the apostrophe that keeps a spreadsheet from running a cell as a formula. */
export function csvUnescapeFormulas(views: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(views, i);
    if (byteAt(view + 4) != APOSTROPHE) continue;
    const start = viewBytes(view);
    const end = start + viewLength(view);
    let at = start;
    while (at < end && byteAt(at) == APOSTROPHE) at++;
    const next = at < end ? byteAt(at) : 0;
    if (next == EQUALS || next == PLUS || next == MINUS || next == AT_SIGN || next == TAB || next == RETURN) {
      writeView(view, start + 1, viewLength(view) - 1);
    }
  }
}
