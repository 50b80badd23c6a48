import type { Range } from '../core/types.js';

/** Estimates for the optimiser. They cover rows that a snapshot may not see, so they never decide an answer. */
export interface ColumnStatistics {
  /** For types held as integers, once there is a value. */
  readonly range: Range | undefined;
  readonly distinct: number;
  readonly nullFraction: number;
}

export interface TableStatistics {
  readonly rowCount: number;
  statistics(column: number): ColumnStatistics;
}
