import type { TableStatistics } from './statistics.js';

export type TableData = TableStatistics;
