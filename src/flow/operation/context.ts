import type { Clock } from '../../core/clock.js';
import type { Inputs } from '../../inputs/inputs.js';
import type { Machine } from '../../machine/machine.js';
import type { Basics } from '../../machine/settings.js';
import type { Host } from '../host.js';
import type { Operation } from './operation.js';

/** All that planning and execution work with. */
export interface Context extends Basics, Host {
  inputs: Inputs;
  clock: Clock;
  machine: Machine;
  operation: Operation;
}
