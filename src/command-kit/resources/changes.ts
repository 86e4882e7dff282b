import { z } from 'zod';
import type { CommandArgs, PlanDraft } from '../../changes/plan.ts';
import type { Role } from '../../hid/api/security.ts';
import type { HidWrite } from '../../hid/endpoint.ts';
import { type DocumentPart, factList } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { capitalised, isSameName } from '../../text/words.ts';
import type { CommandScope } from '../context.ts';
import { type ChangeCommand, defineChangeCommand } from '../declaration.ts';
import type { Fields, FieldValues } from '../fields/field.ts';
import {
  type CollectionDefinition,
  fieldsThatChooseParents,
  type ResourceDefinition,
  type ResourceWithIdentifiers,
  withResourceIdentifiers,
  withUsableTargetsFirst,
} from './resource.ts';

export interface BaseChangeDeclaration<F extends Fields> {
  summary: string;
  example?: string;
  roles: readonly Role[];
  risk: 'change' | 'guarded';
  fields?: F;
  oneOf?: (keyof F & string)[];
}

/** What a declaration says about one change. The rest of its plan follows from the resource. */
export interface PlannedResourceChange extends Pick<PlanDraft, 'cutsOff' | 'outlivedLocks' | 'removesAccess' | 'undo'> {
  write: HidWrite;
  /** "<Verb> <the thing>" otherwise. */
  title?: string;
  /** Consequences and warnings, shown under the thing's own facts. */
  parts?: DocumentPart[];
  /** Further facts that the plan rests on, such as what goes offline. */
  basis?: Record<string, string>;
  /** Further things that it uses up or acts on, from `resourceId`. */
  resources?: string[];
  /** Choices that it made for the person, by field. */
  choices?: CommandArgs;
  /** What could not be found out. The change is not sent while that lasts. */
  doubt?: string | undefined;
  /** This effect needs approval, though the command does not always. */
  guarded?: boolean | undefined;
}

type Report<T> = (item: T, scope: CommandScope) => Promise<DocumentPart[]> | DocumentPart[];

export interface ResourceChangeDeclaration<T, F extends Fields> extends BaseChangeDeclaration<F> {
  /** Stems of the verb in its job's title, between bars. The command's own verb otherwise. */
  jobVerb?: string;
  /** Whether its form offers this one first. It only orders the picker: `plan` must still refuse the others. */
  canActOn?(item: T, scope: CommandScope): boolean | Promise<boolean>;
  plan(item: T, values: FieldValues<F>, scope: CommandScope): PlannedResourceChange | Promise<PlannedResourceChange>;
  /** What the person needs next, from the thing as it is afterwards. */
  report?: Report<T>;
}

const stemOf = (verb: string): string => verb.replace(/e?(-.*)?$/, '');

const lineFor = (args: CommandArgs): string => Object.values(args).flat().join(' ');

export const resourceIdentityFacts = <T>(
  resource: ResourceDefinition<T>,
  subject: ResourceWithIdentifiers<T>,
): Record<string, string> =>
  Object.fromEntries(
    Object.entries(resource.identity(subject.item)).map(([fact, value = '']) => [
      `${fact} of ${subject.resource}`,
      value,
    ]),
  );

function planOn<T>(
  resource: ResourceDefinition<T>,
  verb: string,
  subject: ResourceWithIdentifiers<T>,
  effect: PlannedResourceChange,
  jobVerb = stemOf(verb),
) {
  const { title = `${capitalised(verb)} ${subject.title}`, write, parts = [], doubt } = effect;
  return {
    title,
    parts,
    calls: [{ title, write, jobHint: { verb: jobVerb, names: subject.names } }],
    target: subject.name,
    names: [subject.name],
    resources: [subject.resource, ...(effect.resources ?? [])],
    basis: { ...resourceIdentityFacts(resource, subject), ...effect.basis },
    choices: { ...subject.args, ...effect.choices },
    doubt,
    guarded: effect.guarded,
    cutsOff: effect.cutsOff,
    outlivedLocks: effect.outlivedLocks,
    removesAccess: effect.removesAccess,
    undo: effect.undo,
    check: `${resource.word} ${resource.checkWith ?? `show ${lineFor(subject.args)}`}`,
    memo: subject.args,
  };
}

/** Declares a change to one existing thing, whose plan shows that thing and is bound to it. */
export function defineResourceChangeCommand<T, F extends Fields = Record<never, never>>(
  resource: ResourceDefinition<T>,
  verb: string,
  { plan, report, jobVerb, fields, canActOn, ...declared }: ResourceChangeDeclaration<T, F>,
  { showFacts = true } = {},
): ChangeCommand {
  return defineChangeCommand<Fields, CommandArgs>({
    ...declared,
    name: `${resource.word} ${verb}`,
    fields: { ...(canActOn ? withUsableTargetsFirst(resource, canActOn) : resource).fields, ...fields },
    memo: z.record(z.string(), z.array(z.string())),
    async plan(values, scope) {
      const subject = await resource.locate(scope);
      const effect = await plan(subject.item, ownValues<F>(values), scope);
      const parts = [...(showFacts ? [factList(resource.facts(subject.item))] : []), ...(effect.parts ?? [])];
      return planOn(resource, verb, subject, { ...effect, parts }, jobVerb);
    },
    async report(args, scope) {
      if (!report) return [];
      for (const [name, words] of Object.entries(args))
        await resource.fields[name]?.read(words, { ...scope, timeZone: 'UTC' });
      return report((await resource.locate(scope)).item, scope);
    },
  });
}

/** The values were read by the resource's fields together with the declaration's own, so they include those. */
const ownValues = <F extends Fields>(values: object): FieldValues<F> => values as FieldValues<F>;

export interface CreateCommandDeclaration<T, F extends Fields> extends BaseChangeDeclaration<F> {
  fields: F;
  /** `name` is what the new thing will be called, or its address if HID names it. */
  plan(
    values: FieldValues<F>,
    homeIds: string[],
    scope: CommandScope,
  ): (PlannedResourceChange & { name: string }) | Promise<PlannedResourceChange & { name: string }>;
  /** Whether an existing thing is the one of that name. By its own name otherwise. */
  isNamed?(item: T, name: string): boolean;
  /** For things that may share a name. */
  namesakesAllowed?: boolean;
  /** What the person needs next. The new thing's facts otherwise. */
  report?: Report<T>;
}

/**
 * Declares a change that makes a new thing. `homeIds` are the ids of what it will live on, outermost first:
 * given by a flag, settled by another field, or the only ones there are.
 */
export function defineCreateCommand<T, F extends Fields>(
  resource: CollectionDefinition<T>,
  verb: 'create' | 'add',
  { plan, report, isNamed, namesakesAllowed, fields, ...declared }: CreateCommandDeclaration<T, F>,
): ChangeCommand {
  const { kind, word } = resource;
  const { parent } = kind;
  const named = (item: T, name: string) => isNamed?.(item, name) ?? isSameName(kind.name(item), name);
  return defineChangeCommand({
    ...declared,
    name: `${word} ${verb}`,
    fields: { ...fields, ...fieldsThatChooseParents(kind), ...fields },
    memo: z.object({ homeIds: z.array(z.string()), name: z.string(), before: z.array(z.string()) }),
    async plan(values, scope) {
      const home = parent && withResourceIdentifiers(parent, await scope.finder.chosen(parent));
      const homeIds = (home && parent?.ids(home.item)) ?? [];
      const { name, write, parts = [], ...effect } = await plan(ownValues<F>(values), homeIds, scope);
      const namesakes = (await scope.reader.list(kind.list(...homeIds), kind.noun)).filter((item) => named(item, name));
      const where = home ? ` on ${home.name}` : '';
      if (namesakes.length > 0 && !namesakesAllowed) {
        throw new Refusal(`There is already ${kind.noun} ${name}${where}.`, Object.keys(fields)[0]);
      }
      const { title = `${capitalised(verb)} ${kind.noun} ${name}${where}` } = effect;
      const before = namesakes.map((item) => withResourceIdentifiers(kind, item).key);
      return {
        title,
        parts,
        calls: [{ title, write, jobHint: { verb: 'creat|add', names: [name] } }],
        target: name,
        names: [name],
        resources: [`the ${kind.noun} name ${name.toLowerCase()}${where}`, ...(effect.resources ?? [])],
        basis: { ...(home && { [`The name of ${home.resource}`]: home.name }), ...effect.basis },
        choices: { ...home?.args, ...effect.choices },
        doubt: effect.doubt,
        guarded: effect.guarded,
        check: `${word} list`,
        memo: { homeIds, name, before },
      };
    },
    async report({ homeIds, name, before }, scope) {
      const items = await scope.reader.list(kind.list(...homeIds), kind.noun);
      const made = items.filter(
        (item) => named(item, name) && !before.includes(withResourceIdentifiers(kind, item).key),
      );
      if (made.length === 0) throw new Refusal(`HID does not list the new ${kind.noun} yet.`);
      const reports = await Promise.all(made.map((item) => report?.(item, scope) ?? [factList(resource.facts(item))]));
      return reports.flat();
    },
  });
}
