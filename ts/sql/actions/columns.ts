import type {
  ColumnDeclaration,
  Constraint,
  Expression,
  ForeignKey,
  IndexDeclaration,
  Name,
  QualifiedName,
  ReferentialAction,
  StoredExpression,
  TypeName,
} from '../ast.js';
import { stringOf } from '../lexemes.js';
import type { Token, Tokens } from '../tokens.js';
import { NONE, type Actions, type Written } from './action.js';

export type IndexKey = Pick<IndexDeclaration, 'method' | 'columns'>;

type Property = Partial<Pick<ColumnDeclaration, 'notNull' | 'autoIncrement' | 'default' | 'generated' | 'comment'>>;
type ColumnOption = Constraint | { readonly token: Token; readonly property: Property };

export function stored({ value, text }: Written<Expression>): StoredExpression {
  return { expression: value, text };
}

export function columnActions(tokens: Tokens): Actions {
  return {
    column(name: Name, type: TypeName, options: ColumnOption[]): ColumnDeclaration {
      const constraints: Constraint[] = [];
      const properties: Property = {};
      for (const option of options) {
        if ('kind' in option) {
          constraints.push(option.kind === 'check' ? option : { ...option, columns: [name] });
        } else if (Object.keys(option.property).some((key) => key in properties)) {
          throw tokens.error(option.token, `Syntax error: expected this option only once for column "${name.name}"`);
        } else {
          Object.assign(properties, option.property);
        }
      }
      return { ...name, type, notNull: false, autoIncrement: false, ...properties, constraints };
    },
    columnOption_nullability: (
      _constraint: Token,
      _name: Name,
      not: Token | undefined,
      token: Token,
    ): ColumnOption => ({
      token,
      property: { notNull: not !== undefined },
    }),
    columnOption_default: (token: Token, value: Written<Expression>): ColumnOption => ({
      token,
      property: { default: stored(value) },
    }),
    columnOption_generated: (
      _generated: Token | undefined,
      _always: Token | undefined,
      token: Token,
      value: Written<Expression>,
      kind?: Token,
    ): ColumnOption => ({
      token,
      property: { generated: { ...stored(value), stored: tokens.is(kind, 'stored') } },
    }),
    columnOption_autoIncrement: (token: Token): ColumnOption => ({ token, property: { autoIncrement: true } }),
    columnOption_comment: (token: Token, text: Token): ColumnOption => ({
      token,
      property: { comment: stringOf(tokens, text) },
    }),
  };
}

/** Constraints and indexes. One that is written on a column gets that column later. */
export function constraintActions(tokens: Tokens): Actions {
  const named = (_constraint: Token, name: Name | undefined, rule: Constraint): Constraint => ({
    ...rule,
    name: name?.name,
  });
  const key = (kind: 'primaryKey' | 'unique', token: Token, columns: readonly Name[]): Constraint => ({
    kind,
    at: tokens.at(token),
    columns,
  });

  return {
    tableConstraint: named,
    columnOption_constraint: named,
    tableRule_primaryKey: (token: Token, _key: Token, columns: Name[]) => key('primaryKey', token, columns),
    tableRule_unique: (token: Token, columns: Name[]) => key('unique', token, columns),
    columnRule_primaryKey: (token: Token) => key('primaryKey', token, NONE),
    columnRule_unique: (token: Token) => key('unique', token, NONE),
    check: (token: Token, condition: Written<Expression>): Constraint => ({
      kind: 'check',
      at: tokens.at(token),
      ...stored(condition),
    }),

    tableRule_foreignKey: (_foreign: Token, _key: Token, columns: Name[], target: ForeignKey): Constraint => ({
      ...target,
      columns,
    }),
    references(
      token: Token,
      table: QualifiedName,
      referenced: readonly Name[] = NONE,
      rules: [event: Token, action: ReferentialAction][],
    ): ForeignKey {
      function on(event: string): ReferentialAction {
        const [first, second] = rules.filter((rule) => tokens.is(rule[0], event));
        if (second) throw tokens.error(second[0], `Syntax error: expected ON ${event.toUpperCase()} only once`);
        return first?.[1] ?? 'no action';
      }
      const [onDelete, onUpdate] = [on('delete'), on('update')];
      return { kind: 'foreignKey', at: tokens.at(token), columns: NONE, table, referenced, onDelete, onUpdate };
    },
    referentialRule: (_on: Token, event: Token, action: ReferentialAction) => [event, action],

    tableIndex: (unique: Token | undefined, token: Token, name: Name | undefined, key: IndexKey): IndexDeclaration => ({
      kind: 'index',
      at: tokens.at(token),
      name: name?.name,
      unique: unique !== undefined,
      ...key,
    }),
    indexKey_methodFirst: (method: string, columns: IndexKey['columns']): IndexKey => ({ method, columns }),
    indexKey_columnsFirst: (columns: IndexKey['columns'], method?: string): IndexKey => ({ method, columns }),
    indexMethod: (_using: Token, { name }: Name) => name.toLowerCase(),
    indexColumn: (name: Name, order?: Token) => ({ ...name, descending: tokens.is(order, 'desc') }),
  };
}
