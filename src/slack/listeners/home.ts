import type { AnyBlock, HomeView } from '@slack/types';
import type { WebClient } from '@slack/web-api';
import { createCommandScope } from '../../command-kit/context.ts';
import type { Gate } from '../../dispatch/gate.ts';
import { buildHomePanels } from '../../dispatch/home-panels.ts';
import { menuAnswer } from '../../dispatch/menu.ts';
import { Refusal } from '../../text/refusal.ts';
import { splitTextIntoSectionBlocks } from '../blocks/document.ts';
import { homeView, homeViewOf } from '../blocks/home.ts';
import { catchSlackFailure, slackErrorSuffix } from '../failures.ts';
import type { SlackInteraction } from '../interaction.ts';
import { blocksUnderNotice, msBeforeProgressRedraw, type ProgressNoticeTarget } from '../progress-notices.ts';
import { drawViewWithPlainFallback } from '../retry-view-in-plain-layout.ts';
import { nextStepButtons } from './result-messages.ts';

/** Draws the person's Home tab from their roles as they are now. `inView` is what it holds, if they are looking at it. */
export async function publishHome(
  gate: Gate,
  client: WebClient,
  interaction: SlackInteraction,
  inView?: AnyBlock[],
): Promise<void> {
  const services = gate.servicesFor(interaction);
  const draw = async () => {
    const caller = await gate.callerOf(interaction);
    const [greeting, panels] = await Promise.all([
      menuAnswer(services, caller.permissions),
      buildHomePanels({ ...createCommandScope(services, 'reading'), ...caller }),
    ]);
    return homeView({ ...greeting, buttons: nextStepButtons(greeting, caller) }, panels, interaction);
  };
  const publish = (layout: HomeView) =>
    catchSlackFailure(client.views.publish({ user_id: interaction.personId, view: layout }));
  const notices = (blocks: AnyBlock[]): ProgressNoticeTarget => ({
    pauseBefore: msBeforeProgressRedraw,
    show: async (notice) => void (await publish(homeViewOf(blocksUnderNotice(blocks, notice), interaction))),
  });
  const drawing = inView ? interaction.withProgress(draw(), undefined, notices(inView)) : draw();
  // The tab keeps whatever it last showed, so a refusal has to replace it. Merely looking is not audited.
  const view = await drawing.catch(async (error: unknown) => {
    const title = error instanceof Refusal ? error.text : await gate.explain(interaction, error);
    return homeView({ title, parts: [] }, [], interaction);
  });
  const failure = await drawViewWithPlainFallback(services, view, publish);
  if (!failure) return;

  const notice = `Slack would not show your Home tab${slackErrorSuffix(failure)}. Type ${interaction.slashCommand} to see what you can do.`;
  if (await publish({ type: 'home', blocks: splitTextIntoSectionBlocks(notice) }))
    await interaction.tell({ icon: '⚠️', title: notice, parts: [] });
}
