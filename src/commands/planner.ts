import { type Part, paragraph, warning } from '../basics/document.ts';
import { Refusal } from '../basics/refusal.ts';
import { code, joinText, say, strong } from '../basics/text.ts';
import type { Request } from '../changes/change.ts';
import { createdBy } from '../changes/conclusion.ts';
import type { Planner } from '../changes/pipeline.ts';
import { type Args, PLAN_FORMAT, type Plan, planSchema, warningsIn } from '../changes/plan.ts';
import { blanksIn } from '../hid/blanks.ts';
import { commandNamed } from './catalogue.ts';
import { type ChangeCommand, STEERING } from './command.ts';
import { type Services, scopeFor } from './context.ts';
import { bound, requireFields } from './fields/reading.ts';

/** Reads a change's fields and plans it, from fresh reads. */
export async function draft(
  services: Services,
  command: ChangeCommand,
  args: Args,
  timeZone: string,
): Promise<{ plan: Plan; boundArgs: Args }> {
  const scope = { ...scopeFor(services, 'changing'), timeZone };
  const reading = await requireFields(command.fields, args, scope);
  const plan = planSchema.parse({ ...(await command.plan(reading.values, scope)), format: PLAN_FORMAT });
  plan.warnings = warningsIn(plan.parts);
  plan.parts.push(...secretsSentBy(plan), ...[...scope.reader.gaps].map(warning));
  plan.names.push(...Object.values(reading.chosen).flatMap((options) => options.flatMap(({ name }) => name ?? [])));
  const own = Object.entries(bound(args, reading)).filter(([name]) => name === 'reason' || !(name in STEERING));
  return { plan, boundArgs: { ...Object.fromEntries(own), ...plan.choices } };
}

/** An approver must see where each secret goes: a wrong address would hand it to whoever is there. */
function secretsSentBy({ calls }: Plan): Part[] {
  const lines = calls
    .flatMap(({ write }) => blanksIn(write.body))
    .flatMap((blank) => {
      if (blank.$blank === 'now') return [];
      const source =
        blank.$blank === 'secret'
          ? say`${code(`secret:${blank.name}`)}, as the ${blank.what},`
          : `The current ${blank.what}`;
      return [say`${source} goes to ${strong(blank.to)}.`];
    });
  return lines.length > 0 ? [paragraph(joinText(lines, '\n'))] : [];
}

function changeCommand({ command: name }: Request): ChangeCommand {
  const command = commandNamed(name);
  if (command.kind !== 'change') throw new Refusal(`${name} is no longer a change.`);
  return command;
}

export const memoOf = (command: ChangeCommand, plan: Plan): unknown => command.memo?.parse(plan.memo);

/** Gives the change pipeline its way back to the commands' declarations. */
export function plannerFor(services: Services): Planner {
  const forgetRoles = async ({ plan }: Request): Promise<void> => {
    if (plan.calls.some(({ write }) => write.path.startsWith('/v1/security/'))) await services.mappings.forget();
  };
  return {
    async replan(request) {
      // A change whose outcome is unknown ends by being planned again, and has no report.
      await forgetRoles(request);
      return (await draft(services, changeCommand(request), request.boundArgs, 'UTC')).plan;
    },
    async report(change) {
      await forgetRoles(change.request);
      const command = changeCommand(change.request);
      const memo = memoOf(command, change.request.plan);
      return (await command.report?.(memo, scopeFor(services, 'changing'), createdBy(change), change.steps)) ?? [];
    },
    async apply(tx, request) {
      const command = changeCommand(request);
      const by = { name: request.requester.name, at: services.clock.now(), reason: request.reason ?? '' };
      await command.apply?.(memoOf(command, request.plan), tx, by);
    },
  };
}
