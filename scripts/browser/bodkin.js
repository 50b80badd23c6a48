import './arrow.js';

export * from '../../ts/api/index.js';
