// Prints the plan of a module, for `wasmlex explain --stage plan`. It begins with what most often
// makes a spec slow: the attempts that the layout leaves to the general run.

import { acceptOf, NO_RULE, reachable } from '../automata/dfa.js';
import type { EndRule } from '../grammar/grammar.js';
import type { CodeSet } from '../pattern/code-set.js';
import type { Automaton } from '../plan/automaton.js';
import { type Reason, REASONS, type Skip, type Step } from '../plan/code/blocks.js';
import type { LanesPlan } from '../plan/lanes/lanes.js';
import type { Plan } from '../plan/plan.js';
import { classLabel } from '../text/class-label.js';
import { alignColumns } from '../text/columns.js';
import { abridge, printable, quote, toJson } from '../text/printable.js';
import { type Ending, type StateSummary, summariseStates, textsLeadingTo } from './plan-summary.js';

/** These reasons have nothing to do with a rule or a state. */
const UNIVERSAL: readonly Reason[] = ['stop', 'origin', 'zero byte', 'multibyte error', 'goal'];

const MOST_LISTED = 8;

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
    section('Left to the general run, which is several times slower', [
      ...leftToGeneralRun(automaton, plan, states),
      ...leftByDeclarations(automaton, plan),
    ]),
    section('Optimisations', optimisations(automaton, plan, states)),
    ...(blocks ? [section('States', stateRows(automaton, states))] : []),
    section('Registers', registerRows(plan)),
    section('Memory', regionRows(plan)),
  ].join('\n');
}

function section(title: string, rows: readonly string[][]): string {
  return `${title}\n${alignColumns(rows).replace(/^(?=.)/gm, '  ')}`;
}

function leftToGeneralRun(
  automaton: Automaton,
  plan: Plan,
  states: readonly StateSummary[],
): string[][] {
  const { dfa } = automaton;
  const heading = ['an attempt at', 'if', 'in state'];
  if (!plan.blocks) {
    const when = 'it backs up, finds no match, runs a probe, or has a closer or a cut';
    return [heading.slice(0, 2), ['any rule', when], ['any rule', REASONS.stop]];
  }
  const causes = new Map<string, { rules: string; reason: Reason; places: string[] }>();
  for (const summary of states) {
    for (const { reason, rule } of summary.leaves.filter((it) => !UNIVERSAL.includes(it.reason))) {
      const { state } = summary;
      const ahead =
        state === undefined
          ? []
          : reachable(dfa.states, [state]).map((id) => acceptOf(dfa.states[id]));
      const isFallback = reason === 'action' && rule === undefined;
      const names = namesOf(automaton, rule === undefined ? ahead : [rule]);
      const rules = isFallback ? 'a fallback' : names || 'any rule';
      const key = `${rules} ${reason}`;
      if (!causes.has(key)) causes.set(key, { rules, reason, places: [] });
      causes.get(key)!.places.push(placeOf(summary));
    }
  }
  const rows = Array.from(causes.values(), ({ rules, reason, places }) => [
    rules,
    REASONS[reason],
    listOf(places),
  ]);
  const universal = UNIVERSAL.filter(
    (reason) => reason !== 'goal' && plan.blocks!.some((it) => it.leaves === reason),
  );
  return [heading, ...rows, ...universal.map((reason) => ['any rule', REASONS[reason]])];
}

/** What `split`, `remember` and `pushAfter` leave to the general run, in any layout. */
function leftByDeclarations(automaton: Automaton, { splits, delimiters }: Plan): string[][] {
  const rows = (splits?.splits ?? []).flatMap(({ rules, whyNoBlocks }) =>
    whyNoBlocks ? [[namesOf(automaton, rules), `its split has no code, as ${whyNoBlocks}`]] : [],
  );
  return delimiters ? [...rows, ['any rule', 'a level has a delimiter, or a push waits']] : rows;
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

function stateRows(automaton: Automaton, states: readonly StateSummary[]): string[][] {
  const texts = textsLeadingTo(automaton);
  const rows = states.map((summary) => {
    const { state, loop, tests, hasTable, probes, next, ends, leaves } = summary;
    const branches = [
      tests > 0 && `${tests} ${tests > 1 ? 'tests' : 'test'}`,
      hasTable && 'br_table',
      probes && 'probe',
    ];
    const mayLeave = leaves.some(({ reason }) => !UNIVERSAL.includes(reason));
    return [
      placeOf(summary),
      state === undefined ? '' : quote(abridge(texts.get(state) ?? '')),
      loop ? describeLoop(loop) : '',
      branches.filter(Boolean).join(', '),
      listOf(next.map(String)),
      listOf([
        ...(mayLeave ? ['the general run'] : []),
        ...ends.map((it) => describeEnding(automaton, it)),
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
    isAddress ? 'slides' : '',
    holds,
  ]);
  return [['address', 'register', 'lives for one', '', 'holds'], ...rows];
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

function placeOf({ state, family }: StateSummary): string {
  return state === undefined ? `start ${family}` : String(state);
}

function describeLoop({ bytes, first }: Skip): string {
  if (first?.by === 'stop map') return 'by the stop map';
  if (first?.by === 'pair') return `to ${quote(String.fromCharCode(...first.pair))}`;
  return bytesOf(bytes) + (first?.by === 'word' ? ', 8 at first' : '');
}

function describeEnding(automaton: Automaton, { step, backUp }: Ending): string {
  const { grammar } = automaton;
  if (step.type === 'finish in table') return 'the table';
  if (step.type === 'act on fallback')
    return `the fallback ${printable(grammar.fallbacks[step.fallback].origin.name)}`;
  if (step.type === 'act by byte') return 'a token of one byte';
  const name = namesOf(automaton, rulesOf(step)) || 'error';
  const isClosed = grammar.rules[rulesOf(step)[0]]?.action.until !== undefined;
  if (step.type === 'split') return `${name} (split)`;
  if (isClosed) return `${name} (through its closer)`;
  if (backUp === 'accepted') return `${name} (back at the last accepted position)`;
  return typeof backUp === 'number' ? `${name} (${backUp} back)` : name;
}

function rulesOf(step: Step): readonly number[] {
  if (step.type === 'act' || step.type === 'split') return [step.rule];
  return step.type === 'act by byte' ? step.rules : [];
}

function namesOf({ grammar }: Automaton, rules: readonly number[]): string {
  const sorted = rules.filter((rule) => rule !== NO_RULE).sort((a, b) => a - b);
  return listOf(sorted.map((rule) => nameOfRule(grammar.rules[rule])));
}

/** Names that are not plain words, such as `,`, are quoted. */
export function nameOfRule({ origin }: EndRule): string {
  return /^\w+$/.test(origin.name) ? origin.name : quote(abridge(origin.name));
}

function listOf(items: readonly string[]): string {
  const distinct = [...new Set(items)];
  const rest = distinct.length - MOST_LISTED;
  return rest > 1
    ? `${distinct.slice(0, MOST_LISTED).join(', ')} and ${rest} more`
    : distinct.join(', ');
}

function bytesOf(set: CodeSet): string {
  return classLabel(set, 'bytes');
}
