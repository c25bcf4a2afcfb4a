// Translates the blocks that were planned for `code`, `switch` or `lanes` (see plan/code/blocks.ts)
// into one function. Each step and each test has its translation here, and nothing is decided.

import { FIRST_LEAD, FIRST_NON_ASCII } from '../../automata/bytes.js';
import { NO_RULE } from '../../automata/dfa.js';
import { ERROR_ACTION } from '../../grammar/action.js';
import { type CodeSet, contains, subtract } from '../../pattern/code-set.js';
import {
  type Block,
  type Skip,
  type Step,
  type Subject,
  targetsOf,
  type Test,
} from '../../plan/code/blocks.js';
import { flow, type FlowBlock } from '../dsl/flow.js';
import {
  type Callable,
  define,
  give,
  type Int,
  local,
  repeatWhile,
  type Statement,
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
import { conditionOf } from '../scanner/actions.js';
import { symbolOf, widthByContinuations, widthOf } from '../scanner/decoder.js';
import type { FastPath } from '../scanner/driver.js';
import type { Parts } from '../scanner/parts.js';
import { skip } from '../scanner/skip.js';
import { fastPath, type Locals } from './fast-path.js';
import { prepareStopMaps, skipByMap } from './stop-maps.js';

export function codeLayout(parts: Parts): FastPath {
  const code = define(parts.plan.layout, 'none', (stop) =>
    fastPath(parts, stop, (locals) => new Translator(parts, locals).translate()),
  );
  return (stop) => [prepareStopMaps(parts), code(stop)];
}

/** The same for the layout `lanes`, where it returns the number of matches that it took. */
export function pausingCode(parts: Parts): Callable<'i32'> {
  return define('code', 'i32', (stop) => {
    const matches = local();
    const scan = (locals: Locals): Statement => new Translator(parts, locals, matches).translate();
    return [fastPath(parts, stop, scan), give(matches)];
  });
}

class Translator {
  private readonly byte = local();
  private readonly character = local();
  private readonly state = local();
  /** The last accepted position, and its rule. A position of 0 is too far to back up to. */
  private readonly accepted = local();
  private readonly acceptedRule = local();

  constructor(
    private readonly parts: Parts,
    private readonly locals: Locals,
    private readonly matches = local(),
  ) {}

  translate(): Statement {
    return flow(this.parts.plan.blocks!.map((block) => this.block(block)));
  }

  private block(block: Block): FlowBlock {
    const { steps, branches, table } = block;
    return {
      body: steps?.map((step) => this.step(step)),
      conditions: branches?.map(({ test }) => this.test(test)),
      index: table && this.subject(table.subject).value,
      targets: targetsOf(block),
    };
  }

  private step(step: Step): Statement {
    const { parts, locals, byte } = this;
    const { actions } = parts;
    const { address } = locals;
    switch (step.type) {
      case 'load':
        return byte.set(loadByte(address, step.offset));
      case 'load previous':
        return this.loadPrevious(step.findsLead);
      case 'decode':
        return this.character.set(parts.decoder.at(address));
      case 'advance':
        if (step.over === 'decoded') return increase(address, widthOf(this.character));
        return increase(address, step.over === 'byte' ? 1 : widthByContinuations(address));
      case 'skip':
        return this.skip(step);
      case 'note accepted':
        return [this.accepted.set(sub(address, step.distance)), this.acceptedRule.set(step.rule)];
      case 'forget accepted':
        return this.accepted.set(0);
      case 'back up':
        if (typeof step.to === 'number') return decrease(address, step.to);
        return address.set(step.to === 'accepted' ? this.accepted : locals.position);
      case 'act': {
        const action =
          step.rule === NO_RULE ? actions.fieldsOf(ERROR_ACTION) : actions.fieldsOfRule(step.rule);
        return actions.perform(action, locals, address, locals.leave);
      }
      case 'act by byte': {
        const all = step.rules.map((it) => (it === NO_RULE ? undefined : actions.fieldsOfRule(it)));
        return actions.perform(actions.choose(all, byte), locals, address, locals.leave);
      }
      case 'depend on mode':
        return actions.dependOnMode(locals.context);
      case 'set state':
        return this.state.set(step.number);
      case 'count match':
        return increase(this.matches);
    }
  }

  private test(test: Test): Int {
    const { plan, registers, tables } = this.parts;
    const { address, stop } = this.locals;
    switch (test.type) {
      case 'among':
        return this.among(test.subject, test.values);
      case 'near stop':
        return ge(test.margin > 0 ? add(address, test.margin) : address, stop);
      case 'far from accepted':
        return gt(sub(address, this.accepted), test.distance);
      case 'at origin':
        return eq(address, registers.origin);
      case 'at goal':
        return ge(address, cell(plan.lanes!.registers.goal));
      case 'no short token': {
        const group = tables.lookup(test.first)(this.byte);
        const next = this.subject('next byte').value;
        return not(test.second ? and(group, tables.lookup(test.second)(next)) : group);
      }
    }
  }

  /** The value of a subject, which is below `count`. */
  private subject(subject: Subject): { value: Int; count: number } {
    const { grammar, dfa, conditions } = this.parts;
    const { address, position, context } = this.locals;
    return {
      byte: { value: this.byte, count: 256 },
      'next byte': { value: loadByte(address, 1), count: 256 },
      'first byte': { value: loadByte(position), count: 256 },
      class: { value: symbolOf(this.character), count: dfa.alphabet.size },
      condition: { value: conditionOf(context), count: conditions.count },
      state: { value: this.state, count: dfa.states.length },
      'accepted rule': { value: this.acceptedRule, count: grammar.rules.length },
    }[subject];
  }

  /** One range, or all but one, takes a comparison. Any other set takes a table. */
  private among(subject: Subject, values: CodeSet): Int {
    const { value, count } = this.subject(subject);
    if (values.length === 1) return within(value, ...values[0]);
    const others = subtract([[0, count - 1]], values);
    if (others.length === 1) return not(within(value, ...others[0]));
    const isMember = Array.from({ length: count }, (_, it) => Number(contains(values, it)));
    return this.parts.tables.lookup(isMember)(value);
  }

  private skip({ bytes, offset: first, singleSteps, map }: Skip): Statement {
    const { parts, byte } = this;
    const { address } = this.locals;
    const load = (offset = 0): Statement => byte.set(loadByte(address, offset));
    if (map !== undefined) return [skipByMap(parts, map, address), load()];
    // The address moves once, so that no load waits for the step before it.
    const from = (offset: number): Statement =>
      offset === first + singleSteps
        ? [skip(bytes, address, offset, parts.tables), load()]
        : [
            load(offset),
            when(
              this.among('byte', bytes),
              from(offset + 1),
              offset > 0 && increase(address, offset),
            ),
          ];
    return from(first);
  }

  private loadPrevious(findsLead: boolean): Statement {
    const at = local();
    const isContinuation = within(loadByte(at), FIRST_NON_ASCII, FIRST_LEAD - 1);
    return [
      at.set(sub(this.locals.address, 1)),
      findsLead && repeatWhile(isContinuation, decrease(at)),
      this.byte.set(loadByte(at)),
    ];
  }
}
