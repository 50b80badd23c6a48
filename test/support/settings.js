import { openTuned } from '../../build/api/database.js';
import { SimulatedDisk } from './simulated-disk.js';

const TINY = { vectorSize: 64, rowGroupSize: 128 };

/** Ways to set the engine up that must not change an answer. The tiny sizes give small tables many boundaries. */
export const SETTINGS = {
  default: { threads: 1, tuning: {} },
  unoptimised: { threads: 1, tuning: { optimize: false } },
  tiny: { threads: 1, tuning: TINY },
  threads: { threads: 2, tuning: { ...TINY, parallelRows: 0 } },
  file: { threads: 1, tuning: { ...TINY, loggedRows: 500, checkpointBytes: 2 ** 16 }, isOnDisk: true },
};

/** A database under one of SETTINGS, which also checks each plan after each optimiser rule. */
export function openWith(setting, disk = SETTINGS[setting].isOnDisk ? new SimulatedDisk() : undefined) {
  const { threads, tuning } = SETTINGS[setting];
  return openTuned({ threads }, { verifyPlans: true, ...tuning }, disk && 'test.bodkin', disk?.host);
}
