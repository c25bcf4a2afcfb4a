// The plan of a module: every decision that the back end makes, as plain data. It says what lies
// where in memory, which optimisations the module has, and for the layouts made of code, what each
// state does. The emitters in src/wasm translate a plan, and `wasmlex explain --stage plan` prints it.

import type { Diagnostic } from '../grammar/diagnostic.js';
import type { Layout } from './layout-names.js';
import { type ActionsPlan, planActions } from './actions.js';
import type { Automaton } from './automaton.js';
import { planBlocks } from './code/attempts.js';
import type { Block } from './code/blocks.js';
import { planCounters } from './counters.js';
import { type DelimitersPlan, planCells, planDelimiters } from './delimiters.js';
import { type ExtensionPlan, planExtension } from './extension.js';
import { type GeneralRunPlan, planGeneralRun } from './general-run.js';
import { type IndentationPlan, planIndentation } from './indentation.js';
import { type LanesPlan, planLanes } from './lanes/lanes.js';
import { type MemoryMap, MemoryPlanner } from './memory.js';
import { MAX_TOKENS, planScanner, type ScannerPlan } from './scanner.js';
import { planSearches, type SearchesPlan } from './searches.js';
import { planSplits, type SplitsPlan } from './splits/splits.js';
import { planStandIns, type StandInsPlan } from './stand-ins.js';
import { planStopMap, type StopMapPlan } from './stop-map.js';

/** A part that is optional is absent from a module that has no use for it. */
export interface Plan {
  /** The layout that the module has. */
  readonly layout: Layout;
  /** If `lanes` was asked for and the module has `code`, the reason. */
  readonly whyNoLanes?: string;
  readonly memory: MemoryMap;
  readonly scanner: ScannerPlan;
  readonly actions: ActionsPlan;
  readonly generalRun: GeneralRunPlan;
  readonly searches?: SearchesPlan;
  readonly splits?: SplitsPlan;
  readonly delimiters?: DelimitersPlan;
  readonly extension?: ExtensionPlan;
  /** With `delimiters`, the address of the cells that hold them. */
  readonly cells?: number;
  readonly standIns?: StandInsPlan;
  readonly indentation?: IndentationPlan;
  readonly stopMap?: StopMapPlan;
  readonly lanes?: LanesPlan;
  /** The fast path of every layout but `table`, which is one loop. It begins with the first block. */
  readonly blocks?: readonly Block[];
  /** The address of the counters, in a module that is built for measuring. */
  readonly counters?: number;
}

export interface PlanOptions {
  readonly layout: Layout;
  /** Whether the module counts what the general run takes. */
  readonly counts?: boolean;
}

/** The bytes kept for the manifest's JSON, apart from its lists. */
const MANIFEST_NUMBERS = 512;

export function planModule(automaton: Automaton, { layout, counts }: PlanOptions): Plan {
  const { grammar } = automaton;
  const { types, modes } = grammar;
  const lists = new TextEncoder().encode(JSON.stringify([types, modes, [...modes.keys()]]));
  const memory = new MemoryPlanner(lists.length + MANIFEST_NUMBERS);
  const isDirect = layout === 'code' || layout === 'lanes';

  const actions = planActions(automaton, isDirect);
  const generalRun = planGeneralRun(automaton, actions, memory);
  const delimiters = planDelimiters(automaton, memory);
  const splits = planSplits(automaton, actions, memory);
  const searches = planSearches(automaton, delimiters, memory);
  const scanner = planScanner(grammar, layout !== 'table' && !counts, memory);
  const extension = planExtension(grammar, MAX_TOKENS, memory);
  const cells = delimiters && planCells(memory);
  const standIns = planStandIns(automaton, memory);
  const indentation = grammar.indentation && planIndentation(grammar, memory);
  const stopMap = isDirect ? planStopMap(automaton, memory) : undefined;
  const { lanes, whyNoLanes } = layout === 'lanes' ? planLanes(automaton, memory) : {};
  const counters = counts ? planCounters(grammar, actions, memory) : undefined;
  const style = {
    isDirect,
    mapped: stopMap?.bytes,
    searches,
    splits,
    pauses: lanes !== undefined,
  };
  return {
    layout: whyNoLanes ? 'code' : layout,
    whyNoLanes,
    memory: memory.finish(),
    scanner,
    actions,
    generalRun,
    searches,
    splits,
    delimiters,
    extension,
    cells,
    standIns,
    indentation,
    stopMap,
    lanes,
    blocks: layout === 'table' ? undefined : planBlocks(automaton, style),
    counters,
  };
}

export function warningsOf({ whyNoLanes }: Plan): Diagnostic[] {
  if (!whyNoLanes) return [];
  return [
    {
      severity: 'warning',
      code: 'lanes-unused',
      message: `The layout "lanes" gains nothing for this spec, so the module has the layout "code": ${whyNoLanes}.`,
      hint: 'Ask for the layout "code", which is the default.',
    },
  ];
}
