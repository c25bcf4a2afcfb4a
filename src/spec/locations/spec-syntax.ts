// What the text of a TypeScript or JavaScript file shows of the values passed to `defineLexer`,
// without running it. The result is a shape: the value with positions, and with holes where it is
// computed. `{ a: /x/, ...more() }` is a container with the member `a` and then a gap.

import type {
  ArrayExpression,
  CallExpression,
  Node,
  ObjectExpression,
  Program,
} from '@babel/types';
import { literals, startOfInput, type WordOptions } from '../define.js';

export type Shape =
  | { readonly type: 'unknown' }
  | { readonly type: 'constant'; readonly value: unknown }
  | { readonly type: 'regexp'; readonly source: string; readonly start: number }
  | Container;

/** An object or an array. */
export interface Container {
  readonly type: 'container';
  readonly members: Map<string, Member>;
  /** The offsets of the spreads and computed keys whose members the text does not show. */
  readonly gaps: number[];
}

export interface Member {
  readonly start: number;
  readonly shape: Shape;
  /** Whether a gap comes later in the object, and may replace this member. */
  readonly doubtful?: boolean;
}

const UNKNOWN: Shape = { type: 'unknown' };

/** The shape of the argument of each call of `defineLexer` in a file. */
export function definitionsIn(program: Program): Shape[] {
  const reader = new ShapeReader(program.body);
  const nodes: Node[] = [program];
  for (const node of nodes) {
    for (const child of Object.values(node).flat()) if (child?.type) nodes.push(child);
  }
  return nodes
    .filter((node) => node.type === 'CallExpression')
    .filter((call) => reader.calleeOf(call) === 'defineLexer')
    .map((call) => reader.shapeOf(call.arguments[0]));
}

class ShapeReader {
  private readonly constants = new Map<string, Node | null | undefined>();
  private readonly importedAs = new Map<string, string | undefined>();
  private readonly shapes = new Map<Node, Shape>();

  constructor(statements: readonly Node[]) {
    for (const statement of statements) {
      const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
      if (node?.type === 'VariableDeclaration' && node.kind === 'const') {
        for (const { id, init } of node.declarations) {
          if (id.type === 'Identifier') this.constants.set(id.name, init);
        }
      } else if (node?.type === 'ImportDeclaration') {
        for (const it of node.specifiers) {
          if (it.type === 'ImportSpecifier')
            this.importedAs.set(it.local.name, nameOf(it.imported));
        }
      }
    }
  }

  calleeOf({ callee }: CallExpression): string | undefined {
    if (callee.type === 'MemberExpression') return nameOf(callee.property);
    return callee.type === 'Identifier'
      ? (this.importedAs.get(callee.name) ?? callee.name)
      : undefined;
  }

  shapeOf(node: Node | null | undefined): Shape {
    if (!node) return UNKNOWN;
    // The node counts as unknown while it is read, so that `const a = [a]` is no endless loop.
    if (!this.shapes.has(node)) this.shapes.set(node, UNKNOWN).set(node, this.read(node));
    return this.shapes.get(node)!;
  }

  private read(node: Node): Shape {
    switch (node.type) {
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
      case 'TSTypeAssertion':
        return this.shapeOf(node.expression);
      case 'Identifier':
        if (this.importedAs.get(node.name) === 'startOfInput')
          return { type: 'constant', value: startOfInput };
        return this.shapeOf(this.constants.get(node.name));
      case 'StringLiteral':
      case 'NumericLiteral':
      case 'BooleanLiteral':
        return { type: 'constant', value: node.value };
      case 'TemplateLiteral':
        if (node.expressions.length > 0) return UNKNOWN;
        return { type: 'constant', value: node.quasis[0].value.cooked };
      case 'RegExpLiteral':
        return { type: 'regexp', source: node.pattern, start: node.start! + 1 };
      case 'ObjectExpression':
        return this.readObject(node);
      case 'ArrayExpression':
        return this.readArray(node);
      case 'CallExpression':
        return this.calleeOf(node) === 'literals' ? this.readLiterals(node) : UNKNOWN;
      default:
        return UNKNOWN;
    }
  }

  private readObject({ properties }: ObjectExpression): Container {
    const { members, gaps } = emptyContainer();
    const addGap = (start: number): void => {
      gaps.push(start);
      for (const [key, member] of members) members.set(key, { ...member, doubtful: true });
    };
    for (const property of properties) {
      const start = property.start!;
      if (property.type === 'SpreadElement') {
        const spread = this.shapeOf(property.argument);
        if (spread.type !== 'container') addGap(start);
        else {
          spread.gaps.forEach(addGap);
          for (const [key, member] of spread.members) members.set(key, member);
        }
        continue;
      }
      const isPlain = !property.computed || property.key.type !== 'Identifier';
      const key = isPlain ? nameOf(property.key) : undefined;
      const shape = property.type === 'ObjectProperty' ? this.shapeOf(property.value) : UNKNOWN;
      if (key === undefined) addGap(start);
      else members.set(key, { start, shape });
    }
    return { type: 'container', members, gaps };
  }

  /** After a spread of unknown length, no index is known. */
  private readArray({ elements }: ArrayExpression): Shape {
    const { members, gaps } = emptyContainer();
    for (const element of elements) {
      if (!element) return UNKNOWN;
      const isSpread = element.type === 'SpreadElement';
      const shape = this.shapeOf(isSpread ? element.argument : element);
      if (!isSpread) members.set(String(members.size), { start: element.start!, shape });
      else if (shape.type === 'container' && shape.gaps.length === 0) {
        for (const member of shape.members.values()) members.set(String(members.size), member);
      } else {
        gaps.push(...elements.slice(elements.indexOf(element)).flatMap((it) => it?.start ?? []));
        break;
      }
    }
    return { type: 'container', members, gaps };
  }

  private readLiterals(call: CallExpression): Shape {
    const words = this.shapeOf(call.arguments[0]);
    const options = call.arguments.length > 1 ? this.shapeOf(call.arguments[1]) : emptyContainer();
    if (words.type !== 'container' || options.type !== 'container') return UNKNOWN;
    const values = Array.from(options.members, ([name, { shape }]) => [name, valueOf(shape)]);
    if (options.gaps.length > 0 || values.some(([, value]) => value === undefined)) return UNKNOWN;

    const { members, gaps } = emptyContainer();
    gaps.push(...words.gaps);
    for (const { start, shape } of words.members.values()) {
      if (shape.type !== 'constant') gaps.push(start);
      else if (typeof shape.value !== 'string') return UNKNOWN;
      else {
        const [key] = Object.keys(
          literals([shape.value], Object.fromEntries(values) as WordOptions),
        );
        members.set(key, { start, shape: UNKNOWN });
      }
    }
    return { type: 'container', members, gaps };
  }
}

/** The value of a constant, or of a list that the text shows in full. */
function valueOf(shape: Shape): unknown {
  if (shape.type === 'constant') return shape.value;
  if (shape.type !== 'container' || shape.gaps.length > 0) return undefined;
  const items = Array.from(shape.members.values(), (member) => valueOf(member.shape));
  return items.includes(undefined) ? undefined : items;
}

function emptyContainer(): Container {
  return { type: 'container', members: new Map(), gaps: [] };
}

function nameOf(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  const isLiteral = node.type === 'StringLiteral' || node.type === 'NumericLiteral';
  return isLiteral ? String(node.value) : undefined;
}
