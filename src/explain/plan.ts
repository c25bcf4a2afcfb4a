// Prints the plan of a module, for `wasmlex explain --stage plan`.

import { NO_RULE } from '../automata/dfa.js';
import type { CodeSet } from '../pattern/code-set.js';
import type { Automaton } from '../plan/automaton.js';
import type { Skip, Step } from '../plan/code/blocks.js';
import type { LanesPlan } from '../plan/lanes/lanes.js';
import type { Plan } from '../plan/plan.js';
import { classLabel } from '../text/class-label.js';
import { alignColumns } from '../text/columns.js';
import { abridge, printable, quote, toJson } from '../text/printable.js';
import { describeLeftAttempts, UNIVERSAL } from './left-attempts.js';
import { listOf, nameOfRule, namesOf, placeOf } from './plan-names.js';
import {
  conditionsLeadingTo,
  type Ending,
  type StateSummary,
  summariseStates,
  textsLeadingTo,
} from './plan-summary.js';

export function planAsJson(plan: Plan): string {
  const states = plan.blocks && summariseStates(plan.blocks);
  const members = Object.entries({ stage: 'plan', ...plan, states })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `\n  "${name}":${toJson(value)}`);
  return `{${members.join(',')}\n}\n`;
}

export function planAsText(automaton: Automaton, plan: Plan): string {
  const { blocks, layout, whyNoLanes } = plan;
  const states = summariseStates(blocks ?? []);
  const size = `${automaton.dfa.states.length} states${blocks ? `, ${blocks.length} blocks of code` : ''}`;
  return [
    `Plan for the layout ${layout}: ${size}\n${whyNoLanes ? `Lanes are not used: ${whyNoLanes}.\n` : ''}`,
    section(
      'Left to the general run, which is several times slower',
      describeLeftAttempts(automaton, plan, states),
    ),
    section('Optimisations', alignColumns(optimisations(automaton, plan, states))),
    ...(blocks
      ? [section('States', alignColumns(stateRows(automaton, plan, states)) + legend(automaton))]
      : []),
    section('Registers', alignColumns(registerRows(plan))),
    section('Memory', alignColumns(regionRows(plan))),
  ].join('\n');
}

function section(title: string, text: string): string {
  return `${title}\n${text.replace(/^(?=.)/gm, '  ')}`;
}

function legend({ view }: Automaton): string {
  const bytes =
    view.standIns.length > 0
      ? 'In a loop, \\x80-\\xBF are continuation bytes, and \\xF5-\\xFF stand for classes of multibyte characters.\n'
      : '';
  return `\nStates with the same text differ in the mode, the previous token or an assertion.\n${bytes}`;
}

function optimisations(
  automaton: Automaton,
  plan: Plan,
  states: readonly StateSummary[],
): string[][] {
  const { families, view, conditions } = automaton;
  const { keywords } = plan.actions;
  const shortcuts = (plan.blocks ?? []).flatMap(({ family, steps = [] }) =>
    family === undefined ? [] : steps.flatMap(rulesOf),
  );
  const inTable = states.filter(({ ends }) =>
    ends.some(({ step }) => step.type === 'finish in table'),
  );
  return [
    [
      'keyword hash',
      keywords
        ? `${keywords.count} keywords, among the matches of ${namesOf(automaton, keywords.hosts)}`
        : 'none',
    ],
    [
      'shortcuts',
      shortcuts.length > 0 ? `take one byte of ${namesOf(automaton, shortcuts)}` : 'none',
    ],
    ['stop map', plan.stopMap ? `finds the end of ${bytesOf(plan.stopMap.bytes)}` : 'none'],
    [
      'families',
      `${families.all.length}, for ${conditions.count} ${conditions.count > 1 ? 'conditions' : 'condition'}`,
    ],
    [
      'stand-ins',
      plan.standIns ? `for ${view.standIns.length} classes of multibyte characters` : 'not needed',
    ],
    ['memo', plan.generalRun.memo ? 'keeps the general run linear' : 'not needed'],
    ...(plan.lanes ? [['lanes', describeLanes(plan.lanes)]] : []),
    ...(inTable.length > 0
      ? [['table', `goes on after state ${listOf(inTable.map(placeOf))}, where the code ends`]]
      : []),
  ];
}

function describeLanes({ moves, pairs, outcomes }: LanesPlan): string {
  const step = pairs ? 'two bytes' : 'one byte';
  const taking = outcomes ? 'each token is then visited for its mode' : 'tokens are taken in bulk';
  return `${moves.rows.length} states, ${step} a step; ${taking}`;
}

function stateRows(automaton: Automaton, plan: Plan, states: readonly StateSummary[]): string[][] {
  const conditionsIn = conditionsLeadingTo(automaton);
  const texts = textsLeadingTo(automaton);
  const rows = states.map((summary) => {
    const { state, loop, tests, hasTable, probes, next, ends, leaves } = summary;
    const branches = [
      tests > 0 && `${tests} ${tests > 1 ? 'tests' : 'test'}`,
      hasTable && 'br_table',
      probes && 'probe',
    ];
    const conditions = conditionsIn(summary);
    const modes = conditions.map((it) =>
      printable(automaton.grammar.modes[it >> automaton.conditions.modeShift]),
    );
    const mayLeave = leaves.some(({ reason }) => !UNIVERSAL.includes(reason));
    return [
      placeOf(summary),
      state === undefined ? `in ${listOf(modes)}` : quote(abridge(texts.get(state) ?? '')),
      loop ? describeLoop(loop) : '',
      branches.filter(Boolean).join(', '),
      listOf(next.map(String)),
      listOf([
        ...(mayLeave ? ['the general run'] : []),
        ...ends.flatMap((it) =>
          isUnmatched(it)
            ? describeUnmatched(automaton, plan, conditions)
            : describeEnding(automaton, it),
        ),
      ]),
    ];
  });
  return [['state', 'after', 'skips', 'branches by', 'to', 'or ends in'], ...rows];
}

function registerRows({ memory }: Plan): string[][] {
  const rows = memory.registers.map(({ address, owner, name, lifetime, isAddress, holds }) => [
    String(address),
    `${owner}: ${name}`,
    lifetime,
    isAddress ? 'yes' : '',
    holds,
  ]);
  return [['address', 'register', 'lives for one', 'slides', 'holds'], ...rows];
}

function regionRows({ memory }: Plan): string[][] {
  const rows = memory.regions.map(({ address, size, owner, name, lifetime, holds }) => [
    String(address),
    String(size),
    `${owner}: ${name}`,
    lifetime,
    holds,
  ]);
  const rest = [
    String(memory.tables),
    '',
    'the rest',
    'instance',
    'the constant tables, and then the window and the memo',
  ];
  return [['address', 'bytes', 'region', 'lives for one', 'holds'], ...rows, rest];
}

function describeLoop({ bytes, first }: Skip): string {
  if (first?.by === 'stop map') return 'by the stop map';
  if (first?.by === 'pair') {
    const { pair } = first;
    const [one, other] = [pair.first, pair.second].map((byte) => String.fromCharCode(byte));
    if (pair.distance === 1) return `to ${quote(one + other)}`;
    return `to ${quote(one)} with ${quote(other)} ${pair.distance} bytes on`;
  }
  return bytesOf(bytes) + (first?.by === 'word' ? ', first as a word of 8 bytes' : '');
}

function isUnmatched({ step }: Ending): boolean {
  return step.type === 'act on fallback' || (step.type === 'act' && step.rule === NO_RULE);
}

/** All states share the blocks for an attempt with no match, which then go by the condition. */
function describeUnmatched(
  { grammar }: Automaton,
  { searches }: Plan,
  conditions: readonly number[],
): string[] {
  return conditions.map((condition) => {
    const search = searches?.fallbacks[condition];
    return search ? `the fallback ${nameOfRule(grammar.fallbacks[search.fallback])}` : 'error';
  });
}

function describeEnding(automaton: Automaton, { step, backUp }: Ending): string {
  const { grammar } = automaton;
  if (step.type === 'finish in table') return 'the table';
  if (step.type === 'act by byte') return 'a token of one byte';
  const name = namesOf(automaton, rulesOf(step));
  const isClosed = grammar.rules[rulesOf(step)[0]]?.action.until !== undefined;
  if (step.type === 'split') return `${name} (split)`;
  if (isClosed) return `${name} (through its closer)`;
  if (backUp === 'accepted') return `${name} (backing up)`;
  return typeof backUp === 'number' ? `${name} (${backUp} back)` : name;
}

function rulesOf(step: Step): readonly number[] {
  if (step.type === 'act' || step.type === 'split') return [step.rule];
  return step.type === 'act by byte' ? step.rules : [];
}

function bytesOf(set: CodeSet): string {
  return classLabel(set, 'bytes');
}
