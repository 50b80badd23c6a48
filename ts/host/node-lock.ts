// Node has no file locks, so a database has a folder of claims beside it. Whoever wants the file adds a claim and then
// looks at the others: of two that do so at once, at least one sees the other. No name is ever used twice, so anyone
// may remove the claim of a process that has died.
import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { hostname, uptime } from 'node:os';
import { join } from 'node:path';
import { clearInterval, setInterval } from 'node:timers';
import { setTimeout } from 'node:timers/promises';
import { BodkinError } from '../core/errors.js';
import { codeOf } from './node-errors.js';

const ATTEMPTS = 5;
/** A holder touches its claim this often. Where its process cannot be seen, the claim lapses without that. */
const TOUCH_MILLISECONDS = 2000;
const LAPSE_MILLISECONDS = 30_000;
const UNKNOWN = 'unknown';
const CLAIM = /^(read|write)-(\d+)-(\w+)-(\w+)-[\w-]+$/;

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Names the set of processes whose ids mean the same as they do here: a machine, or a container on it. */
function processSpace(): string {
  const name = attempt(() => hostname() + (process.platform === 'linux' ? fs.readlinkSync('/proc/self/ns/pid') : ''));
  return name === undefined ? UNKNOWN : createHash('sha256').update(name).digest('hex').slice(0, 12);
}

/** On Linux, when the process started, which tells it from a later one with its id. */
function startOf(pid: number): string | undefined {
  const status = attempt(() => fs.readFileSync(`/proc/${pid}/stat`, 'latin1'));
  const fields = status?.slice(status.lastIndexOf(')') + 2).split(' ');
  // A killed process stays listed until its parent has heard of it.
  return fields?.[0] === 'Z' && fields[17] === '1' ? 'ended' : fields?.[19];
}

function isHeld(claim: string, pid: number, space: string, start: string): boolean {
  const age = Date.now() - (attempt(() => fs.statSync(claim).mtimeMs) ?? 0);
  if (space !== UNKNOWN && space === processSpace()) {
    const started = startOf(pid);
    if (started !== undefined && start !== UNKNOWN) return started === start;
    try {
      // Since the machine started, another process may have been given the id.
      return process.kill(pid, 0) && age < 1000 * uptime();
    } catch (error) {
      if (codeOf(error) === 'ESRCH') return false;
    }
  }
  return age < LAPSE_MILLISECONDS;
}

/** Says who stands in the way, if anyone does. */
function findRival(folder: string, own: string, readOnly: boolean): string | undefined {
  for (const name of fs.existsSync(folder) ? fs.readdirSync(folder) : []) {
    const [, mode, pid, space, start] = CLAIM.exec(name) ?? [];
    if (mode === undefined || name === own) continue;
    if (!isHeld(join(folder, name), Number(pid), space, start)) attempt(() => fs.unlinkSync(join(folder, name)));
    else if (mode === 'write' || !readOnly) {
      const holder = Number(pid) === process.pid && space === processSpace() ? 'this process' : `process ${pid}`;
      return `${holder} has it open for ${mode === 'write' ? 'writing' : 'reading'}`;
    }
  }
  return undefined;
}

function addClaim(folder: string, name: string, readOnly: boolean): void {
  for (let tries = 1; ; tries++) {
    try {
      if (!fs.existsSync(folder)) fs.mkdirSync(folder);
      return fs.writeFileSync(join(folder, name), '');
    } catch (error) {
      // Others make and remove the folder too.
      if (['ENOENT', 'EEXIST'].includes(codeOf(error)) && tries < ATTEMPTS) continue;
      // A reader may have no right to write beside the file.
      if (readOnly) return;
      throw error;
    }
  }
}

/** Locks the database whose real path is `path`, and gives the way to unlock it. `label` is for messages. */
export async function lock(path: string, label: string, readOnly: boolean): Promise<() => void> {
  const folder = `${path}.lock`;
  const holder = [readOnly ? 'read' : 'write', process.pid, processSpace(), startOf(process.pid) ?? UNKNOWN];
  for (let tries = 1; ; tries++) {
    const name = [...holder, randomUUID()].join('-');
    const claim = join(folder, name);
    const withdraw = (): void => {
      attempt(() => fs.unlinkSync(claim));
      attempt(() => fs.rmdirSync(folder));
    };
    addClaim(folder, name, readOnly);
    const rival = findRival(folder, name, readOnly);
    if (rival === undefined) {
      const timer = setInterval(() => attempt(() => fs.utimesSync(claim, new Date(), new Date())), TOUCH_MILLISECONDS);
      timer.unref();
      return () => {
        clearInterval(timer);
        withdraw();
      };
    }
    withdraw();
    if (tries === ATTEMPTS) throw new BodkinError('IO', `The database '${label}' is locked: ${rival}`);
    await setTimeout(Math.random() * 10 * tries);
  }
}
