/** Keeps linked views up to date: each shows the flights that pass the filters of all the others. */
export class Crossfilter {
  #shownSql = new Map();
  #isStale = false;
  #isOutdated = false;
  #updating;

  constructor(db, views, onUpdated) {
    this.db = db;
    this.views = views;
    this.onUpdated = onUpdated;
  }

  /** Changes that come during an update are gathered into one more. */
  update() {
    this.#isStale = true;
    return (this.#updating ??= this.#catchUp().finally(() => (this.#updating = undefined)));
  }

  /** For when the data may have changed. */
  refresh() {
    this.#isOutdated = true;
    return this.update();
  }

  async #catchUp() {
    while (this.#isStale) {
      if (this.#isOutdated) this.#shownSql.clear();
      this.#isStale = this.#isOutdated = false;
      const start = performance.now();
      const changed = this.views
        .map((view) => [view, this.#sqlOf(view)])
        .filter(([view, sql]) => sql !== this.#shownSql.get(view));
      const results = await Promise.all(changed.map(([, sql]) => this.db.query(sql)));
      changed.forEach(([view, sql], at) => {
        view.show(results[at].arrays());
        this.#shownSql.set(view, sql);
      });
      this.onUpdated(changed.length, performance.now() - start);
    }
  }

  #sqlOf(view) {
    const filters = this.views.flatMap((other) => (other !== view && other.filter) || []);
    return view.query(filters.length > 0 ? `WHERE ${filters.join(' AND ')}` : '');
  }
}
