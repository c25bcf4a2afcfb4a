// A scan, step by step: the states after each character, the last match, and each backing up.

import type { Run } from '../analysis/interpret/attempt.js';
import { showCodes } from '../analysis/interpret/examples.js';
import type { Match } from '../analysis/interpret/scan.js';
import type { Input } from '../analysis/interpret/tokens.js';
import { ERROR_ACTION } from '../grammar/action.js';
import { conditionsOf } from '../grammar/conditions.js';
import { MAX_DELIMITER_BYTES, MAX_WAITING_PUSHES } from '../grammar/delimiters.js';
import { type Grammar, START_OF_INPUT } from '../grammar/grammar.js';
import { alignColumns } from '../text/columns.js';
import { actionLabel, showSet } from './diagram.js';
import { printable, quote } from '../text/printable.js';
import type { Stage } from './stages.js';

export interface Tracing {
  readonly grammar: Grammar;
  readonly stage: Stage;
  readonly input: Input;
}

export function traceMatch(tracing: Tracing, match: Match): string {
  const { mode, previous, from, run, action, start, end, width, piece } = match;
  const { grammar } = tracing;
  const label = printable(actionLabel(grammar, action));
  if (width !== undefined) return `At ${from}, the indentation is ${width}: ${label}\n`;
  if (piece) return `  then: ${label} ${show(tracing, start, end)}\n`;
  const asksPrevious = conditionsOf(grammar).modeShift > 0 && previous !== START_OF_INPUT;
  const after = asksPrevious ? `, after ${quote(grammar.types[previous])}` : '';
  const heading = `At ${from}${run ? '' : ', the end'}, in mode ${quote(grammar.modes[mode])}${after}:\n`;
  const stopped = run?.stops.at(-1)?.at ?? end;
  const kept = piece === undefined ? end : run!.best!.end;
  const backup = stopped > kept ? `back up from ${stopped} to ${kept}; ` : '';
  const result = `${outcomeOf(tracing, match)}: ${label} ${show(tracing, start, end)}`;
  return `${heading}${run ? traceStops(tracing, run) : ''}  ${backup}${result}\n`;
}

function outcomeOf({ grammar, input }: Tracing, match: Match): string {
  const { run, rule, action, closing, delimiter, refusal, piece, end } = match;
  if (refusal === 'long delimiter') return `the group is longer than ${MAX_DELIMITER_BYTES} bytes`;
  if (refusal === 'many waiting') return `${MAX_WAITING_PUSHES} pushes are waiting already`;
  if (closing) return closing.isFound ? `the closer ends at ${end}; match` : 'no closer follows';
  if (piece !== undefined) return 'match, in pieces';
  if (delimiter) return `the delimiter is ${showCodes(delimiter, input.encoding)}; match`;
  if (grammar.rules[rule ?? -1]?.action.recall !== undefined) return 'the delimiter follows; match';
  if (!run || run.best) return 'match';
  return action === ERROR_ACTION ? 'no match' : 'no match, so the fallback';
}

/** One run from the start of the input, to see whether all of it is in a language. */
export function traceMembership(tracing: Tracing, run: Run): string {
  const { length } = tracing.input.codes;
  const end = run.best?.end;
  const stopped = run.stops.at(-1)!.at;
  const backup = end !== undefined && stopped > end ? `back up from ${stopped} to ${end}; ` : '';
  const prefix =
    end === undefined
      ? 'no prefix matches'
      : `${backup}the longest match is ${show(tracing, 0, end)}`;
  const verdict = end === length ? 'accepted' : `rejected: ${prefix}`;
  return `${traceStops(tracing, run)}  ${show(tracing, 0, length)} is ${verdict}\n`;
}

function traceStops(tracing: Tracing, { stops }: Run): string {
  const { grammar, stage, input } = tracing;
  const rows = stops.map(({ at, states, best }, index) => [
    `  ${at}`,
    index === 0 ? '' : show(tracing, at - 1, at),
    stage === 'nfa' ? showSet(states) : states.join(' → ') || 'dead',
    best
      ? `${printable(actionLabel(grammar, grammar.rules[best.rule].action))} to ${best.end}`
      : '',
  ]);
  const { at } = stops.at(-1)!;
  if (at < input.codes.length) {
    rows.push([`  ${at + 1}`, show(tracing, at, at + 1), stage === 'nfa' ? showSet([]) : 'dead']);
  }
  const heading = ['  at', 'read', stage === 'nfa' ? 'NFA states' : 'state', 'last match'];
  return alignColumns([heading, ...rows]);
}

function show({ input }: Tracing, start: number, end: number): string {
  return showCodes(input.codes.slice(start, end), input.encoding);
}
