// Translates the blocks that were planned for `code`, `switch` or `lanes` (see plan/code/blocks.ts)
// into one function. Each step and each test has its translation here, and nothing is decided.

import { KEEP_SKIPPED } from '../../../runtime/contract/abi.js';
import { FIRST_LEAD, FIRST_NON_ASCII } from '../../automata/bytes.js';
import { NO_RULE } from '../../automata/dfa.js';
import { ERROR_ACTION } from '../../grammar/action.js';
import { type CodeSet, contains, subtract } from '../../pattern/code-set.js';
import {
  type Block,
  type Step,
  type Subject,
  targetsOf,
  type Test,
  type Width,
} from '../../plan/code/blocks.js';
import { splitInCode } from '../../plan/splits/splits.js';
import { type Delimiter, shortDelimiter } from '../closers/short-delimiter.js';
import { flow, type FlowBlock } from '../dsl/flow.js';
import {
  block,
  type Callable,
  define,
  type Int,
  local,
  type Local,
  repeatWhile,
  type Statement,
  type Variable,
  when,
} from '../dsl/language.js';
import {
  add,
  and,
  cell,
  decrease,
  eq,
  ge,
  gt,
  increase,
  loadByte,
  not,
  sub,
  within,
} from '../dsl/operators.js';
import { type ActionFields, conditionOf } from '../scanner/actions.js';
import { symbolOf, widthByContinuations, widthOf } from '../scanner/decoder.js';
import type { FastPath } from '../scanner/driver.js';
import type { Parts } from '../scanner/parts.js';
import { takeSplitMatch } from '../splits/tagger-code.js';
import { fastPath, type Locals } from './fast-path.js';
import { translateSkip } from './skips.js';
import { type Speculation, speculationOf } from './speculation.js';
import { prepareStopMap } from './stop-map.js';
import { finishInTable } from './table.js';

export function codeLayout(parts: Parts): FastPath {
  const code = defineCode(parts, parts.plan.layout);
  return (stop) => [prepareStopMap(parts), code(stop)];
}

/** The layout `lanes` calls this function too, for the tokens that the lanes leave. */
export function defineCode(parts: Parts, name: string): Callable<'none'> {
  return define(name, 'none', (stop) => translate(parts, stop));
}

function translate(parts: Parts, stop: Local): Statement {
  return fastPath(parts, stop, (locals) => {
    const speculation = speculationOf(parts, locals);
    const scan = block((leave) => {
      const translator = new Translator(parts, { ...locals, leave }, speculation);
      return flow(parts.plan.blocks!.map((it) => translator.block(it)));
    });
    if (!speculation) return scan;
    return [speculation.reset, scan, when(speculation.isOpen, speculation.takeBack)];
  });
}

/** The variables of a run. An accepted position of 0 is too far to back up to. */
type Level = Readonly<Record<'address' | 'accepted' | 'acceptedRule', Local>>;

class Translator {
  private readonly byte = local();
  private readonly character = local();
  /** The state variable of `switch`, and the row of a state that is left to the table. */
  private readonly state = local();
  private readonly row = local();
  private readonly delimiter: Delimiter;
  private readonly levels: Level[] = [];
  /** The level of the block that is being translated. */
  private level = 0;

  constructor(
    private readonly parts: Parts,
    private readonly locals: Locals,
    private readonly speculation?: Speculation,
  ) {
    this.delimiter = shortDelimiter(parts.tables);
  }

  private variablesAt(level: number): Level {
    const address = level === 0 ? this.locals.address : local();
    return (this.levels[level] ??= { address, accepted: local(), acceptedRule: local() });
  }

  private get run(): Level {
    return this.variablesAt(this.level);
  }

  /** Where the current run began. */
  private get beginning(): Variable {
    return this.level === 0 ? this.locals.position : this.variablesAt(this.level - 1).address;
  }

  block(block: Block): FlowBlock {
    const { level = 0, steps, branches, table } = block;
    this.level = level;
    return {
      body: steps?.map((step) => this.step(step)),
      conditions: branches?.map(({ test }) => this.test(test)),
      index: table && this.subject(table.subject).value,
      targets: targetsOf(block),
    };
  }

  private step(step: Step): Statement {
    const { parts, locals, byte } = this;
    const { grammar, actions } = parts;
    const { address, accepted, acceptedRule } = this.run;
    const perform = (action: ActionFields): Statement =>
      actions.perform(action, locals, address, locals.leave);
    switch (step.type) {
      case 'load':
        return byte.set(loadByte(address));
      case 'load previous':
        return this.loadPrevious(step.findsLead);
      case 'decode':
        return this.character.set(parts.decoder.at(address));
      case 'advance':
        return increase(address, this.width(step.over));
      case 'skip':
        return [
          translateSkip(parts, step, address, (it) => this.among(it, 256, step.bytes)),
          byte.set(loadByte(address)),
        ];
      case 'note accepted':
        return [accepted.set(sub(address, step.distance)), acceptedRule.set(step.rule)];
      case 'forget accepted':
        return accepted.set(0);
      case 'back up':
        if (typeof step.to === 'number') return decrease(address, step.to);
        return address.set(step.to === 'accepted' ? accepted : locals.position);
      case 'act':
        if (step.rule === NO_RULE) return perform(actions.fieldsOf(ERROR_ACTION));
        return perform(actions.fieldsOfRule(step.rule));
      case 'act by byte': {
        const all = step.rules.map((it) => (it === NO_RULE ? undefined : actions.fieldsOfRule(it)));
        return perform(actions.choose(all, byte));
      }
      case 'act on fallback':
        return perform(actions.fieldsOf(grammar.fallbacks[step.fallback].action));
      case 'split':
        return takeSplitMatch(
          parts,
          splitInCode(parts.plan.splits, step.rule)!,
          locals,
          address,
          locals.leave,
        );
      case 'set row':
        return this.row.set(parts.rows.addressOf(step.state));
      case 'finish in table':
        return finishInTable(parts, locals, this.row);
      case 'begin probe':
        return address.set(this.beginning);
      case 'end probe':
        return this.beginning.set(address);
      case 'speculate':
        return this.speculation!.begin;
      case 'take back':
        return this.speculation!.takeBack;
      case 'note delimiter':
        return this.delimiter.note(step.edge, address);
      case 'skip to delimiter':
        return this.delimiter.skipTo(address, step.ignoresCase);
      case 'depend on mode':
        return actions.dependOnMode(locals.context);
      case 'set state':
        return this.state.set(step.number);
    }
  }

  private width(over: Width): Int {
    return {
      byte: 1,
      character: widthByContinuations(this.run.address),
      decoded: widthOf(this.character),
      delimiter: this.delimiter.length,
    }[over];
  }

  private test(test: Test): Int {
    const { plan, registers, tables } = this.parts;
    const { address, accepted } = this.run;
    switch (test.type) {
      case 'among': {
        const { value, count } = this.subject(test.subject);
        return this.among(value, count, test.values);
      }
      case 'near stop':
        return ge(test.margin > 0 ? add(address, test.margin) : address, this.locals.stop);
      case 'far':
        return gt(
          sub(address, test.from === 'accepted' ? accepted : this.beginning),
          test.distance,
        );
      case 'at origin':
        return eq(address, registers.origin);
      case 'at goal':
        return ge(address, cell(plan.lanes!.registers.goal));
      case 'keeps skipped':
        return registers.has(KEEP_SKIPPED);
      case 'speculating':
        return this.speculation!.isOpen;
      case 'unusual delimiter':
        return this.delimiter.isUnusual;
      case 'no delimiter':
        return this.delimiter.differsAt(address, test.ignoresCase);
      case 'no pair': {
        const group = tables.lookup(test.first)(this.byte);
        const next = this.subject('next byte').value;
        return not(test.second ? and(group, tables.lookup(test.second)(next)) : group);
      }
    }
  }

  /** The value of a subject, which is below `count`. */
  private subject(subject: Subject): { value: Int; count: number } {
    const { grammar, dfa, conditions } = this.parts;
    const { position, context } = this.locals;
    const { address, acceptedRule } = this.run;
    return {
      byte: { value: this.byte, count: 256 },
      'next byte': { value: loadByte(address, 1), count: 256 },
      'first byte': { value: loadByte(position), count: 256 },
      class: { value: symbolOf(this.character), count: dfa.alphabet.size },
      condition: { value: conditionOf(context), count: conditions.count },
      state: { value: this.state, count: dfa.states.length },
      'accepted rule': { value: acceptedRule, count: grammar.rules.length },
    }[subject];
  }

  /** One range, or all but one, takes a comparison. Any other set takes a table. */
  private among(value: Int, count: number, values: CodeSet): Int {
    if (values.length === 1) return within(value, ...values[0]);
    const others = subtract([[0, count - 1]], values);
    if (others.length === 1) return not(within(value, ...others[0]));
    const isMember = Array.from({ length: count }, (_, it) => Number(contains(values, it)));
    return this.parts.tables.lookup(isMember)(value);
  }

  private loadPrevious(findsLead: boolean): Statement {
    const at = local();
    const isContinuation = within(loadByte(at), FIRST_NON_ASCII, FIRST_LEAD - 1);
    return [
      at.set(sub(this.run.address, 1)),
      findsLead && repeatWhile(isContinuation, decrease(at)),
      this.byte.set(loadByte(at)),
    ];
  }
}
