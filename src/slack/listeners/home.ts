import type { HomeView } from '@slack/types';
import type { WebClient } from '@slack/web-api';
import { Refusal } from '../../basics/refusal.ts';
import { scopeFor } from '../../commands/context.ts';
import { menu } from '../../commands/help.ts';
import { homePanels } from '../../commands/home.ts';
import { plainSections } from '../blocks/document.ts';
import { homeView } from '../blocks/home.ts';
import { causeOf, drawWithFallback, failureIn } from '../fallback.ts';
import type { Reception } from '../reception.ts';
import type { Visit } from '../visit.ts';
import { nextSteps } from './commands.ts';

/** Draws the person's Home tab from their roles as they are now. */
export async function publishHome(reception: Reception, client: WebClient, visit: Visit): Promise<void> {
  const { desk } = reception;
  const draw = async () => {
    const caller = await reception.callerOf(visit);
    const [greeting, panels] = await Promise.all([
      menu(desk, caller.standing),
      homePanels({ ...scopeFor(desk, 'reading'), ...caller }),
    ]);
    return homeView({ ...greeting, buttons: nextSteps(greeting, caller) }, panels, visit.channel);
  };
  // The tab keeps whatever it last showed, so a refusal has to replace it. Merely looking is not audited.
  const view = await draw().catch(async (error: unknown) => {
    const title = error instanceof Refusal ? error.text : await reception.explain(visit, error);
    return homeView({ title, parts: [] }, [], visit.channel);
  });
  const publish = (layout: HomeView) => failureIn(client.views.publish({ user_id: visit.personId, view: layout }));
  const failure = await drawWithFallback(desk, view, publish);
  if (!failure) return;

  const notice = `Slack would not show your Home tab${causeOf(failure)}. Type /hid to see what you can do.`;
  if (await publish({ type: 'home', blocks: plainSections(notice) }))
    await visit.tell({ icon: '⚠️', title: notice, parts: [] });
}
