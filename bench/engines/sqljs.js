import initSqlJs from 'sql.js';

export async function openSqlJs() {
  const db = new (await initSqlJs()).Database();
  return {
    run: (sql) => db.exec(sql),
    arrays: ([result]) => result.values,
    createFunction: (name, _options, callback) => db.create_function(name, callback),
    close: () => db.close(),
  };
}
