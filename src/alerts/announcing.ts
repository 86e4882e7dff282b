import { newId } from '../basics/ids.ts';
import { addCard, addNotice, addReply, type Subject } from '../store/cards.ts';
import type { Tx } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import { type Incident, isCritical } from './alert.ts';
import { stageOf } from './description.ts';
import { openIncidents, saveIncident } from './incidents.ts';
import { isWorthTelling, type News, tell } from './news.ts';
import { activeSilences, silenceOver } from './silences.ts';
import { allSubscriptions, passes, type Subscription } from './subscriptions.ts';

const MOST_CARDS_AT_ONCE = 10;
const MOST_REPLIES_AT_ONCE = 4;

type Post = Tables['alert_posts'];

/**
 * Brings every channel up to date with the alerts, in the transaction that changed them. All that is ever said
 * about an alert is decided here, from stored state, so nothing is said twice whatever restarts in between.
 */
export async function announce(tx: Tx, now: number, happened: News[], muted: string[]): Promise<void> {
  const open = await openIncidents(tx);
  const silenceNews = await applySilences(tx, open, now);
  const current = new Map(open.map((incident) => [incident.id, incident]));
  const news = [...happened, ...silenceNews].map((each) => ({
    ...each,
    incident: current.get(each.incident.id) ?? each.incident,
  }));

  const posts = await tx
    .selectFrom('alert_posts')
    .innerJoin('alerts', 'alerts.id', 'alert_posts.alert_id')
    .selectAll('alert_posts')
    .where((row) => row.or([row('resolved_at', 'is', null), row('resolved_at', '>=', now)]))
    .execute();
  for (const subscription of await allSubscriptions(tx)) {
    const { channel } = subscription;
    if (muted.includes(channel)) continue;
    const shown = new Map(posts.filter((post) => post.channel === channel).map((post) => [post.alert_id, post]));
    const wanted = open.filter(({ alert }) => passes(alert, subscription));
    const escalations = await escalate(tx, wanted, shown, subscription, now);
    await postCards(
      tx,
      wanted.filter(({ id, silence }) => !silence && !shown.has(id)),
      subscription,
      now,
    );
    await postNews(tx, [...news, ...escalations].filter(isWorthTelling), shown, subscription);
  }
}

async function applySilences(tx: Tx, open: Incident[], now: number): Promise<News[]> {
  const silences = await activeSilences(tx, now);
  const news: News[] = [];
  for (const incident of open) {
    const silence = silenceOver(incident.alert, silences);
    if (silence?.until === incident.silence?.until) continue;
    incident.silence = silence && { by: silence.set_by, until: silence.until, reason: silence.reason };
    await saveIncident(tx, incident);
    news.push({ event: silence ? 'silenced' : 'unsilenced', incident });
  }
  return news;
}

const wantsAttention = (incident: Incident): boolean => stageOf(incident) === 'firing' && isCritical(incident.alert);

/** Runs each post's clock while its alert is critical and unanswered, and escalates it once when the time is up. */
async function escalate(
  tx: Tx,
  incidents: Incident[],
  shown: Map<string, Post>,
  { channel, escalateAfter }: Subscription,
  now: number,
): Promise<News[]> {
  const news: News[] = [];
  for (const incident of incidents) {
    const post = shown.get(incident.id);
    if (!post) continue;
    const since = wantsAttention(incident) ? (post.unanswered_since ?? now) : null;
    const overdue = since !== null && escalateAfter !== undefined && now - since >= escalateAfter;
    const escalated = since === null ? 0 : post.escalated || Number(overdue);
    if (since === post.unanswered_since && escalated === post.escalated) continue;
    await tx
      .updateTable('alert_posts')
      .set({ unanswered_since: since, escalated })
      .where('alert_id', '=', incident.id)
      .where('channel', '=', channel)
      .execute();
    if (escalated > post.escalated) news.push({ event: 'escalated', incident });
  }
  return news;
}

async function postCards(tx: Tx, incidents: Incident[], { channel }: Subscription, now: number): Promise<void> {
  const digestId = incidents.length > MOST_CARDS_AT_ONCE ? newId(7) : null;
  for (const incident of incidents) {
    const unanswered_since = wantsAttention(incident) ? now : null;
    await tx
      .insertInto('alert_posts')
      .values({ alert_id: incident.id, channel, digest_id: digestId, unanswered_since, escalated: 0 })
      .execute();
  }
  for (const id of digestId ? [digestId] : incidents.map((incident) => incident.id))
    await addCard(tx, `alert:${id}`, channel, 'alert');
}

async function postNews(tx: Tx, news: News[], shown: Map<string, Post>, subscription: Subscription): Promise<void> {
  const threads = new Map<Subject, News[]>();
  for (const each of news) {
    const post = shown.get(each.incident.id);
    const subject: Subject | undefined = post && `alert:${post.digest_id ?? post.alert_id}`;
    if (subject && !threads.get(subject)?.push(each)) threads.set(subject, [each]);
  }
  const { channel } = subscription;
  if (threads.size <= MOST_REPLIES_AT_ONCE) {
    for (const [subject, told] of threads) await addReply(tx, subject, tell(told, subscription), 'alert', channel);
    return;
  }
  // Each card shows its own news. One message stands in for all the replies, if any of them would have been loud.
  const summary = tell([...threads.values()].flat(), subscription);
  if (summary.broadcast) await addNotice(tx, channel, summary, 'alert');
}
