import { type Constant, exprKey } from '../../expression/expr.js';
import type { ExternalTable } from '../../formats/external-table.js';
import type { BindContext } from './context.js';
import { type Located, placed } from './errors.js';

/** Thrown through the binder to wait for a file, or for a function's library. */
export class Opening {
  constructor(readonly done: Promise<unknown>) {}
}

/** The files of one statement. Binding is synchronous: at a file that is not yet open it stops, and then starts again. */
export class ExternalSources {
  private readonly tables = new Map<string, ExternalTable>();

  constructor(private readonly context: BindContext) {}

  get(node: Located, name: string | undefined, args: Constant[], options: Map<string, Constant>): ExternalTable {
    const key = JSON.stringify([name, args.map(exprKey), [...options.keys()], [...options.values()].map(exprKey)]);
    const table = this.tables.get(key);
    if (table) return table;
    const open = async (): Promise<void> => {
      try {
        this.tables.set(key, await this.context.openExternal(name, args, options));
      } catch (error) {
        throw placed(error, node);
      }
    };
    throw new Opening(open());
  }

  async run<Result>(bind: () => Result): Promise<Result> {
    for (;;) {
      try {
        return bind();
      } catch (error) {
        if (!(error instanceof Opening)) throw error;
        await error.done;
      }
    }
  }
}
