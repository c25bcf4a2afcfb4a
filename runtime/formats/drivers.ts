import { Instance } from '../engine/instance.js';
import { Format1Instance } from './format1.js';
import { Format2Instance } from './format2.js';

/** The class that drives a module, for each version of the format from 1. */
export const DRIVERS = [Format1Instance, Format2Instance, Instance];
