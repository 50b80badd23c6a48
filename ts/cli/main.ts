#!/usr/bin/env node
import { text } from 'node:stream/consumers';
import { Database } from '../api/index.js';
import { VERSION } from '../core/version.js';
import { parseOptions, USAGE, type Options } from './options.js';
import { Output } from './output.js';
import { readScriptFile, runScript } from './script.js';

/** Undefined when there is a person to ask. */
async function readScript({ command, file }: Options): Promise<string | undefined> {
  if (command !== undefined) return command;
  if (file === undefined) return process.stdin.isTTY ? undefined : text(process.stdin);
  return readScriptFile(file);
}

async function main(output: Output): Promise<void> {
  const options = parseOptions(process.argv.slice(2));
  if (options.help) return output.write(USAGE);
  if (options.version) return output.write(`${VERSION}\n`);

  const format = output.checkFormat(options.format);
  output.escapeFormulas = !options.keepFormulas;
  const script = await readScript(options);
  const db = await Database.open(options.database, { readOnly: options.readOnly, logs: { console: options.log } });
  try {
    if (script !== undefined) {
      for await (const { result } of runScript(db, script, output)) await output.print(result, format);
    } else {
      const [{ Shell }, { History }] = await Promise.all([import('./shell.js'), import('./history.js')]);
      await output.write(`Bodkin ${VERSION}. End each statement with a semicolon; .help says more.\n`);
      await new Shell(db, output, format, History.ofUser()).run(process.stdin);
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
