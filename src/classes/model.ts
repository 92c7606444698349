import { types } from 'node:util';
import type { CSTestingOptions } from '../browser/options';
import { displayPath } from '../engine/source';
import { checkOptions, type Rules } from '../support/rules';
import { isDeclaredAbstract, pointAt } from './class-source';
import {
  lineageOf,
  recordOf,
  type Declaration,
  type DecoratorName,
  type HookKind,
  type Placement,
  type TestClass,
} from './declarations';
import {
  CLASS_RULES,
  HOOK_RULES,
  TEST_RULES,
  DATA_PROVIDER_RULES,
  withOneSpelling,
  type TimeLimit,
  type DataProviderOptions,
  type ClassOptions,
  type TestOptions,
} from './options';

export type Method = (this: object, ...args: unknown[]) => unknown;

/** A mistake in how a test class is written. */
export class ClassError extends Error {
  override name = 'ClassError';
}

/** A decorated method, as the class finally has it after all overriding. */
export interface Member {
  decorator: DecoratorName;
  key: string | symbol;
  name: string;
  options: TestOptions & DataProviderOptions;
  method: Method;
  /** The class that wrote the decorator, and its file. */
  owner: TestClass;
  file: string | undefined;
  /** How far down from the base class it was first declared. */
  depth: number;
}

const FIXES: Record<Exclude<Placement, 'method'>, string> = {
  'static method': 'Remove "static".',
  'private method': 'Remove the "#". TypeScript\'s "private" is fine.',
  field: 'Write it as a method: name() { … }.',
  accessor: 'Write it as a method: name() { … }.',
  class: 'Move it to a method. The decorator for a class is @CSTestClass.',
};

const METHOD_RULES: Partial<Record<DecoratorName, Rules<object>>> = {
  CSTest: TEST_RULES,
  DataProvider: DATA_PROVIDER_RULES,
};

/** A test class with its inheritance worked out and its decorators checked. */
export class ClassModel {
  readonly name: string;
  /** Absolute. */
  readonly path: string;
  readonly file: string;
  /** Planning changes it if a factory has made several classes of one name. */
  id: string;
  readonly problems: Error[] = [];
  options: ClassOptions = {};
  /** From a call of the runner in its own file. They beat `getBrowserOptions()`. */
  browserOptions: CSTestingOptions | undefined;
  private readonly members: Member[];

  /** `foundIn` stands for the file of a class that has no decorator of its own. */
  constructor(
    readonly type: TestClass,
    foundIn: string,
  ) {
    this.name = type.name || 'default';
    this.path = recordOf(type)?.file ?? foundIn;
    this.file = displayPath(this.path);
    this.id = `${this.file}#${this.name}`;
    this.members = this.readMembers();
  }

  get isAbstract(): boolean {
    return this.options.abstract ?? isDeclaredAbstract(this.name, this.path);
  }

  /** Base class first, each in declaration order. */
  membersWith(decorator: DecoratorName): Member[] {
    return this.members.filter((member) => member.decorator === decorator);
  }

  hooks(kind: HookKind): Member[] {
    const hooks = this.membersWith(kind);
    return kind.startsWith('After') ? hooks.toSorted((a, b) => b.depth - a.depth) : hooks;
  }

  /** Records a mistake, pointing at the member. The class will not run. */
  addProblem(
    { owner, file, name }: Pick<Member, 'owner' | 'file' | 'name'>,
    message: string,
  ): void {
    this.problems.push(pointAt(new ClassError(message), file, owner.name, name));
  }

  private readMembers(): Member[] {
    // A key keeps its first place in a Map, which is what puts an override in its parent's.
    const byKey = new Map<string | symbol, Member[]>();
    for (const [depth, owner] of lineageOf(this.type).entries()) {
      const record = recordOf(owner);
      // Inherited defaults apply, but these two are each class's own.
      this.options = { ...this.options, abstract: undefined, description: undefined };
      for (const declaration of record?.declarations ?? []) {
        const earlier = byKey.get(declaration.member) ?? [];
        const member = this.read(declaration, owner, record?.file, earlier[0]?.depth ?? depth);
        if (!member) continue;
        if (earlier.some((m) => m.owner === owner && m.decorator === member.decorator)) {
          const where = `@${member.decorator} on ${owner.name}.${member.name}`;
          this.addProblem(
            member,
            `${where} appears twice, and only the last would run. Rename one method.`,
          );
        }
        const kept = earlier.filter((m) => m.owner === owner && m.decorator !== member.decorator);
        byKey.set(member.key, [...kept, member]);
      }
    }
    const members = [...byKey.values()].flat();
    for (const member of members) this.checkParameters(member);
    return members;
  }

  private read(
    { decorator, member: key, placement, options }: Declaration,
    owner: TestClass,
    file: string | undefined,
    depth: number,
  ): Member | undefined {
    const name = placement === 'class' ? '' : String(key);
    const where = `@${decorator} on ${owner.name}${name && `.${name}`}`;
    const checked = <Options extends TimeLimit>(rules: Rules<Options>): Options => {
      const textKey = ['description', 'name'].find((candidate) => candidate in rules);
      const given = typeof options === 'string' && textKey ? { [textKey]: options } : options;
      return withOneSpelling(checkOptions(given, rules, `of ${where}`));
    };
    try {
      if (decorator === 'CSTestClass') {
        if (placement !== 'class') throw new Error(`${where} is misplaced: move it to the class.`);
        const own = checked(CLASS_RULES);
        const tags = [this.options.tags ?? [], this.options.groups ?? [], own.tags ?? []].flat();
        this.options = { ...this.options, ...own, tags };
        return undefined;
      }
      if (placement !== 'method') {
        const article = placement === 'accessor' ? 'an' : 'a';
        throw new Error(
          `${where} is on ${article} ${placement}, but it belongs on an instance method. ${FIXES[placement]}`,
        );
      }
      const method = Reflect.get(this.type.prototype as object, key) as Method;
      const rules = (METHOD_RULES[decorator] ?? HOOK_RULES) as Rules<Member['options']>;
      return { decorator, key, name, options: checked(rules), method, owner, file, depth };
    } catch (error) {
      this.addProblem({ owner, file, name }, (error as Error).message);
      return undefined;
    }
  }

  private checkParameters(member: Member): void {
    const { decorator, name, method } = member;
    const where = `@${decorator} on ${this.name}.${name}`;
    if (types.isGeneratorFunction(method) && decorator !== 'DataProvider') {
      this.addProblem(
        member,
        `${where} is on a generator, whose body would never run. Remove the "*".`,
      );
    } else if (method.length > 0 && member.options.dataProvider === undefined) {
      this.addProblem(
        member,
        `${where} takes a parameter, but nothing passes one. Remove it, or give it a default value${decorator === 'CSTest' ? ' or a dataProvider' : ''}.`,
      );
    }
  }
}
