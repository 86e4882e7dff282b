import { type ChangeRequest, volumeIdsCreatedBy } from '../changes/change.ts';
import type { CommandPlanner } from '../changes/pipeline-services.ts';
import { type CommandArgs, type Plan, type PlanDraft, planSchema, warningTextsToCompare } from '../changes/plan.ts';
import { COMMON_CHANGE_FIELDS } from '../command-kit/common-flags.ts';
import { type CommandScope, createCommandScope } from '../command-kit/context.ts';
import type { ChangeCommand, PlanningFailure } from '../command-kit/declaration.ts';
import type { FieldScope } from '../command-kit/fields/field.ts';
import { type ParsedFields, replaceNamesWithKeys, requireValidFields } from '../command-kit/fields/read-fields.ts';
import type { CommandServices } from '../command-kit/services.ts';
import { keepRetiredVolumesSeenInUse } from '../features/block/volumes/keep-retired-volumes-seen.ts';
import { createRetirementInspections, loadWarningsAboutRetiredVolumes } from '../features/block/volumes/recycle-bin.ts';
import { catchRefusalOrHidFailure } from '../hid/errors.ts';
import { placeholdersIn } from '../hid/send-time-placeholders.ts';
import type { ReadPurpose } from '../inventory/read-purpose.ts';
import { SECOND } from '../runtime/clock.ts';
import { TIMEOUT_SENTINEL, withTimeout } from '../runtime/tasks.ts';
import { type DocumentPart, footnote, paragraph, warning } from '../text/document.ts';
import type { Interpretation } from '../text/interpretations.ts';
import { CouldNotCheck, Refusal } from '../text/refusal.ts';
import { boldText, inlineCode, joinRichText, richText } from '../text/rich-text.ts';
import { formatDuration } from '../text/times.ts';
import { unique } from '../text/words.ts';
import { requireCommandNamed } from './catalogue.ts';
import { MIN_DATA_AGE_TO_MENTION_MS } from './data-age-footnotes.ts';
import { SerialToNameRewriter } from './system-names-for-serials.ts';

const TARGETS_HOLD_FOR = 10 * SECOND;
/** Long enough for a whole recovery to be planned on a large site whose servers must all be asked. */
const PATIENCE_OF_A_STOP = 10 * SECOND;

/** Reads a change's fields and plans it. */
export async function planChange(
  services: CommandServices,
  command: ChangeCommand,
  args: CommandArgs,
  timeZone: string,
  purpose: ReadPurpose = 'changing',
): Promise<{ plan: Plan; boundArgs: CommandArgs; interpretations: Interpretation[] }> {
  const scope = { ...createCommandScope(services, purpose), timeZone };
  const begunAt = services.clock.now();
  const planning = draftPlan(command, args, scope);
  let drafted: DraftedPlan;
  try {
    drafted = await (purpose === 'changing' ? orStopFromRecords(planning, command, args, scope) : planning);
  } finally {
    await keepRetiredVolumesSeenInUse(services, scope.reader, begunAt);
  }
  const { draft, reading, interpretations } = drafted;
  const plan = planSchema.parse(draft);
  plan.warnings = unique([...plan.warnings, ...warningTextsToCompare(plan.parts)]);
  if (purpose === 'changing') plan.parts.push(...(await loadWarningsAboutRetiredVolumes(services.store.db, plan)));
  plan.parts.push(...secretsSentBy(plan), ...[...scope.reader.gaps].map(warning));
  const age = services.clock.monotonic() - scope.reader.serverVolumes.asOf;
  if (age >= MIN_DATA_AGE_TO_MENTION_MS)
    plan.parts.push(
      footnote(`What other servers have attached was read up to ${formatDuration(age)} before this plan.`),
    );
  plan.names.push(...Object.values(reading.chosen).flatMap((options) => options.flatMap(({ name }) => name ?? [])));
  if (purpose === 'changing' || purpose === 'preview') await nameSystemsIn(plan, services);
  const own = Object.entries(replaceNamesWithKeys(args, reading)).filter(
    ([name]) => name === 'reason' || !(name in COMMON_CHANGE_FIELDS),
  );
  return {
    plan,
    boundArgs: { ...Object.fromEntries(own), ...plan.choices },
    interpretations,
  };
}

interface DraftedPlan {
  draft: PlanDraft;
  reading: Pick<ParsedFields, 'chosen'>;
  interpretations: Interpretation[];
}

async function draftPlan(command: ChangeCommand, args: CommandArgs, scope: FieldScope): Promise<DraftedPlan> {
  const reading = await requireValidFields(command.fields, args, scope);
  const draft = await command.plan(reading.values, scope, args.members);
  return { draft, reading, interpretations: scope.reader.interpretations };
}

/** A stop must not fail for want of HID, nor wait long for it. */
async function orStopFromRecords(
  planning: Promise<DraftedPlan>,
  { planFromRecords }: ChangeCommand,
  args: CommandArgs,
  scope: CommandScope,
): Promise<DraftedPlan> {
  if (!planFromRecords) return planning;
  const settled = planning.catch(catchRefusalOrHidFailure);
  async function fromRecords(failure: PlanningFailure): Promise<DraftedPlan | undefined> {
    const { interpretations } = scope.reader;
    const earlier = interpretations.length;
    const draft = await planFromRecords?.(args, scope, failure);
    const own = interpretations.splice(earlier);
    return draft && { draft, reading: { chosen: {} }, interpretations: own };
  }

  const isSlow = (await withTimeout(scope.clock, PATIENCE_OF_A_STOP, settled)) === TIMEOUT_SENTINEL;
  const outcome =
    (isSlow && (await fromRecords({ reason: 'HID is slow to answer.', kind: 'slow' }))) || (await settled);
  if (!(outcome instanceof Error)) return outcome;
  const isRefused = outcome instanceof Refusal && !(outcome instanceof CouldNotCheck) && scope.reader.gaps.size === 0;
  const reason = outcome instanceof Refusal ? outcome.text : outcome.message;
  return (await fromRecords({ reason, kind: isRefused ? 'refused' : 'unanswered' })) ?? planning;
}

async function nameSystemsIn(plan: Plan, services: CommandServices): Promise<void> {
  const naming = await SerialToNameRewriter.for(services, [plan.title, plan.parts]);
  for (const titled of [plan, ...plan.stages]) titled.title = naming.words(titled.title);
  plan.parts = plan.parts.map(naming.part);
}

/** An approver must see where each secret goes: a wrong address would hand it to whoever is there. */
function secretsSentBy({ calls }: Plan): DocumentPart[] {
  const lines = calls
    .flatMap(({ write }) => placeholdersIn(write.body))
    .flatMap((blank) => {
      if (blank.$blank === 'now') return [];
      const source =
        blank.$blank === 'secret'
          ? richText`${inlineCode(`secret:${blank.name}`)}, as the ${blank.what},`
          : `The current ${blank.what}`;
      return [richText`${source} goes to ${boldText(blank.to)}.`];
    });
  return lines.length > 0 ? [paragraph(joinRichText(lines, '\n'))] : [];
}

function commandOfRequest({ command: name }: Pick<ChangeRequest, 'command'>): ChangeCommand {
  const command = requireCommandNamed(name);
  if (command.kind !== 'change') throw new Refusal(`${name} is no longer a change.`);
  return command;
}

export const parsePlanMemo = (command: ChangeCommand, plan: Plan): unknown => command.memo?.parse(plan.memo);

/** Gives the change pipeline its way back to the commands' declarations. */
export function createPlanner(services: CommandServices): CommandPlanner {
  const forgetRoles = async ({ plan }: Pick<ChangeRequest, 'plan'>): Promise<void> => {
    if (plan.calls.some(({ write }) => write.path.startsWith('/v1/security/'))) await services.mappings.forget();
  };
  return {
    async replan(request, progress) {
      // A change whose outcome is unknown ends by being planned again, and has no report.
      await forgetRoles(request);
      await services.inventory.catchUp();
      const watched = { ...services, ...(progress && { progress }) };
      const planFor = async (purpose: ReadPurpose): Promise<Plan> =>
        (await planChange(watched, commandOfRequest(request), request.boundArgs, 'UTC', purpose)).plan;
      const begunAt = services.clock.monotonic();
      const plan = await planFor('last check');
      // The targets were read before the servers were asked, which on a large site can take minutes.
      const aged = progress?.hasAskedServers && services.clock.monotonic() - begunAt >= TARGETS_HOLD_FOR;
      return aged && !plan.doubt ? planFor('second look') : plan;
    },
    ...createRetirementInspections(services),
    async report(change) {
      await forgetRoles(change.request);
      await services.inventory.catchUp();
      const command = commandOfRequest(change.request);
      const memo = parsePlanMemo(command, change.request.plan);
      const parts =
        (await command.report?.(
          memo,
          createCommandScope(services, 'changing'),
          volumeIdsCreatedBy(change),
          change.steps,
        )) ?? [];
      return parts.map((await SerialToNameRewriter.for(services, parts)).part);
    },
    async apply(tx, request) {
      const command = commandOfRequest(request);
      const by = { ...request.requester, at: services.clock.now(), reason: request.reason ?? '' };
      await command.apply?.(parsePlanMemo(command, request.plan), tx, by);
    },
  };
}
