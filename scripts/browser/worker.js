import './arrow.js';

export * from '../../ts/worker/index.js';
