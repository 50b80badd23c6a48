#!/usr/bin/env node
import { readFile } from 'node:fs/promises';
import { text } from 'node:stream/consumers';
import { Database } from '../api/index.js';
import { BodkinError } from '../core/errors.js';
import { parseOptions, USAGE, type Options } from './options.js';
import { Output } from './output.js';
import { runScript } from './script.js';

async function version(): Promise<string> {
  const manifest = await readFile(new URL('../../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

/** Undefined when there is a person to ask. */
async function readScript({ command, file }: Options): Promise<string | undefined> {
  if (command !== undefined) return command;
  if (file === undefined) return process.stdin.isTTY ? undefined : text(process.stdin);
  return readFile(file, 'utf8').catch((cause: Error) => {
    throw new BodkinError('IO', `Cannot read the script "${file}": ${cause.message}`, { cause });
  });
}

async function main(output: Output): Promise<void> {
  const options = parseOptions(process.argv.slice(2));
  if (options.help) return output.write(USAGE);
  if (options.version) return output.write(`${await version()}\n`);

  const format = output.checkFormat(options.format);
  output.escapeFormulas = !options.keepFormulas;
  const script = await readScript(options);
  const db = await Database.open(options.database, { readOnly: options.readOnly, logs: { console: options.log } });
  try {
    if (script !== undefined) {
      for await (const result of runScript(db, script)) await output.print(result, format);
    } else {
      const { Shell } = await import('./shell.js');
      await output.write(`Bodkin ${await version()}. End each statement with a semicolon; .help says more.\n`);
      await new Shell(db, output, format).run(process.stdin);
    }
  } finally {
    await db.close();
  }
}

const output = new Output(process.stdout, process.stderr);
await main(output).catch((error: unknown) => {
  output.report(error);
  process.exitCode = 1;
});
