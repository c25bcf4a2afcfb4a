// The examples whose re2c source is a port (see port.ts), and not generated from their rules alone.

import html from '../../../examples/html.js';
import javascript from '../../../examples/javascript.js';
import python from '../../../examples/python.js';
import type { Grammar } from '../../../src/grammar/grammar.js';
import type { Spec } from '../../../src/grammar/spec.js';
import { htmlPort } from './html.js';
import { javascriptPort } from './javascript.js';
import { pythonPort } from './python.js';

export const PORTS = new Map<Spec, (grammar: Grammar) => string>([
  [html, htmlPort],
  [javascript, javascriptPort],
  [python, pythonPort],
]);
