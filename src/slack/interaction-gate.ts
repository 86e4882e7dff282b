import type { ModalView } from '@slack/types';
import { isLinked } from '../access/permissions.ts';
import { AccessDenied } from '../access/refusals.ts';
import type { LookupFreshness } from '../access/workspace.ts';
import type { CommandCaller } from '../command-kit/context.ts';
import { LEAKED_SECRET_ADVICE } from '../command-kit/fields/secret.ts';
import type { BotServices } from '../command-kit/services.ts';
import { readCapabilitiesHidLacks } from '../dispatch/availability.ts';
import type { KnownSecrets } from '../dispatch/known-secrets.ts';
import { SerialToNameRewriter } from '../dispatch/system-names-for-serials.ts';
import { isHidFailure } from '../hid/errors.ts';
import { MINUTE, SECOND } from '../runtime/clock.ts';
import { randomId } from '../runtime/ids.ts';
import { TIMEOUT_SENTINEL, withTimeout } from '../runtime/tasks.ts';
import type { Document } from '../text/document.ts';
import { Refusal } from '../text/refusal.ts';
import { type RichText, richText } from '../text/rich-text.ts';
import { countWithNoun } from '../text/words.ts';
import { auditRefusal, isAuditedRefusal } from './audit-refusals.ts';
import { noticeModal } from './blocks/change.ts';
import type { MessageContent } from './blocks/document.ts';
import type { InstalledTeam } from './cached-workspace-lookups.ts';
import { slackErrorSuffix } from './failures.ts';
import { isTriggerFailure, type SlackInteraction } from './interaction.ts';
import { progressNotice, showProgressDuring } from './progress-notices.ts';
import { refusalOfKnownSecret, refusalOfSecretPattern } from './typed-secrets.ts';

/** What is offered in place of a form that did not open. */
export type UnopenedFormFallback = Pick<MessageContent, 'parts' | 'buttons'>;

const samePress = ({ pressed }: SlackInteraction): UnopenedFormFallback => ({
  parts: [],
  buttons: pressed ? [{ ...pressed, label: 'Open form', style: 'primary' }] : [],
});

/** Leaves time to open a modal inside its trigger's 3 s. */
const PATIENCE = SECOND;

const DELETE_MESSAGE_ADVICE =
  "Delete your message too: it stays in Slack's history, where anyone in this conversation can read it.";

export const loadingModal = (title: string): ModalView => noticeModal(title, { title: 'Asking HID…', parts: [] });

/** What every listener needs: who is calling, whether they are calling too often, and what to say when it goes wrong. */
export class InteractionGate {
  readonly services: BotServices;
  readonly #team: InstalledTeam;
  readonly #rateLimit: number;
  readonly #secrets: KnownSecrets;
  readonly #recentCommands = new Map<string, number[]>();

  constructor(services: BotServices, team: InstalledTeam, rateLimit: number, secrets: KnownSecrets) {
    this.services = services;
    this.#team = team;
    this.#rateLimit = rateLimit;
    this.#secrets = secrets;
  }

  /**
   * The person's roles, looked up anew for each command, click, submission and option look-up. Nothing runs without a
   * caller, so this is also where whatever they typed is checked for secrets.
   */
  async callerOf(interaction: SlackInteraction, freshness: LookupFreshness = 'recent'): Promise<CommandCaller> {
    const ofPattern = refusalOfSecretPattern(interaction.typed);
    if (ofPattern) throw ofPattern;

    const { teamId, enterpriseId } = this.#team;
    // Colleagues on Enterprise Grid can have another team id, so there only their profile can tell.
    const outsider = enterpriseId === undefined && interaction.teamId !== undefined && interaction.teamId !== teamId;
    if (outsider) throw new AccessDenied('You cannot use hidbot: your account belongs to another organisation.');

    await this.services.inventory.catchUp();
    const permissions = await this.services.access.permissionsOf(interaction.personId, freshness);
    await this.services.access.require(permissions, { roles: 'anyone' }, 'use hidbot');
    const linked = isLinked(permissions);
    const ofKnown = linked && (await refusalOfKnownSecret(this.#secrets, interaction.typed));
    if (ofKnown) throw ofKnown;
    return {
      permissions,
      channel: interaction.channel,
      lacking: linked ? await readCapabilitiesHidLacks(this.services) : [],
    };
  }

  /** The services, with their reads of HID counted towards this interaction's progress. */
  servicesFor({ progress }: SlackInteraction): BotServices {
    return { ...this.services, progress };
  }

  /** The work's result. If it is slow, the person is told meanwhile what it is waiting for. */
  withProgress<T>(
    interaction: SlackInteraction,
    work: Promise<T>,
    preview?: () => Promise<Document | undefined>,
    target = interaction.notices(),
  ): Promise<T> {
    return showProgressDuring(this.services.clock, target, interaction.progress, work, preview);
  }

  countCommand({ personId }: SlackInteraction): void {
    const now = this.services.clock.monotonic();
    const recent = (this.#recentCommands.get(personId) ?? []).filter((at) => at > now - MINUTE);
    this.#recentCommands.set(personId, recent);
    if (recent.length >= this.#rateLimit) {
      throw new Refusal(
        `You have reached the limit of ${countWithNoun(this.#rateLimit, 'command')} a minute. Try again shortly.`,
      );
    }
    recent.push(now);
  }

  /** What to tell the person about an error. A refusal for who they are, or by a guard rail, also goes into the audit log. */
  async explain(interaction: SlackInteraction, error: unknown, changeId?: string): Promise<RichText> {
    if (isAuditedRefusal(error)) await auditRefusal(this.services, this.#secrets, interaction, error, changeId);
    if (error instanceof Refusal) {
      const maySitInHistory = interaction.typedAsMessage && error.message.includes(LEAKED_SECRET_ADVICE);
      return maySitInHistory ? richText`${error.text} ${DELETE_MESSAGE_ADVICE}` : this.#withSystemNames(error);
    }
    if (isHidFailure(error)) return error.message;

    const reference = randomId(6);
    this.services.log.error({ err: error, reference, change: changeId }, 'A request from Slack failed');
    if (await this.services.store.explains(error)) {
      return `hidbot's database is unavailable or full, and it does nothing that it cannot record. Once whoever runs it has mended that, check /hid change list and try again.`;
    }
    return `hidbot ran into a fault of its own. Whoever runs it can find the cause in its log, under ${reference}.`;
  }

  /** HID is asked nothing on behalf of someone who has been denied. */
  async #withSystemNames(refusal: Refusal): Promise<RichText> {
    if (refusal instanceof AccessDenied) return refusal.text;
    return (await SerialToNameRewriter.for(this.services, refusal.text)).text(refusal.text);
  }

  /** Runs the work, and tells the person if it is refused or fails. */
  async attend(interaction: SlackInteraction, work: () => Promise<void>, changeId?: string): Promise<void> {
    try {
      await work();
    } catch (error) {
      await interaction.tell({ icon: '⚠️', title: await this.explain(interaction, error, changeId), parts: [] });
    }
  }

  /**
   * Opens a modal whose making may outlast its trigger: if it is slow, a loading modal holds its place.
   * If none opens, the person gets a button, whose click brings a new trigger.
   */
  async openWhenReady(
    interaction: SlackInteraction,
    title: string,
    making: Promise<ModalView>,
    changeId?: string,
    offer: () => Promise<UnopenedFormFallback> = async () => samePress(interaction),
  ): Promise<void> {
    if (interaction.typedAsMessage) {
      // The form is made only for its refusals, such as of a missing role or a stray secret.
      await this.withProgress(interaction, making);
      return interaction.tell({ icon: '📝', title: 'This command needs its form.', ...(await offer()) });
    }
    const early = await withTimeout(this.services.clock, PATIENCE, making);
    const opened = await interaction.open(
      early === TIMEOUT_SENTINEL ? noticeModal(title, progressNotice(interaction.progress)) : early,
    );
    if (typeof opened !== 'string') {
      // What the form would have refused, such as a stray secret, is refused before anything is kept.
      await making;
      const why = isTriggerFailure(opened)
        ? 'The form did not open in time.'
        : `Slack did not open the form${slackErrorSuffix(opened)}.`;
      return interaction.tell({ icon: '⚠️', title: why, ...(await offer()) });
    }
    if (early !== TIMEOUT_SENTINEL) return;
    const notices = interaction.noticesInModal(opened, title);
    const view = await this.withProgress(interaction, making, undefined, notices).catch(async (error: unknown) =>
      noticeModal(title, { icon: '⚠️', title: await this.explain(interaction, error, changeId), parts: [] }),
    );
    await interaction.redraw(opened, view);
  }
}
