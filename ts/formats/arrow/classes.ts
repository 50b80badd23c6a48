// The parts of apache-arrow that results are made of. Its main module cannot be pruned, and weighs three times as much.
export {
  Binary,
  Bool,
  DateDay,
  Decimal,
  Float64,
  Int64,
  IntervalMonthDayNano,
  List,
  Null,
  Struct,
  TimeNanosecond,
  Timestamp,
  Utf8,
} from 'apache-arrow/type';
export { Data } from 'apache-arrow/data';
export { Field, Schema } from 'apache-arrow/schema';
export { Table } from 'apache-arrow/table';
export { RecordBatch } from 'apache-arrow/recordbatch';
